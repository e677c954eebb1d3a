"""Open shifts for the bank or an agency."""

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST, require_safe

from scheduling import bank
from scheduling.exports import FORMATS
from scheduling.mending import Standing
from scheduling.models import BankShift, Period
from scheduling.views.mending import page_of_standing, refusing_to
from scheduling.views.rosters import attachment
from wards.access import fetch, user_of
from wards.models import Role


@require_safe
@refusing_to("period-publish")
def bank_page(request: HttpRequest, period_id: int) -> HttpResponse:
    standing = Standing(fetch(request, Period, period_id, Role.SENIOR))
    context = {
        "bookings": bank.bookings(standing.period, standing.document),
        "suppliers": BankShift.Supplier.choices,
    }
    return render(request, "mend/bank.html", page_of_standing(standing, "bank") | context)


@require_safe
@refusing_to("period-publish")
def bank_csv(request: HttpRequest, period_id: int) -> HttpResponse:
    standing = Standing(fetch(request, Period, period_id, Role.SENIOR))
    name = f"open-shifts-{standing.period.start}.csv"
    return attachment(bank.open_shifts_csv(standing), FORMATS["csv"][1], name)


class BookingForm(forms.Form):
    key = forms.CharField()
    supplier = forms.ChoiceField(choices=BankShift.Supplier.choices)
    name = forms.CharField(max_length=200, required=False)


@require_POST
@refusing_to("period-bank")
def fill_shift(request: HttpRequest, period_id: int) -> HttpResponse:
    period, form = fetch(request, Period, period_id, Role.SENIOR), BookingForm(request.POST)
    if not form.is_valid():
        raise ValidationError(_("Choose the bank or an agency, and keep the name to one line."))
    bank.fill_shift(period, user_of(request), **form.cleaned_data)
    messages.success(request, _("The shift is marked as filled."))
    return redirect("period-bank", period.pk)


@require_POST
def cancel_booking(request: HttpRequest, booking_id: int) -> HttpResponse:
    booking = fetch(request, BankShift, booking_id, Role.SENIOR)
    bank.cancel_booking(booking, user_of(request))
    messages.success(request, _("The booking is cancelled."))
    return redirect("period-bank", booking.period_id)


urlpatterns = [
    path("periods/<int:period_id>/bank/", bank_page, name="period-bank"),
    path("periods/<int:period_id>/bank/open-shifts.csv", bank_csv, name="bank-csv"),
    path("periods/<int:period_id>/bank/fill/", fill_shift, name="bank-fill"),
    path("bookings/<int:booking_id>/cancel/", cancel_booking, name="booking-cancel"),
]
