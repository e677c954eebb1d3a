"""The draft: a roster that is edited by hand, and checked again at every change."""

import datetime as dt
import json
import weakref
from collections.abc import Callable
from threading import Lock
from typing import Any

import pydantic
from cachetools import LRUCache, cached
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from scheduling import drafts
from scheduling.choosing.comparison import Side, differing_cells
from scheduling.choosing.measures import trade
from scheduling.choosing.review import Review
from scheduling.choosing.summary import Summary
from scheduling.documents import period_document
from scheduling.models import Draft, Period
from scheduling.problems import KEPT_FINDINGS
from scheduling.publishing import problem_with_bank
from scheduling.rechecking import Cells, fit
from scheduling.views.candidates import ActionForm, read, review_context
from scheduling.views.runs import changes_since, choose_context, earlier_runs
from solvers import Problem, WardDocument
from wards.access import fetch, user_of
from wards.forms.submitting import refusals_as_messages
from wards.models import Role
from wards.request_cells import Refusal

# The parts of the page that follow every change.
PANELS = {
    "edits": "drafts/edits.html",
    "figures": "candidates/figures.html",
    "musts": "candidates/musts.html",
    "findings": "candidates/findings.html",
}


class Edits(pydantic.BaseModel):
    changes: list[drafts.DraftChange]


class Address(pydantic.BaseModel):
    nurse: str
    date: dt.date


class Pins(pydantic.BaseModel):
    cells: list[Address]
    pinned: bool


@never_cache
@require_safe
def draft_page(request: HttpRequest, period_id: int) -> HttpResponse:
    period = fetch(request, Period, period_id, Role.SENIOR)
    context = choose_context(period)
    if not (draft := context["draft"]):
        return redirect("period", period.pk)
    document = period_document(period)
    context |= _checked(draft, document)
    context |= review_context(request, context["review"])
    context["runs"] = earlier_runs(period)
    context["changes"] = changes_since(draft.candidate.run, document) if draft.candidate else []
    return render(request, "drafts/draft.html", context)


@require_POST
def save_cells(request: HttpRequest, period_id: int) -> HttpResponse:
    def change(draft: Draft, document: WardDocument) -> list[Refusal]:
        changes = Edits.model_validate_json(request.body).changes
        return drafts.edit(draft, user_of(request), document, changes)

    return _answer(fetch(request, Period, period_id, Role.SENIOR), change)


@require_POST
def save_pins(request: HttpRequest, period_id: int) -> HttpResponse:
    def change(draft: Draft, document: WardDocument) -> list[Refusal]:
        pins = Pins.model_validate_json(request.body)
        cells = [(cell.nurse, cell.date) for cell in pins.cells]
        drafts.set_pins(draft, user_of(request), document, cells, pinned=pins.pinned)
        return []

    return _answer(fetch(request, Period, period_id, Role.SENIOR), change)


@require_POST
def regenerate(request: HttpRequest, period_id: int) -> HttpResponse:
    period = fetch(request, Period, period_id, Role.SENIOR)
    with refusals_as_messages(request):
        key = read(ActionForm(request.POST))["key"]
        return redirect("run", drafts.regenerate(_draft(period), user_of(request), key).pk)
    return redirect("period-draft", period.pk)


@require_POST
def discard(request: HttpRequest, period_id: int) -> HttpResponse:
    period = fetch(request, Period, period_id, Role.SENIOR)
    with refusals_as_messages(request):
        drafts.discard(_draft(period), user_of(request), read(ActionForm(request.POST))["replaces"])
        messages.success(request, _("The draft has been discarded."))
    return redirect("period-choose", period.pk)


def _draft(period: Period) -> Draft:
    if not (draft := getattr(period, "draft", None)):
        raise ValidationError(_("The draft has been published or discarded meanwhile."), "gone")
    return draft


def _answer(period: Period, change: Callable[[Draft, WardDocument], list[Refusal]]) -> HttpResponse:
    """The whole grid and its figures, which also brings in what others have changed."""
    try:
        draft, document = _draft(period), period_document(period)
        refusals = change(draft, document)
    except pydantic.ValidationError:
        return JsonResponse({"error": _("These changes could not be read.")}, status=400)
    except ValidationError as error:
        status = 409 if error.code == "gone" else 400
        return JsonResponse({"error": " ".join(error.messages)}, status=status)
    context = _checked(draft, document)
    return JsonResponse(
        {
            "grid": str(context["review"].grid),
            "refused": [refusal._asdict() for refusal in refusals],
            "revision": draft.revision,
            "panels": {name: render_to_string(file, context) for name, file in PANELS.items()},
        }
    )


def _checked(draft: Draft, document: WardDocument) -> dict[str, Any]:
    """A pin binds a search and is no rule, so the draft is checked without any."""
    unpinned = document.replace(pins=()) if document.pins else document
    problem = problem_with_bank(draft.period, unpinned)
    cells, pins = fit(draft.cells, document), drafts.pins_of(draft, document)
    origin = draft.candidate or draft.period.rosters.filter(is_current=True).first()
    chosen = fit(origin.cells, document) if origin else None
    review = Review(problem, cells, other=chosen, pins=pins)
    context: dict[str, Any] = {"review": review, "pins": len(pins), "draft": draft}
    if chosen and (edited := differing_cells(cells, chosen)):
        was = _summary(problem, chosen)
        context |= {"edited": edited, "trade": trade(review.measures, review.side.summary, was)}
    return context


def _summary_key(problem: Problem, cells: Cells) -> object:
    return weakref.ref(problem), json.dumps(cells)


@cached(LRUCache(KEPT_FINDINGS), _summary_key, Lock())
def _summary(problem: Problem, cells: Cells) -> Summary:
    """Of the candidate or the version that a draft began as, which every edit is set against."""
    return Side.of(problem, cells).summary


urlpatterns = [
    path("periods/<int:period_id>/draft/", draft_page, name="period-draft"),
    path("periods/<int:period_id>/draft/cells/", save_cells, name="draft-cells"),
    path("periods/<int:period_id>/draft/pins/", save_pins, name="draft-pins"),
    path("periods/<int:period_id>/draft/regenerate/", regenerate, name="draft-regenerate"),
    path("periods/<int:period_id>/draft/discard/", discard, name="draft-discard"),
]
