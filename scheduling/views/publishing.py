"""The fourth step: the page on which a manager checks a roster once more, and publishes it."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_safe

from scheduling.grid import Grid
from scheduling.leave_clashes import shifts_during, waiting_leave
from scheduling.models import Candidate, Draft, Period, Roster, Run
from scheduling.publishing import LONGEST_REASON, Review, Source, proposal_of, publish
from scheduling.steps import step_url
from scheduling.undoing import Undone, undone_by
from scheduling.versions import Difference, Plan, by_nurse
from scheduling.views.rosters import headline
from wards.access import fetch, user_of
from wards.forms.submitting import posted, refusals_on
from wards.models import Role

# With more differences than this, the grid tells them better than a list.
LISTED_DIFFERENCES = 24


class PublishForm(forms.Form):
    replaces = forms.IntegerField(min_value=0, widget=forms.HiddenInput)
    digest = forms.CharField(widget=forms.HiddenInput)
    reason = forms.CharField(
        label=_("Why is it published all the same?"),
        required=False,
        max_length=LONGEST_REASON,
        widget=forms.Textarea(attrs={"rows": 2}),
        help_text=_("It is kept with this version and in the history. Nurses do not see it."),
    )


def confirm(
    request: HttpRequest,
    source: Source,
    *,
    back: str,
    act: Callable[..., Roster] | None = None,
    then: str = "",
) -> HttpResponse:
    """Show the review, and on a POST publish, by `act` if there is more to do than that."""
    form = PublishForm(posted(request))
    if form.is_valid():
        with refusals_on(form):
            roster = (act or partial(publish, source))(user_of(request), **form.cleaned_data)
            messages.success(request, _("Version %d is published.") % roster.version)
            if roster.mail_warning:
                messages.warning(request, roster.mail_warning)
            return redirect(then or reverse("roster", args=[roster.pk]))
    try:
        review = Review(source)
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))
        return redirect("ward", proposal_of(source).period.ward_id)
    current, absences = review.current, _absences(review)
    plan = Plan.of(review.document, review.cells)
    context = {
        "ward": review.period.ward,
        "period": review.period,
        "step": "publish",
        "form": form,
        "back": back,
        "review": review,
        "figures": headline(review.period, review.problem, review.cells, review.score),
        "changed": by_nurse(review.differences, current.document, review.document)
        if current
        else [],
        "lists_changes": len(review.differences) <= LISTED_DIFFERENCES,
        "absences": len(absences),
        "undone": _undone(review, absences),
        "waiting_leave": [s for s in waiting_leave(review.period) if shifts_during(s, plan)],
        "changes_past": any(d.date < review.period.ward.today() for d in review.differences),
        "grid": Grid(
            review.problem,
            review.cells,
            review.score,
            other=current.cells if current else None,
            pins=(),
        ),
    }
    return render(request, "publish/confirm.html", context, status=409 if form.errors else 200)


def _absences(review: Review) -> list[Difference]:
    """The differences that only take a nurse off a day on which she is away."""
    away = {row.nurse.id: row.fixed for row in review.problem.rows}
    dropped = (change for change in review.differences if change.after is None)
    return [d for d in dropped if review.document.day(d.date) in away.get(d.nurse, ())]


def _undone(review: Review, absences: list[Difference]) -> list[Undone]:
    """A mend is made from the current version, so whatever it changes is meant."""
    if review.current is None or review.proposal.mends is not None:
        return []
    changes = [change for change in review.differences if change not in absences]
    return undone_by(changes, review.period, review.current.document, review.document)


def fetch_to_publish(request: HttpRequest, source: Any, pk: int) -> Any:
    """A senior nurse may read the review. Only a manager may send it."""
    return fetch(request, source, pk, Role.MANAGER if request.method == "POST" else Role.SENIOR)


@require_safe
def publish_step(request: HttpRequest, period_id: int) -> HttpResponse:
    period = fetch(request, Period, period_id, Role.SENIOR)
    if current := period.rosters.filter(is_current=True).values_list("pk", flat=True).first():
        return redirect("roster", current)
    if Draft.objects.filter(period=period).exists():
        return redirect("draft-publish", period.pk)
    context = {"ward": period.ward, "period": period, "step": "publish"}
    return render(request, "publish/nothing.html", context)


@require_http_methods(["GET", "POST"])
def publish_candidate(request: HttpRequest, candidate_id: int) -> HttpResponse:
    candidate = fetch_to_publish(request, Candidate, candidate_id)
    run = candidate.run
    if run.purpose == Run.Purpose.REPAIR:
        return confirm(request, candidate, back=reverse("repairs", args=[run.pk]))
    return confirm(request, candidate, back=step_url(run.period, "choose"))


@require_http_methods(["GET", "POST"])
def publish_draft(request: HttpRequest, period_id: int) -> HttpResponse:
    period = fetch_to_publish(request, Period, period_id)
    draft = Draft.objects.filter(period=period).first()
    if draft is None:
        messages.info(request, _("There is no draft now. It has been published or discarded."))
        return redirect("period-publish", period.pk)
    return confirm(request, draft, back=step_url(period, "choose"))


urlpatterns = [
    path("periods/<int:period_id>/publish/", publish_step, name="period-publish"),
    path("periods/<int:period_id>/draft/publish/", publish_draft, name="draft-publish"),
    path("candidates/<int:candidate_id>/publish/", publish_candidate, name="candidate-publish"),
]
