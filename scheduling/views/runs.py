"""A run's page: its progress, then its cards and the whole archive."""

from typing import Any

from django.db.models import Count, Q, QuerySet
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.urls import path
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from scheduling import runs
from scheduling.choosing import further
from scheduling.choosing.choice import Choice
from scheduling.choosing.forms import PreferenceForm
from scheduling.documents import fingerprint, period_document
from scheduling.models import Draft, Period, Run
from scheduling.models.runs import ACTIVE
from scheduling.rechecking import ward_changes
from solvers import WardDocument
from wards.access import fetch
from wards.models import Role
from wards.statements import statement

RUNS_LISTED = 30
WITH_CARDS = (Run.Purpose.GENERATE, Run.Purpose.MORE_LIKE_THIS, Run.Purpose.REGENERATE)


def earlier_runs(period: Period) -> list[Run]:
    """The latest first, each with the number of its `rosters`."""
    return _earlier_runs(period.pk)


@statement
def _earlier_runs(period: int) -> QuerySet[Run]:
    rows = Run.objects.filter(period=period, purpose__in=WITH_CARDS)
    rows = rows.defer("snapshot", "initial", "context").select_related("started_by")
    rosters = Count("candidates", filter=Q(candidates__superseded=False))
    return rows.annotate(rosters=rosters).order_by("-pk")[:RUNS_LISTED]


def choose_context(period: Period) -> dict[str, Any]:
    """What every page of the Choose step needs."""
    draft = Draft.objects.filter(period=period).select_related("candidate").first()
    if draft:
        draft.period = period
    return {"ward": period.ward, "period": period, "step": "choose", "draft": draft}


def changes_since(run: Run, now: WardDocument) -> list[str]:
    """A run may have searched a copy with pins or a must in it, so its fingerprint decides."""
    return [] if run.fingerprint == fingerprint(now) else ward_changes(run.document, now)


def choice_for(request: HttpRequest, run: Run) -> tuple[Choice, PreferenceForm]:
    choice = Choice(run)
    form = PreferenceForm(choice.measures, request.GET)
    choice.preference = form.preference
    return choice, form


@require_safe
def choose(request: HttpRequest, period_id: int) -> HttpResponse:
    """Goes to where she left off: the draft, unless there has been a search since."""
    period = fetch(request, Period, period_id, Role.SENIOR)
    context = choose_context(period)
    latest = next((r for r in earlier_runs(period) if r.rosters or r.state in ACTIVE), None)  # type: ignore[attr-defined]
    draft = context["draft"]
    if draft and not (latest and latest.created_at > draft.updated_at):
        return redirect("period-draft", period.pk)
    return redirect("run", latest.pk) if latest else render(request, "runs/none.html", context)


@never_cache
@require_safe
def run_page(request: HttpRequest, run_id: int) -> HttpResponse:
    run = fetch(request, Run, run_id, Role.SENIOR)
    if run.purpose == Run.Purpose.REPAIR:
        return redirect("repairs", run.pk)
    context = {**choose_context(run.period), "run": run, "progress": runs.progress(run)}
    if run.purpose == Run.Purpose.WHY_NOT:
        context["question"] = further.question(run)
        context["offer"] = None if run.is_active else further.offer(run)
        return render(request, "candidates/why_not.html", context)
    if run.is_active and run.purpose == Run.Purpose.GENERATE:
        context["step"] = "generate"
    choice, form = choice_for(request, run)
    context |= {
        "choice": choice,
        "form": form,
        "runs": earlier_runs(run.period),
        "changes": changes_since(run, period_document(run.period)),
        "state": {**_marks(choice), "archive": choice.points(), "revision": run.revision},
    }
    return render(request, "runs/run.html", context)


@never_cache
@require_safe
def run_state(request: HttpRequest, run_id: int) -> HttpResponse:
    """What static/js/choose/page.js redraws from.

    `seen` is the revision of the archive that it has. A `poll` gets no more than the progress while
    that is current.
    """
    run = fetch(request, Run, run_id, Role.SENIOR)
    context: dict[str, Any] = {"run": run, "progress": runs.progress(run)}
    state: dict[str, Any] = {"progress": render_to_string("runs/status.html", context)}
    state["active"] = run.is_active
    is_current = request.GET.get("seen") == str(run.revision)
    if is_current and run.is_active and "poll" in request.GET:
        return JsonResponse(state)
    choice, form = choice_for(request, run)
    context |= {"choice": choice, "form": form}
    state |= {**_marks(choice), "cards": render_to_string("runs/cards.html", context)}
    state["summary"] = render_to_string("runs/summary.html", context)
    if not is_current:
        state |= {"archive": choice.points(), "revision": run.revision}
    selected = request.GET.get("selected", "")
    if selected.isdecimal() and len(selected) < 19 and (card := choice.card_of(int(selected))):
        state["selected"] = render_to_string("runs/card.html", {**context, "card": card})
    return JsonResponse(state)


@require_POST
def stop(request: HttpRequest, run_id: int) -> HttpResponse:
    run = fetch(request, Run, run_id, Role.SENIOR)
    runs.stop_run(run)
    return redirect("run", run.pk)


def _marks(choice: Choice) -> dict[str, Any]:
    cards = [{"id": c.entry.id, "number": c.number, "name": c.name} for c in choice.cards]
    return {"ranked": [entry.id for entry in choice.ranked], "marks": cards}


urlpatterns = [
    path("periods/<int:period_id>/choose/", choose, name="period-choose"),
    path("runs/<int:run_id>/", run_page, name="run"),
    path("runs/<int:run_id>/state/", run_state, name="run-state"),
    path("runs/<int:run_id>/stop/", stop, name="run-stop"),
]
