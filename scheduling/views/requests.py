"""A period's first step: the request grid."""

import datetime as dt
from typing import Any

import pydantic
from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, JsonResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST, require_safe

from scheduling.documents import period_document
from scheduling.grid import RequestGrid
from scheduling.grid.table import cell_id
from scheduling.models import Period
from scheduling.problems import concerns_of
from scheduling.views.periods import WindowForm
from wards.access import fetch, under_lock, user_of
from wards.export import ward_document
from wards.forms.fields import DayField
from wards.forms.submitting import refusals_on
from wards.models import Nurse, Request, Role
from wards.request_cells import CellChange, save_cells
from wards.requests import add_leave
from wards.statements import statement

CONCERNS_SHOWN = 50


class Batch(pydantic.BaseModel):
    changes: list[CellChange]


class LeaveForm(forms.Form):
    nurse = forms.ModelChoiceField(Nurse.objects.none(), label=_("Nurse"), empty_label="")
    first = DayField(label=_("First day"))
    last = DayField(label=_("Last day"))
    label = forms.CharField(
        label=_("Kind of leave"),
        max_length=200,
        required=False,
        initial=_("Annual leave"),
        widget=forms.TextInput({"list": "leave-kinds"}),
    )
    note = forms.CharField(label=_("Note"), max_length=500, required=False)

    def __init__(self, period: Period, data: QueryDict | None = None) -> None:
        super().__init__(data, prefix="leave", initial={"first": period.start})
        nurses = period.ward.nurses.employed(period.start, period.end)
        self.fields["nurse"].queryset = nurses  # type: ignore[attr-defined]
        self.fields["nurse"].to_field_name = "key"  # type: ignore[attr-defined]


@require_safe
def request_grid(request: HttpRequest, period_id: int) -> HttpResponse:
    period = fetch(request, Period, period_id, Role.SENIOR)
    return _page(request, period, LeaveForm(period))


@require_POST
def save_requests(request: HttpRequest, period_id: int) -> HttpResponse:
    """Answers with the whole grid, which also brings in what others have changed."""
    period = fetch(request, Period, period_id, Role.SENIOR)
    try:
        changes = Batch.model_validate_json(request.body).changes
    except pydantic.ValidationError:
        return JsonResponse({"error": _("These changes could not be read.")}, status=400)
    if not all(period.start <= change.date <= period.end for change in changes):
        return JsonResponse({"error": _("A day lies outside this period.")}, status=400)
    refusals = save_cells(period.ward, user_of(request), changes)
    return JsonResponse({"grid": str(_grid(period)), "refused": [r._asdict() for r in refusals]})


@require_POST
@under_lock(Period)
def enter_leave(request: HttpRequest, period_id: int) -> HttpResponse:
    period = fetch(request, Period, period_id, Role.SENIOR)
    form = LeaveForm(period, request.POST)
    if form.is_valid():
        with refusals_on(form):
            days = len(add_leave(user=user_of(request), **form.cleaned_data))
            done = ngettext("Added %d day of leave.", "Added %d days of leave.", days)
            messages.success(request, done % days)
            return redirect("period-requests", period.pk)
    return _page(request, period, form)


@require_safe
def check_period(request: HttpRequest, period_id: int) -> HttpResponse:
    """The pre-search check. It is fetched on its own, so that typing never waits for it."""
    period = fetch(request, Period, period_id, Role.SENIOR)
    document = period_document(period)
    concerns = concerns_of(document)
    rows: dict[str | None, int] = {nurse.id: row for row, nurse in enumerate(document.nurses)}
    context = {
        "period": period,
        "has_demand": bool(document.demand),
        "count": len(concerns),
        "more": len(concerns[CONCERNS_SHOWN:]),
        "concerns": [
            (concern, [cell_id(rows.get(concern.nurse), day) for day in concern.days])
            for concern in concerns[:CONCERNS_SHOWN]
        ],
    }
    return render(request, "requests/check.html", context)


def _grid(period: Period) -> RequestGrid:
    # Without history, which the grid does not show and which is slow to gather.
    document = ward_document(period.ward, period.start, period.end)
    return RequestGrid(document, _waiting_leave(period.ward_id, period.start, period.end))


@statement
def _waiting_leave(ward: int, first: dt.date, last: dt.date) -> QuerySet[Any]:
    waiting = Request.objects.filter(ward=ward, state=Request.State.PENDING)
    return waiting.filter(date__range=(first, last)).values_list("nurse__key", "date")


def _page(request: HttpRequest, period: Period, leave_form: LeaveForm) -> HttpResponse:
    window = {"is_open": period.requests_open, "deadline": period.deadline}
    context = {
        "ward": period.ward,
        "period": period,
        "step": "requests",
        "grid": _grid(period),
        "kinds": Request.Kind.choices,
        "priorities": Request.Priority.choices,
        "leave_form": leave_form,
        "window_form": WindowForm(initial=window),
    }
    return render(request, "requests/grid.html", context)


urlpatterns = [
    path("periods/<int:period_id>/requests/", request_grid, name="period-requests"),
    path("periods/<int:period_id>/requests/cells/", save_requests, name="period-request-cells"),
    path("periods/<int:period_id>/requests/leave/", enter_leave, name="period-leave"),
    path("periods/<int:period_id>/check/", check_period, name="period-check"),
]
