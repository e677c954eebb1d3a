"""The start page, a ward's list of periods, and what is done to a period as a whole."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from scheduling import periods
from scheduling.models import Period, Swap
from scheduling.steps import stage_of, stages, step_url
from wards import navigation
from wards.access import fetch, member_of, memberships_of, under_lock, user_of
from wards.forms.fields import DayField
from wards.forms.submitting import posted, refusals_as_messages, refusals_on
from wards.models import Request, Role, Ward

PERIODS_A_PAGE = 12


class PeriodForm(forms.Form):
    start = DayField(label=_("First day"))
    end = DayField(label=_("Last day"))
    deadline = DayField(
        label=_("Last day for requests"),
        required=False,
        help_text=_("After it, nurses can no longer make their own. Leave it empty for no limit."),
    )


class WindowForm(forms.Form):
    is_open = forms.BooleanField(label=_("Nurses may make their own requests"), required=False)
    deadline = DayField(
        label=_("Last day for requests"),
        required=False,
        help_text=_("Senior nurses and managers can change requests at any time."),
    )


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    """Goes straight on where there is only one place to go."""
    members = memberships_of(user_of(request))
    led = [member for member in members if member.is_senior]
    if len(led) == 1:
        return redirect("ward", led[0].ward_id)
    if members and not led:
        return redirect("my-shifts")
    context = {"members": led, "new_ward": navigation.links(navigation.NEW_WARD)}
    return render(request, "periods/wards.html", context)


@require_safe
def ward_periods(request: HttpRequest, ward_id: int) -> HttpResponse:
    ward = fetch(request, Ward, ward_id, Role.NURSE)
    if not member_of(request).is_senior:
        return redirect("my-shifts")
    page = Paginator(ward.periods.order_by("-start"), PERIODS_A_PAGE).get_page(
        request.GET.get("page")
    )
    stage = stages(ward.periods.filter(pk__in=[period.pk for period in page]))
    start, end = periods.next_dates(ward)
    swaps = Swap.objects.filter(period__ward=ward)
    hers = swaps.filter(colleague__member=member_of(request))
    context = {
        "ward": ward,
        "page": page,
        "periods": [(period, stage[period.pk]) for period in page],
        "today": ward.today(),
        "next": Period(ward=ward, start=start, end=end),
        "missing": _missing_setup(ward),
        "leave_is_waiting": ward.requests.filter(state=Request.State.PENDING).exists(),
        "swap_is_waiting": swaps.filter(state=Swap.State.AGREED).exists(),
        "swap_is_asked": hers.filter(state=Swap.State.PROPOSED).exists(),
    }
    return render(request, "periods/list.html", context)


def _missing_setup(ward: Ward) -> list[navigation.Link]:
    """The set-up pages that must be filled in before a roster can be made."""
    needed: dict[str, Any] = {
        "shift-types": ward.shift_types,
        "nurses": ward.nurses,
        "demand": ward.demand,
    }
    empty = {name for name, rows in needed.items() if not rows.exists()}
    return navigation.links([entry for entry in navigation.SETUP if entry[1] in empty], ward.pk)


@require_http_methods(["GET", "POST"])
@under_lock(Ward)
def new_period(request: HttpRequest, ward_id: int) -> HttpResponse:
    ward = fetch(request, Ward, ward_id, Role.SENIOR)
    start, end = periods.next_dates(ward)
    form = PeriodForm(posted(request), initial={"start": start, "end": end})
    if form.is_valid():
        with refusals_on(form):
            period = periods.create_period(ward, user_of(request), **form.cleaned_data)
            return redirect("period", period.pk)
    return render(request, "periods/new.html", {"ward": ward, "form": form})


@require_safe
def current_step(request: HttpRequest, period_id: int) -> HttpResponse:
    period = fetch(request, Period, period_id, Role.SENIOR)
    return redirect(step_url(period, stage_of(period).step))


@require_POST
@under_lock(Period)
def request_window(request: HttpRequest, period_id: int) -> HttpResponse:
    period = fetch(request, Period, period_id, Role.SENIOR)
    form = WindowForm(request.POST)
    if form.is_valid():
        periods.set_request_window(period, user_of(request), **form.cleaned_data)
    else:
        messages.error(request, _("The last day for requests is not a date. Nothing was changed."))
    return redirect("period-requests", period.pk)


@require_POST
@under_lock(Period)
def delete_period(request: HttpRequest, period_id: int) -> HttpResponse:
    period = fetch(request, Period, period_id, Role.MANAGER)
    with refusals_as_messages(request):
        periods.delete_period(period, user_of(request))
        messages.success(request, _("Deleted %s. Its requests and leave are kept.") % period)
    return redirect("ward", period.ward_id)


urlpatterns = [
    path("", home, name="home"),
    path("wards/<int:ward_id>/", ward_periods, name="ward"),
    path("wards/<int:ward_id>/periods/new/", new_period, name="period-new"),
    path("periods/<int:period_id>/", current_step, name="period"),
    path("periods/<int:period_id>/window/", request_window, name="period-window"),
    path("periods/<int:period_id>/delete/", delete_period, name="period-delete"),
]
