"""Swaps: a nurse's own, on her phone, and the ward's, for a manager to decide."""

import datetime as dt
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from scheduling import swaps
from scheduling.grid.table import shift_title
from scheduling.mending import Standing
from scheduling.models import Period, Swap
from scheduling.swap_choices import colleagues_for, returns_for, shift_to_give, shifts_to_give
from scheduling.views.publishing import confirm
from wards.access import fetch, member_of, own_nurses, under_lock, user_of
from wards.forms.submitting import refusals_as_messages
from wards.models import Nurse, Role, ShiftType, Ward

CLOSED_SHOWN = 20


@dataclass
class Entry:
    swap: Swap
    lines: list[str]
    is_mine: bool = False
    is_stale: bool = False
    warnings: list[str] = field(default_factory=list)


def _entries(rows: Any, readers: Iterable[Nurse] = ()) -> dict[str, list[Entry]]:
    """The open swaps, checked as a manager or one of `readers` may see them, and some closed."""
    rows = rows.select_related("period__ward", "proposer", "colleague")
    waiting = rows.filter(state__in=Swap.OPEN).order_by("pk")
    closed = rows.exclude(state__in=Swap.OPEN)[:CLOSED_SHOWN]
    reader_in = {nurse.ward_id: nurse for nurse in readers}
    standing_of = cache(Standing)

    @cache
    def names(ward_id: int) -> dict[str, str]:
        return {shift.key: shift.label for shift in ShiftType.objects.filter(ward=ward_id)}

    def entry(swap: Swap) -> Entry:
        reader = reader_in.get(swap.period.ward_id)
        found = Entry(
            swap, swaps.describe(swap, names(swap.period.ward_id)), swap.proposer == reader
        )
        if swap.is_open:
            try:
                exchange = swaps.exchange_of(swap, standing_of(swap.period))
                found.is_stale = swap.state == Swap.State.PROPOSED and exchange.has_begun
                found.warnings = exchange.warnings_for(reader)
            except ValidationError:
                found.is_stale = True
        return found

    return {"waiting": [*map(entry, waiting)], "closed": [*map(entry, closed)]}


@require_safe
def my_swaps(request: HttpRequest) -> HttpResponse:
    nurses = own_nurses(user_of(request))
    mine = Swap.objects.filter(Q(proposer__in=nurses) | Q(colleague__in=nurses))
    shifts = sorted(shift for nurse in nurses for shift in _coming_shifts(request, nurse))
    context = {"shifts": shifts, "has_several_wards": len(nurses) > 1}
    return render(request, "swaps/mine.html", context | _entries(mine, nurses))


def _coming_shifts(request: HttpRequest, nurse: Nurse) -> Iterator[tuple[dt.date, int, str, str]]:
    ward = nurse.ward
    for period in ward.periods.filter(rosters__is_current=True, end__gte=ward.today()):
        with refusals_as_messages(request):
            for date, shift in shifts_to_give(Standing(period), nurse).items():
                yield date, period.pk, shift_title(shift), ward.name


class SwapForm(forms.Form):
    date = forms.DateField()
    colleague = forms.CharField(required=False)
    other_date = forms.DateField(required=False)


@require_http_methods(["GET", "POST"])
@under_lock(Period)
def new_swap(request: HttpRequest, period_id: int) -> HttpResponse:
    """For `?date=` she picks a colleague, and then what she works in return."""
    period = fetch(request, Period, period_id, Role.NURSE)
    nurse = member_of(request).nurse
    form = SwapForm(request.POST if request.method == "POST" else request.GET)
    if nurse is None or not form.is_valid():
        return redirect("my-swaps")
    date, key, other_date = form.cleaned_data.values()
    colleague = period.ward.nurses.filter(key=key).first()
    try:
        if request.method == "POST" and colleague:
            swaps.propose(period, user_of(request), nurse, colleague, {date, other_date or date})
            messages.success(request, _("Proposed. Now %s has to agree.") % colleague)
            return redirect("my-swaps")
        standing = Standing(period)
        context: dict[str, Any] = {"period": period, "date": date, "colleague": colleague}
        context["shift"] = shift_title(shift_to_give(standing, nurse, date))
        if colleague:
            context["returns"] = returns_for(standing, nurse, colleague, date)
        else:
            context["colleagues"] = colleagues_for(standing, nurse, date)
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))
        return redirect("my-swaps")
    return render(request, "swaps/new.html", context)


@require_POST
@under_lock(Swap)
def answer(request: HttpRequest, swap_id: int, step: str) -> HttpResponse:
    swap = fetch(request, Swap, swap_id, Role.NURSE)
    entitled, take, done = {
        "agree": (swap.colleague_id, swaps.agree, _("Agreed. Now a manager has to approve it.")),
        "decline": (swap.colleague_id, swaps.decline, _("Declined.")),
        "withdraw": (swap.proposer_id, swaps.withdraw, _("Withdrawn.")),
    }[step]
    if member_of(request).nurse_id != entitled:
        raise PermissionDenied(_("That is for another nurse to say."))
    with refusals_as_messages(request):
        take(swap, user_of(request))
        messages.success(request, done)
    return redirect("my-swaps")


@require_safe
def ward_swaps(request: HttpRequest, ward_id: int) -> HttpResponse:
    ward = fetch(request, Ward, ward_id, Role.MANAGER)
    entries = _entries(Swap.objects.filter(period__ward=ward))
    entries["waiting"].sort(key=lambda entry: entry.swap.state != Swap.State.AGREED)
    return render(request, "swaps/ward.html", {"ward": ward, **entries})


@require_http_methods(["GET", "POST"])
def approve(request: HttpRequest, swap_id: int) -> HttpResponse:
    swap = fetch(request, Swap, swap_id, Role.MANAGER)
    back = reverse("swaps", args=[swap.period.ward_id])
    try:
        swaps.require_state(swap, [Swap.State.AGREED])
        proposal = swaps.proposal_for(swap)
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))
        return redirect(back)
    return confirm(request, proposal, back=back, then=back, act=partial(swaps.approve, swap))


@require_POST
@under_lock(Swap)
def refuse(request: HttpRequest, swap_id: int) -> HttpResponse:
    swap = fetch(request, Swap, swap_id, Role.MANAGER)
    with refusals_as_messages(request):
        said = forms.CharField(required=False).clean(request.POST.get("answer"))
        swaps.refuse(swap, user_of(request), said)
        messages.success(request, _("Refused."))
    return redirect("swaps", swap.period.ward_id)


urlpatterns = [
    path("me/swaps/", my_swaps, name="my-swaps"),
    path("me/swaps/new/<int:period_id>/", new_swap, name="swap-new"),
    path("swaps/<int:swap_id>/agree/", answer, {"step": "agree"}, name="swap-agree"),
    path("swaps/<int:swap_id>/decline/", answer, {"step": "decline"}, name="swap-decline"),
    path("swaps/<int:swap_id>/withdraw/", answer, {"step": "withdraw"}, name="swap-withdraw"),
    path("swaps/<int:swap_id>/approve/", approve, name="swap-approve"),
    path("swaps/<int:swap_id>/refuse/", refuse, name="swap-refuse"),
    path("wards/<int:ward_id>/swaps/", ward_swaps, name="swaps"),
]
