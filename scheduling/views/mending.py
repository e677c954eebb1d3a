"""Mending a published roster: absences, stand-ins, repairs, and shifts for the bank."""

from collections.abc import Callable
from functools import wraps
from typing import Any, cast

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from scheduling import repairs, runs
from scheduling.absences import mark_absent
from scheduling.drafts import start_draft
from scheduling.grid import Grid
from scheduling.mending import OpenShift, Standing
from scheduling.models import Period, Run
from scheduling.versions import by_nurse
from scheduling.views.publishing import confirm, fetch_to_publish
from wards.access import View, fetch, under_lock, user_of
from wards.forms.fields import DayField
from wards.forms.submitting import posted, refusals_as_messages, refusals_on
from wards.models import Nurse, Role


class AbsenceForm(forms.Form):
    nurse = forms.ModelChoiceField(
        Nurse.objects.none(), label=_("Nurse"), to_field_name="key", empty_label=""
    )
    first = DayField(label=_("First day"))
    last = DayField(label=_("Last day, if later"), required=False)
    label = forms.CharField(label=_("Reason (optional)"), max_length=200, required=False)

    def __init__(self, period: Period, data: Any = None) -> None:
        today = min(max(period.ward.today(), period.start), period.end)
        super().__init__(data, initial={"first": today})
        nurses = period.ward.nurses.employed(period.start, period.end)
        cast(forms.ModelChoiceField, self.fields["nurse"]).queryset = nurses


def refusing_to(name: str) -> Callable[[View], View]:
    """A view of a period that is refused says why, on the period's page of this name."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, period_id: int) -> HttpResponse:
            with refusals_as_messages(request):
                return view(request, period_id=period_id)
            return redirect(name, period_id)

        return guarded

    return decorate


def page_of_standing(standing: Standing, tab: str) -> dict[str, Any]:
    period, roster = standing.period, standing.roster
    context = {"ward": period.ward, "period": period, "step": "publish", "tab": tab}
    return context | {"standing": standing, "roster": roster, "current": roster}


@require_http_methods(["GET", "POST"])
@refusing_to("period-publish")
@under_lock(Period)
def mend(request: HttpRequest, period_id: int) -> HttpResponse:
    period = fetch(request, Period, period_id, Role.SENIOR)
    form = AbsenceForm(period, posted(request))
    if form.is_valid():
        nurse, first, last, label = form.cleaned_data.values()
        with refusals_on(form):
            mark_absent(nurse, user_of(request), first, last or first, label)
            messages.success(request, _("%s is marked absent.") % nurse)
            return redirect(f"{request.path}?from={first}")
    standing = Standing(period)
    chosen = _chosen(standing, request.GET.get("shift", ""), request.GET.get("from", ""))
    stand_ins = standing.stand_ins(chosen) if chosen else []
    published = standing.roster
    context = {
        "form": form,
        "chosen": chosen,
        "can": [nurse for nurse in stand_ins if nurse.can],
        "barred": [nurse for nurse in stand_ins if nurse.broken],
        "cannot": sorted((n for n in stand_ins if n.obstacle), key=lambda nurse: nurse.obstacle),
        "dropped": by_nurse(standing.dropped, published.document),
        "grid": Grid(
            standing.problem, standing.cells, standing.score, other=published.cells, pins=()
        ),
    }
    return render(request, "mend/mend.html", page_of_standing(standing, "mend") | context)


def _chosen(standing: Standing, key: str, earliest: str) -> OpenShift | None:
    """The shift that was asked for; or else the first, of those an absence has left if any."""
    shifts = standing.open_shifts
    left = {(d.date, d.before) for d in standing.dropped if d.date.isoformat() >= earliest}
    named = [shift for shift in shifts if shift.key == key]
    return next(iter(named or [s for s in shifts if (s.date, s.shift) in left] or shifts), None)


@require_http_methods(["GET", "POST"])
@refusing_to("period-mend")
def publish_mend(request: HttpRequest, period_id: int) -> HttpResponse:
    """Takes the absent off the roster, and with `?shift=&nurse=` gives an open shift away."""
    standing = Standing(fetch_to_publish(request, Period, period_id))
    proposal, back = standing.proposal(), reverse("period-mend", args=[period_id])
    if key := request.GET.get("shift"):
        proposal = standing.giving(standing.open_shift(key), request.GET.get("nurse", ""))
    return confirm(request, proposal, back=back, then=back)


@require_POST
@refusing_to("period-draft")
def edit_by_hand(request: HttpRequest, period_id: int) -> HttpResponse:
    """A draft that someone has worked on is kept, and she is taken to it."""
    period = fetch(request, Period, period_id, Role.SENIOR)
    start_draft(period, user_of(request), Standing(period).cells)
    return redirect("period-draft", period.pk)


@require_POST
@refusing_to("period-mend")
def start_repair(request: HttpRequest, period_id: int) -> HttpResponse:
    period = fetch(request, Period, period_id, Role.SENIOR)
    return redirect("repairs", repairs.start_repair(period, user_of(request)).pk)


@require_safe
def repairs_page(request: HttpRequest, run_id: int) -> HttpResponse:
    run = fetch(request, Run.objects.filter(purpose=Run.Purpose.REPAIR), run_id, Role.SENIOR)
    progress = runs.progress(run)
    state = f"{run.revision}-{progress.phase}"
    if request.GET.get("seen") == state:
        return HttpResponse(status=204)
    try:
        standing = Standing(run.period)
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))
        return redirect("period-publish", run.period_id)
    is_outdated = run.context.get("version") != standing.roster.version
    offers = [] if is_outdated else repairs.offers(run, standing)
    context = page_of_standing(standing, "mend") | {
        "run": run,
        "progress": progress,
        "state": state,
        "is_outdated": is_outdated,
        "offers": [(offer, by_nurse(offer.changes, standing.document)) for offer in offers],
    }
    is_poll = "seen" in request.GET
    return render(request, "mend/offers.html" if is_poll else "mend/repairs.html", context)


urlpatterns = [
    path("periods/<int:period_id>/mend/", mend, name="period-mend"),
    path("periods/<int:period_id>/mend/publish/", publish_mend, name="mend-publish"),
    path("periods/<int:period_id>/mend/draft/", edit_by_hand, name="mend-draft"),
    path("periods/<int:period_id>/repairs/", start_repair, name="repair-start"),
    path("runs/<int:run_id>/repairs/", repairs_page, name="repairs"),
]
