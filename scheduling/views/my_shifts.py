"""A nurse's published shifts, a month at a time, from all her wards together."""

import calendar
import datetime as dt
from collections.abc import Sequence
from typing import NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.views.decorators.http import require_safe

from scheduling.agenda import Entry, agenda, current_rosters
from scheduling.models import Roster
from solvers.document.fields import WEEKDAYS
from wards.access import own_nurses, user_of
from wards.models import Nurse

DAY = dt.timedelta(days=1)
LOOK_AHEAD = dt.timedelta(days=45)  # for her next shift, from the first published day


class Day(NamedTuple):
    date: dt.date
    is_published: bool
    entries: list[Entry]


@require_safe
def my_shifts(request: HttpRequest) -> HttpResponse:
    nurses = own_nurses(user_of(request))
    if not nurses:
        return render(request, "me/shifts.html")
    ward = nurses[0].ward
    today = ward.today()
    coming = [roster.period.start for roster in _whole_rosters(nurses, today, dt.date.max)]
    soonest = max(today, min(coming, default=today))
    month = _month_asked_for(request) or soonest.replace(day=1)
    weeks = calendar.Calendar(WEEKDAYS.index(ward.first_weekday)).monthdatescalendar(
        month.year, month.month
    )
    days = _days(nurses, weeks[0][0], weeks[-1][-1])
    later = (month + 31 * DAY).replace(day=1)
    listed_from = today if month <= today < later else weeks[0][0]
    context = {
        "nurses": nurses,
        "today": today,
        "next_shift": _next_shift(nurses, soonest, days),
        "month": month,
        "earlier": month - DAY,
        "later": later,
        "weeks": [[days[date] for date in week] for week in weeks],
        "is_published": any(day.is_published for day in days.values()),
        "has_gaps": not all(day.is_published for day in days.values()),
        "listed_from": listed_from,
        "listed": [day for day in days.values() if day.entries and day.date >= listed_from],
        "rosters": _whole_rosters(nurses, month, later - DAY),
    }
    return render(request, "me/shifts.html", context)


def _month_asked_for(request: HttpRequest) -> dt.date | None:
    try:
        month = dt.date.fromisoformat(request.GET.get("month", "") + "-01")
    except ValueError:
        return None
    return month if 1900 <= month.year <= 2200 else None


def _days(nurses: Sequence[Nurse], first: dt.date, last: dt.date) -> dict[dt.date, Day]:
    agendas = [agenda(nurse, first, last) for nurse in nurses]
    days = {}
    for date in (first + n * DAY for n in range((last - first).days + 1)):
        published = [hers[date] for hers in agendas if date in hers]
        entries = sorted(filter(None, published), key=lambda entry: entry.start or dt.time.min)
        days[date] = Day(date, bool(published), entries)
    return days


def _whole_rosters(nurses: Sequence[Nurse], first: dt.date, last: dt.date) -> list[Roster]:
    return [roster for nurse in nurses for roster in current_rosters(nurse.ward_id, first, last)]


def _next_shift(nurses: Sequence[Nurse], first: dt.date, shown: dict[dt.date, Day]) -> Entry | None:
    """It is most often among the days that are shown."""

    def among(days: dict[dt.date, Day]) -> Entry | None:
        entries = (e for day in days.values() if day.date >= first for e in day.entries)
        return next((entry for entry in entries if entry.is_work and not entry.is_over), None)

    return (among(shown) if first in shown else None) or among(
        _days(nurses, first, first + LOOK_AHEAD)
    )


urlpatterns = [
    path("me/", my_shifts, name="my-shifts"),
]
