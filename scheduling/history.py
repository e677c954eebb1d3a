"""What earlier rosters, published here or imported, hand on to a period."""

import datetime as dt
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django.db.models import QuerySet

from scheduling.models import Roster
from solvers import limits
from solvers.document.shifts import ShiftType, Weekend
from solvers.document.staff import History
from solvers.tallies import TOTALS, tally_shifts
from wards.export import shift_types_of
from wards.models import PastShift, PastTotals, Ward
from wards.statements import statement

# Fairness evens out over a year. Older debts are forgotten.
MEMORY = dt.timedelta(weeks=52)

_DAY = dt.timedelta(1)


@dataclass
class _Past:
    """One nurse's past, while it is gathered."""

    since: dt.date  # the totals already stand for all before this day
    tallies: list[Mapping[str, int]] = field(default_factory=list)
    shifts: dict[dt.date, str | None] = field(default_factory=dict)
    published: list[tuple[dt.date, dt.date, dt.datetime]] = field(default_factory=list)
    uncounted: dict[dt.date, str | None] = field(default_factory=dict)

    def published_at(self, date: dt.date) -> dt.datetime | None:
        return next((at for first, last, at in self.published if first <= date <= last), None)


def histories_before(ward: Ward, start: dt.date) -> dict[str, History]:
    """For each nurse's key, her last days before `start` and her totals, in four queries."""
    horizon, recent = start - MEMORY, start - limits.HISTORY_DAYS * _DAY
    pasts: dict[str, _Past] = defaultdict(lambda: _Past(horizon))

    for key, before, *counts in _balances(ward.pk, horizon, start):
        pasts[key] = _Past(before, [dict(zip(TOTALS, counts, strict=True))])

    for first, last, at, cells, tallies in _published(ward.pk, horizon, start - _DAY):
        days = range((last - first).days + 1) if last >= recent else ()
        dates = [first + day * _DAY for day in days]
        for key, row in cells.items():
            past = pasts[key]
            past.published.append((first, last, at))
            past.shifts.update(zip(dates, row, strict=False))
            if last >= past.since:
                past.tallies.append(tallies.get(key, {}))

    for key, date, shift, at in _imported(ward.pk, horizon, start - _DAY):
        past = pasts[key]
        published_at = past.published_at(date)
        if published_at is None or published_at < at:
            past.shifts[date] = shift
        if published_at is None and date >= past.since:
            past.uncounted[date] = shift

    shift_types = {shift.id: shift for shift in shift_types_of(ward)}
    weekend = ward.to_part().weekend
    return {key: _history(past, start, shift_types, weekend) for key, past in pasts.items()}


@statement
def _balances(ward: int, first: dt.date, last: dt.date) -> QuerySet[Any]:
    balances = PastTotals.objects.filter(nurse__ward=ward, before__range=(first, last))
    return balances.order_by("before").values_list("nurse__key", "before", *TOTALS)


@statement
def _published(ward: int, first: dt.date, last: dt.date) -> QuerySet[Any]:
    return Roster.objects.filter(
        period__ward=ward, is_current=True, period__end__range=(first, last)
    ).values_list("period__start", "period__end", "published_at", "cells", "tallies")


@statement
def _imported(ward: int, first: dt.date, last: dt.date) -> QuerySet[Any]:
    shifts = PastShift.objects.filter(nurse__ward=ward, date__range=(first, last))
    return shifts.values_list("nurse__key", "date", "shift_type__key", "imported_at")


def _history(
    past: _Past, start: dt.date, shift_types: Mapping[str, ShiftType], weekend: Weekend
) -> History:
    """Her last days reach back to the first that is unknown, or that held a deleted shift type."""
    last_days: list[str | None] = []
    date = start - _DAY
    while date in past.shifts and len(last_days) < limits.HISTORY_DAYS:
        if (shift := past.shifts[date]) is not None and shift not in shift_types:
            break
        last_days.append(shift)
        date -= _DAY
    tallies = [*past.tallies, tally_shifts(past.uncounted, shift_types, weekend)]
    totals = {total: sum(tally.get(total, 0) for tally in tallies) for total in TOTALS}
    return History(shifts=tuple(reversed(last_days)), **totals)
