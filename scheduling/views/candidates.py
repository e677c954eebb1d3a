"""One candidate, two side by side, and what can be done with one."""

from typing import Any
from uuid import uuid4

from django import forms
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from scheduling import drafts
from scheduling.choosing import further
from scheduling.choosing.choice import Choice
from scheduling.choosing.comparison import Side, differing_cells, similarity, stakes
from scheduling.choosing.fairness import shares
from scheduling.choosing.measures import measures_of, trade
from scheduling.choosing.review import Review
from scheduling.choosing.summary import CHANGES
from scheduling.documents import period_document
from scheduling.grid import Grid
from scheduling.models import Candidate
from scheduling.problems import problem_of
from scheduling.rechecking import fit, for_checking
from scheduling.views.runs import WITH_CARDS, changes_since, choice_for, choose_context
from solvers import check
from solvers.precheck import firm_part
from wards.access import fetch, under_lock, user_of
from wards.forms.submitting import refusals_as_messages
from wards.models import Role

VIEWS = ("roster", "cover", "fairness")


class ActionForm(forms.Form):
    key = forms.CharField(max_length=100, required=False)
    replaces = forms.IntegerField(required=False)


class WhyNotForm(ActionForm):
    # One value, so that a list of refusals is one form with a button for each.
    cell = forms.RegexField(r"^\d{4}-\d\d-\d\d .+$", max_length=80)


def review_context(request: HttpRequest, review: Review) -> dict[str, Any]:
    """For the tabs of a candidate, which a draft has too."""
    view = request.GET.get("view") if request.GET.get("view") in VIEWS else VIEWS[0]
    context: dict[str, Any] = {"review": review, "view": view, "key": uuid4().hex}
    if view == "fairness":
        context["shares"] = shares(review.problem, review.side)
        context["has_past"] = any(nurse.history.days for nurse in review.problem.ward.nurses)
    return context


@never_cache
@require_safe
def candidate_page(request: HttpRequest, candidate_id: int) -> HttpResponse:
    candidate = fetch(request, Candidate, candidate_id, Role.SENIOR)
    run = candidate.run
    choice, form = choice_for(request, run)
    problem, now = choice.problem, period_document(run.period)
    context = {
        **choose_context(run.period),
        **review_context(request, Review(problem, candidate.cells, other=problem.ward.baseline)),
        "candidate": candidate,
        "run": run,
        "name": _name(candidate, choice),
        "card": choice.card_of(candidate.pk) if run.purpose in WITH_CARDS else None,
        "cards": choice.cards if run.purpose in WITH_CARDS else [],
        "query": form.query,
        "changes": changes_since(run, now),
    }
    if context["changes"]:
        cells = fit(candidate.cells, now)
        context["hard_now"] = check(problem_of(firm_part(for_checking(now, cells))), cells).hard
    return render(request, "candidates/candidate.html", context)


@require_safe
def compare(request: HttpRequest, candidate_id: int, other_id: int) -> HttpResponse:
    """Candidates of two runs are both checked against the ward as it is now."""
    first = fetch(request, Candidate, candidate_id, Role.SENIOR)
    second = fetch(request, Candidate, other_id, Role.SENIOR)
    period = first.run.period
    if second.run.period_id != period.pk:
        raise Http404
    choice, form = choice_for(request, first.run)
    if first.run_id == second.run_id:
        problem, rosters = choice.problem, [first.cells, second.cells]
    else:
        problem = problem_of(period_document(period).replace(pins=()))
        rosters = [fit(candidate.cells, problem.ward) for candidate in (first, second)]
    before, after = (Side.of(problem, cells) for cells in rosters)
    measures = [measure for measure in measures_of(problem) if measure.key != CHANGES]
    names = [_name(candidate, choice) for candidate in (first, second)]
    context = {
        **choose_context(period),
        "run": first.run,
        "first": first,
        "second": second,
        "names": names,
        "cards": choice.cards if first.run.purpose in WITH_CARDS else [],
        "query": form.query,
        "changes": changes_since(first.run, period_document(period)),
        "similarity": similarity(*rosters),
        "differing": differing_cells(*rosters),
        "trade": trade(measures, after.summary, before.summary),
        "figures": [
            (m.label, *((m.exactly(s.summary), m.count(s.summary)) for s in (before, after)))
            for m in measures
        ],
        "musts": [len(side.score.hard) for side in (before, after)],
        "stakes": stakes(problem, before, after),
        "sides": [
            (candidate, name, Grid(problem, s.cells, s.score, other=o.cells, id=id, label=name))
            for candidate, name, s, o, id in (
                (first, names[0], before, after, "first"),
                (second, names[1], after, before, "second"),
            )
        ],
    }
    return render(request, "candidates/compare.html", context)


@require_POST
@under_lock(Candidate)
def adjust(request: HttpRequest, candidate_id: int) -> HttpResponse:
    candidate = fetch(request, Candidate, candidate_id, Role.SENIOR)
    with refusals_as_messages(request):
        drafts.choose(candidate, user_of(request), read(ActionForm(request.POST))["replaces"])
    return redirect("period-draft", candidate.run.period_id)


@require_POST
def more_like_this(request: HttpRequest, candidate_id: int) -> HttpResponse:
    candidate = fetch(request, Candidate, candidate_id, Role.SENIOR)
    with refusals_as_messages(request):
        key = read(ActionForm(request.POST))["key"]
        return redirect("run", further.more_like_this(candidate, user_of(request), key).pk)
    return redirect("candidate", candidate.pk)


@require_POST
def why_not(request: HttpRequest, candidate_id: int) -> HttpResponse:
    candidate = fetch(request, Candidate, candidate_id, Role.SENIOR)
    with refusals_as_messages(request):
        asked = read(WhyNotForm(request.POST))
        day, nurse = asked["cell"].split(" ", 1)
        date, key = forms.DateField().clean(day), asked["key"] and f"{asked['key']} {asked['cell']}"
        try:
            run = further.why_not(candidate, nurse, date, user_of(request), key)
        except further.ForbiddenError as error:
            context = {"candidate": candidate, "question": error.question, "rules": error.rules}
            context |= choose_context(candidate.run.period)
            return render(request, "candidates/forbidden.html", context)
        return redirect("run", run.pk)
    return redirect("candidate", candidate.pk)


def read(form: forms.Form) -> dict[str, Any]:
    if not form.is_valid():
        raise ValidationError(_("That could not be read. Reload the page and try again."))
    return form.cleaned_data


def _name(candidate: Candidate, choice: Choice) -> str:
    cards = choice.cards if choice.run.purpose in WITH_CARDS else []
    names = (card.name for card in cards if card.entry.id == candidate.pk)
    return next(names, _("Roster %d") % candidate.pk)


urlpatterns = [
    path("candidates/<int:candidate_id>/", candidate_page, name="candidate"),
    path("candidates/<int:candidate_id>/compare/<int:other_id>/", compare, name="compare"),
    path("candidates/<int:candidate_id>/adjust/", adjust, name="candidate-adjust"),
    path("candidates/<int:candidate_id>/more/", more_like_this, name="candidate-more"),
    path("candidates/<int:candidate_id>/why-not/", why_not, name="candidate-why-not"),
]
