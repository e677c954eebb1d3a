"""A nurse's own requests."""

import datetime as dt
from functools import partial
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from scheduling import own_requests
from scheduling.models import Period
from wards.access import fetch, member_of, own_nurses, under_lock, user_of
from wards.export import shift_types_of
from wards.forms.submitting import posted, refusals_as_messages, succeeds
from wards.models import Nurse, Request, Role, User
from wards.statements import statement
from wards.wording import describe_request, describe_when

Kind = Request.Kind


class RequestForm(forms.Form):
    date = forms.TypedChoiceField(
        label=_("Day"),
        coerce=dt.date.fromisoformat,
        error_messages={"invalid_choice": _("That day has a request already, or has passed.")},
    )
    kind = forms.ChoiceField(
        label=_("I would like"),
        initial=Kind.DAY_OFF,
        widget=forms.RadioSelect,
        choices=[
            (Kind.DAY_OFF, _("The day off")),
            (Kind.SHIFT, _("To work")),
            (Kind.NOT_SHIFT, _("To avoid a shift")),
        ],
    )
    shifts = forms.MultipleChoiceField(
        label=_("Which shifts?"), required=False, widget=forms.CheckboxSelectMultiple
    )
    matters_most = forms.BooleanField(
        label=_("This is the request that matters most to me"),
        required=False,
        help_text=_("One in each period. It is the likeliest to be granted."),
    )
    note = forms.CharField(
        label=_("Note (optional)"),
        max_length=500,
        required=False,
        help_text=_("Only senior nurses and managers see it."),
    )

    def __init__(self, data: Any, nurse: Nurse, period: Period) -> None:
        super().__init__(data)
        fields: dict[str, Any] = self.fields
        fields["date"].choices = [("", _("Choose a day"))] + [
            (date.isoformat(), date_format(date, "l j F"))
            for date in own_requests.free_dates(nurse, period)
        ]
        shifts = shift_types_of(period.ward)
        fields["shifts"].choices = [(shift.id, shift.label) for shift in shifts if shift.assignable]
        if not self.is_bound and own_requests.has_top_request(nurse, period):
            del fields["matters_most"]

    def clean(self) -> None:
        data = self.cleaned_data
        if data.get("kind") == Kind.DAY_OFF:
            data["shifts"] = []  # they are hidden, but may have been ticked before
        elif data.get("kind") == Kind.SHIFT and data.get("shifts") == []:
            data["kind"] = Kind.DAY_ON
        elif data.get("kind") == Kind.NOT_SHIFT and data.get("shifts") == []:
            self.add_error("shifts", _("Tick the shifts that you would like to avoid."))


@require_safe
def my_requests(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    nurses = own_nurses(user)
    context = {"nurses": nurses, "wards": [_ward_summary(nurse, user) for nurse in nurses]}
    return render(request, "me/requests.html", context)


def _ward_summary(nurse: Nurse, user: User) -> dict[str, Any]:
    ward, today = nurse.ward, nurse.ward.today()
    names = {shift.id: shift.label for shift in shift_types_of(ward)}

    def line(row: Request) -> dict[str, Any]:
        part = row.to_part()
        return {
            "row": row,
            "what": describe_request(part, names),
            "when": describe_when(part),
            "note": row.note if row.made_by_id == user.pk else "",  # not what others noted of her
            "may_withdraw": own_requests.may_withdraw(row, user),
        }

    coming = _periods_from(ward.pk, today)
    for period in coming:
        period.ward = ward
    periods = [
        {
            "period": period,
            "is_open": own_requests.is_open(period),
            "left": own_requests.requests_left(nurse, period),
            "lines": [line(row) for row in own_requests.wishes(nurse, period)],
        }
        for period in coming
    ]
    weekly = _weekly(nurse.pk, today)
    return {
        "ward": ward,
        "periods": sorted(periods, key=lambda shown: not shown["is_open"]),
        "weekly": [line(row) for row in weekly],
    }


@statement
def _weekly(nurse: int, today: dt.date) -> QuerySet[Request]:
    hers = Request.objects.filter(nurse=nurse, date=None).select_related("nurse")
    return hers.between(today, dt.date.max)


@statement
def _periods_from(ward: int, today: dt.date) -> QuerySet[Period]:
    return Period.objects.filter(ward=ward, end__gte=today)


@require_http_methods(["GET", "POST"])
@under_lock(Period)
def new_request(request: HttpRequest, period_id: int) -> HttpResponse:
    period = fetch(request, Period, period_id, Role.NURSE)
    nurse = member_of(request).nurse
    if nurse is None:
        raise PermissionDenied(_("Your account is not linked to a name on this roster."))
    form = RequestForm(posted(request), nurse, period)
    make = partial(own_requests.make_request, nurse, period, user_of(request))
    if succeeds(form, lambda: make(**form.cleaned_data)):
        messages.success(request, _("Your request is saved."))
        return redirect("my-requests")
    context = {
        "period": period,
        "form": form,
        "is_open": own_requests.is_open(period),
        "left": own_requests.requests_left(nurse, period),
    }
    return render(request, "me/new_request.html", context)


@require_POST
@under_lock(Request)
def withdraw_request(request: HttpRequest, request_id: int) -> HttpResponse:
    hers = Request.objects.filter(nurse__member__user=user_of(request))
    row = fetch(request, hers, request_id, Role.NURSE)
    with refusals_as_messages(request):
        own_requests.withdraw_request(row, user_of(request))
        messages.success(request, _("Your request is withdrawn."))
    return redirect("my-requests")


urlpatterns = [
    path("me/requests/", my_requests, name="my-requests"),
    path("me/requests/new/<int:period_id>/", new_request, name="my-request-new"),
    path("me/requests/<int:request_id>/withdraw/", withdraw_request, name="my-request-withdraw"),
]
