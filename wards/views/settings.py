"""Making a ward from a template, and its settings and holidays afterwards."""

import datetime as dt

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from wards import editing
from wards.access import fetch, under_lock, user_of
from wards.forms.submitting import posted, succeeds
from wards.forms.wards import HolidayForm, NewWardForm, SettingsForm
from wards.models import Holiday, Role, Ward
from wards.starters import STARTERS, start_ward

_YEAR = dt.timedelta(365)


def new_ward(request: HttpRequest) -> HttpResponse:
    form = NewWardForm(posted(request), country=request.GET.get("country"))
    ward = form.instance
    if succeeds(form, lambda: start_ward(ward, form.cleaned_data["starter"], user_of(request))):
        return redirect("shift-types", ward.pk)
    return render(request, "setup/new_ward.html", {"form": form, "starters": STARTERS})


@under_lock(Ward)
def ward_settings(request: HttpRequest, ward_id: int) -> HttpResponse:
    ward = fetch(request, Ward, ward_id, Role.MANAGER)
    edited = Ward.objects.get(pk=ward.pk)  # the page around the form must not show a refused edit
    form = SettingsForm(posted(request), instance=edited, country=request.GET.get("country"))
    if succeeds(form, lambda: editing.save_ward(edited, user_of(request))):
        messages.success(request, _("Saved."))
        return redirect("ward-settings", ward.pk)
    return _page(request, ward, form, HolidayForm())


@require_POST
@under_lock(Ward)
def add_holiday(request: HttpRequest, ward_id: int) -> HttpResponse:
    ward = fetch(request, Ward, ward_id, Role.MANAGER)
    form = HolidayForm(request.POST)
    user = user_of(request)
    if succeeds(form, lambda: editing.add_holiday(Holiday(ward=ward, **form.cleaned_data), user)):
        messages.success(request, _("Added the holiday."))
        return redirect("ward-settings", ward.pk)
    return _page(request, ward, SettingsForm(instance=ward), form)


@require_POST
@under_lock(Ward)
def remove_holiday(request: HttpRequest, ward_id: int, holiday_id: int) -> HttpResponse:
    holiday = fetch(request, Holiday, holiday_id, Role.MANAGER, ward_id=ward_id)
    editing.remove_holiday(holiday, user_of(request))
    messages.success(request, _("Removed the holiday."))
    return redirect("ward-settings", ward_id)


def _page(
    request: HttpRequest, ward: Ward, form: SettingsForm, adding: HolidayForm
) -> HttpResponse:
    today = ward.today()
    context = {
        "ward": ward,
        "form": form,
        "adding": adding,
        "public_holidays": ward.public_holidays(today, today + _YEAR).items(),
        "own_holidays": ward.holidays.all(),
    }
    return render(request, "setup/settings.html", context)


_SETTINGS = "wards/<int:ward_id>/settings/"

urlpatterns = [
    path("wards/new/", new_ward, name="ward-new"),
    path(_SETTINGS, ward_settings, name="ward-settings"),
    path(f"{_SETTINGS}holidays/", add_holiday, name="holiday-add"),
    path(f"{_SETTINGS}holidays/<int:holiday_id>/delete/", remove_holiday, name="holiday-delete"),
]
