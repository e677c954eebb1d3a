"""Standing requests, which hold on one weekday in every period."""

import datetime as dt
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_POST

from scheduling.models import Period
from wards import requests
from wards.access import fetch, under_lock, user_of
from wards.forms.fields import DayField
from wards.forms.submitting import posted, refusals_on
from wards.models import Nurse, Request, Role
from wards.models.parts import Weekday
from wards.notation import Fields, Notation
from wards.wording import describe_request, describe_when


class WeeklyForm(forms.Form):
    nurse = forms.ModelChoiceField(Nurse.objects.none(), label=_("Nurse"), empty_label="")
    weekdays = forms.MultipleChoiceField(
        label=_("Every"), choices=Weekday.choices, widget=forms.CheckboxSelectMultiple
    )
    text = forms.CharField(
        label=_("Request"),
        max_length=300,
        widget=forms.TextInput({"list": "weekly-examples", "autocomplete": "off"}),
        help_text=_("Pick one, or write it as in the grid. End it with ! for high, !! for a must."),
    )
    first_day = DayField(label=_("From"), required=False)
    last_day = DayField(label=_("Until"), required=False)
    note = forms.CharField(label=_("Note"), max_length=500, required=False)

    def __init__(self, period: Period, notation: Notation, data: QueryDict | None) -> None:
        super().__init__(data, initial={"first_day": period.start})
        self.notation = notation
        nurses = period.ward.nurses.employed(period.start, period.end)
        self.fields["nurse"].queryset = nurses  # type: ignore[attr-defined]

    def clean_text(self) -> list[Fields]:
        if found := self.notation.read(self.cleaned_data["text"]):
            return found
        raise ValidationError(_("Say what she asks for."))

    def requests(self) -> list[Request]:
        given = self.cleaned_data
        shared = {name: given[name] for name in ("nurse", "first_day", "last_day", "note")}
        return [
            Request(weekday=weekday, **shared | fields)
            for weekday in given["weekdays"]
            for fields in given["text"]
        ]


@require_http_methods(["GET", "POST"])
@under_lock(Period)
def weekly_requests(request: HttpRequest, period_id: int) -> HttpResponse:
    period = fetch(request, Period, period_id, Role.SENIOR)
    ward = period.ward
    shifts = [shift.to_part() for shift in ward.shift_types.all()]
    notation = Notation(shifts)
    form = WeeklyForm(period, notation, posted(request))
    if form.is_valid():
        with refusals_on(form):
            requests.add_requests(ward, user_of(request), form.requests())
            messages.success(request, _("Added for %s.") % form.cleaned_data["nurse"])
            return redirect("period-weekly", period.pk)
    rows = ward.requests.between(period.start, dt.date.max).filter(date=None)
    names = {shift.id: shift.label for shift in shifts}
    context: dict[str, Any] = {
        "ward": ward,
        "period": period,
        "step": "requests",
        "form": form,
        "day_off": notation.spell("day_off"),
        "shifts": [(notation.codes[shift.id], shift.label) for shift in shifts],
        "rows": [
            (row, describe_request(row.to_part(), names), describe_when(row.to_part()))
            for row in rows.select_related("nurse").order_by("nurse__position", "nurse", "pk")
        ],
    }
    return render(request, "requests/weekly.html", context)


@require_POST
@under_lock(Period)
def end_weekly_request(request: HttpRequest, period_id: int) -> HttpResponse:
    period = fetch(request, Period, period_id, Role.SENIOR)
    pk = request.POST.get("request", "")
    row = get_object_or_404(period.ward.requests, date=None, pk=pk[:18] if pk.isdecimal() else 0)
    requests.end_standing(row, user_of(request), period.start)
    return redirect("period-weekly", period.pk)


urlpatterns = [
    path("periods/<int:period_id>/requests/weekly/", weekly_requests, name="period-weekly"),
    path(
        "periods/<int:period_id>/requests/weekly/end/", end_weekly_request, name="period-weekly-end"
    ),
]
