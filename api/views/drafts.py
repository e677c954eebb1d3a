"""Choosing a candidate as the period's draft, and adjusting it."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from api.errors import refuse
from api.routing import operation, route
from api.scores import CheckedShape, checked
from api.shapes import Day, Shape
from scheduling import drafts
from scheduling.documents import period_document
from scheduling.models import Candidate, Draft, Period
from scheduling.publishing import Review
from scheduling.rechecking import fit
from wards.access import fetch, fetch_locked, user_of
from wards.models import Role

MOST_CELLS = 10_000


class DraftSerializer(CheckedShape):
    """It is scored against the ward as it stands now."""

    period = serializers.IntegerField()
    candidate = serializers.IntegerField(allow_null=True, help_text="That it began as.")
    revision = serializers.IntegerField(help_text="Rises with every change.")


class ChoiceSerializer(Shape):
    revision = serializers.IntegerField(
        default=None,
        allow_null=True,
        help_text="Of the present draft. Needed only to give up changes that were made by hand.",
    )


class Seen(Shape):
    revision = serializers.IntegerField(
        required=False, help_text="If given, refuse if the draft has changed since."
    )


class CellSerializer(Shape):
    nurse = serializers.CharField()
    date = Day()
    shift = serializers.CharField(allow_null=True, help_text="A shift type's id, or null for off.")


class DraftEditSerializer(Seen):
    changes = CellSerializer(many=True, max_length=MOST_CELLS)


@operation({200: DraftSerializer}, body=ChoiceSerializer)
def choose_candidate(request: Request, candidate_id: int) -> Response:
    """Make a candidate the period's draft."""
    candidate = fetch(request, Candidate, candidate_id, Role.SENIOR)
    revision = ChoiceSerializer.of(request)["revision"]
    return _answer(drafts.choose(candidate, user_of(request), revision))


@operation({200: DraftSerializer})
def get_draft(request: Request, period_id: int) -> Response:
    """Read the period's draft."""
    return _answer(draft_of(fetch(request, Period, period_id, Role.SENIOR)))


@operation({200: DraftSerializer}, body=DraftEditSerializer)
@transaction.atomic
def update_draft(request: Request, period_id: int) -> Response:
    """Change cells of the draft: all of them, or none.

    A change that breaks a hard rule is saved, and shows in `hard`.
    """
    period = fetch_locked(request, Period, period_id, Role.SENIOR)
    edit = DraftEditSerializer.of(request)
    draft, document = draft_of(period, edit.get("revision")), period_document(period)
    held = {
        (nurse, date): shift
        for nurse, row in fit(draft.cells, document).items()
        for date, shift in zip(document.dates, row, strict=True)
    }
    places: dict[Any, str] = {}
    changes = []
    for number, change in enumerate(edit["changes"]):
        nurse, date = cell = change["nurse"], change["date"]
        if cell in places or cell not in held:
            text = _("The draft has no such nurse and date, or they are given twice.")
            raise refuse(f"changes[{number}]", text)
        places[cell] = f"changes[{number}].shift"
        value, was = change["shift"] or "", held[cell] or ""
        changes.append(drafts.DraftChange(nurse=nurse, date=date, value=value, was=was, text=value))
    if refusals := drafts.edit(draft, user_of(request), document, changes):
        raise ValidationError({places[each.nurse, each.date]: each.reason for each in refusals})
    return _answer(draft)


@operation({204: None}, query=Seen)
def discard_draft(request: Request, period_id: int, query: dict[str, Any]) -> Response:
    """Discard the period's draft."""
    draft = draft_of(fetch(request, Period, period_id, Role.SENIOR), query.get("revision"))
    drafts.discard(draft, user_of(request), draft.revision)
    return Response(status=204)


def draft_of(period: Period, revision: int | None = None) -> Draft:
    draft = get_object_or_404(Draft, period=period)
    if revision not in (None, draft.revision):
        raise refuse("revision", _("The draft is now at revision %d.") % draft.revision, "stale")
    return draft


def _answer(draft: Draft) -> Response:
    review = Review(draft)
    values = checked(review.problem, review.cells, review.score) | {
        "period": draft.period_id,
        "candidate": draft.candidate_id,
        "revision": draft.revision,
    }
    return Response(DraftSerializer(values).data)


urlpatterns = [
    route("candidates/<int:candidate_id>/choose/", "api-candidate-choose", post=choose_candidate),
    route(
        "periods/<int:period_id>/draft/",
        "api-draft",
        get=get_draft,
        patch=update_draft,
        delete=discard_draft,
    ),
]
