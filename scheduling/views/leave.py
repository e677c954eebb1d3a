"""A nurse asks for leave, and a manager answers."""

import datetime as dt
from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from scheduling.leave_clashes import DAY, shifts_during
from scheduling.models import Roster
from scheduling.versions import Version, versions_of
from wards import leave
from wards.access import fetch, own_nurses, under_lock, user_of
from wards.forms.submitting import posted, refusals_as_messages, succeeds
from wards.leave import Spell
from wards.models import Nurse, Request, Role, Ward
from wards.requests import decide_leave
from wards.widgets import DatePicker

State = Request.State
KINDS = [_("Annual leave"), _("Study leave"), _("Other leave")]


class LeaveForm(forms.Form):
    first = forms.DateField(label=_("First day"), widget=DatePicker)
    last = forms.DateField(
        label=_("Last day"),
        widget=DatePicker,
        required=False,
        help_text=_("Empty for one day."),
    )
    label = forms.ChoiceField(label=_("Kind"), choices=lambda: [(str(k), k) for k in KINDS])
    note = forms.CharField(
        label=_("Note (optional)"),
        max_length=500,
        required=False,
        help_text=_("Only senior nurses and managers see it."),
    )

    def clean_last(self) -> dt.date | None:
        return self.cleaned_data["last"] or self.cleaned_data.get("first")


def _herself(request: HttpRequest, nurse_id: int) -> Nurse:
    return fetch(request, Nurse.objects.filter(member__user=user_of(request)), nurse_id, Role.NURSE)


@require_safe
def my_leave(request: HttpRequest) -> HttpResponse:
    nurses = own_nurses(user_of(request))
    today = min((nurse.ward.today() for nurse in nurses), default=dt.date.max)
    spells = leave.spells(Request.objects.filter(nurse__in=nurses))
    context = {
        "nurses": nurses,
        "coming": [spell for spell in spells if spell.last >= today],
        "past": [spell for spell in reversed(spells) if 0 < (today - spell.last).days <= 366],
    }
    return render(request, "me/leave.html", context)


@require_http_methods(["GET", "POST"])
@under_lock(Nurse)
def ask_for_leave(request: HttpRequest, nurse_id: int) -> HttpResponse:
    nurse = _herself(request, nurse_id)
    form = LeaveForm(posted(request))
    if succeeds(form, lambda: leave.ask_for_leave(nurse, user_of(request), **form.cleaned_data)):
        messages.success(request, _("Your manager can now see it. Her answer will show here."))
        return redirect("my-leave")
    return render(request, "me/new_leave.html", {"nurse": nurse, "form": form})


@require_POST
@under_lock(Nurse)
def withdraw_leave(request: HttpRequest, nurse_id: int) -> HttpResponse:
    nurse = _herself(request, nurse_id)
    with refusals_as_messages(request):
        leave.withdraw_leave(nurse, user_of(request), request.POST.get("days", ""))
        messages.success(request, _("You no longer ask for that leave."))
    return redirect("my-leave")


@require_safe
def ward_leave(request: HttpRequest, ward_id: int) -> HttpResponse:
    ward = fetch(request, Ward, ward_id, Role.MANAGER)
    waiting = leave.spells(ward.requests.filter(state=State.PENDING))
    today = ward.today()
    since = min([today, *(spell.first for spell in waiting)])
    approved = leave.spells(ward.requests.approved().filter(date__gte=since))
    rosters = Roster.objects.current(ward, since - DAY)
    published = list(versions_of(rosters))
    context = {
        "ward": ward,
        "waiting": [_in_context(spell, approved + waiting, published) for spell in waiting],
        "unmended": [
            {"spell": spell, "period": version.period_id}
            for spell in approved
            for version in published
            if any(date >= today for date in shifts_during(spell, version.plan))
        ],
        "approved": [spell for spell in approved if spell.last >= today],
    }
    return render(request, "leave/list.html", context)


def _in_context(
    spell: Spell, others: Sequence[Spell], published: Sequence[Version]
) -> dict[str, Any]:
    """What a manager weighs: who else is away then, and whether she is already down to work."""
    nurse = spell.leave.nurse
    return {
        "spell": spell,
        "also_away": [
            other
            for other in others
            if other.leave.nurse != nurse
            and other.first <= spell.last
            and spell.first <= other.last
        ],
        "clashes": [
            {"roster": version.id, "date": date, "shift": shift.label}
            for version in published
            for date, shift in shifts_during(spell, version.plan).items()
        ],
    }


@require_POST
@under_lock(Ward)
def decide(request: HttpRequest, ward_id: int) -> HttpResponse:
    ward = fetch(request, Ward, ward_id, Role.MANAGER)
    answer = request.POST.get("answer")
    with refusals_as_messages(request):
        if answer not in ("approve", "decline"):
            raise ValidationError(_("Choose Approve or Decline."))
        rows = leave.waiting_days(ward.requests.all(), request.POST.get("days", ""))
        decide_leave(ward, user_of(request), rows, approve=answer == "approve")
        done = _("Approved leave for %s.") if answer == "approve" else _("Declined leave for %s.")
        messages.success(request, done % rows[0].nurse)
    return redirect("leave", ward.pk)


urlpatterns = [
    path("me/leave/", my_leave, name="my-leave"),
    path("me/leave/<int:nurse_id>/new/", ask_for_leave, name="my-leave-new"),
    path("me/leave/<int:nurse_id>/withdraw/", withdraw_leave, name="my-leave-withdraw"),
    path("wards/<int:ward_id>/leave/", ward_leave, name="leave"),
    path("wards/<int:ward_id>/leave/decide/", decide, name="leave-decide"),
]
