"""What earlier rosters, published here or imported, hand on to a period."""

import datetime as dt
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from scheduling.models import Roster
from solvers import limits
from solvers.document.shifts import ShiftType, Weekend
from solvers.document.staff import History
from solvers.tallies import TOTALS, tally_shifts
from wards.models import PastShift, PastTotals, Ward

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

    balances = PastTotals.objects.filter(nurse__ward=ward, before__range=(horizon, start))
    for key, before, *counts in balances.order_by("before").values_list(
        "nurse__key", "before", *TOTALS
    ):
        pasts[key] = _Past(before, [dict(zip(TOTALS, counts, strict=True))])

    rosters = Roster.objects.filter(
        period__ward=ward, is_current=True, period__end__range=(horizon, start - _DAY)
    )
    for first, last, at, cells, tallies in rosters.values_list(
        "period__start", "period__end", "published_at", "cells", "tallies"
    ):
        days = range((last - first).days + 1) if last >= recent else ()
        dates = [first + day * _DAY for day in days]
        for key, row in cells.items():
            past = pasts[key]
            past.published.append((first, last, at))
            past.shifts.update(zip(dates, row, strict=False))
            if last >= past.since:
                past.tallies.append(tallies.get(key, {}))

    imported = PastShift.objects.filter(nurse__ward=ward, date__range=(horizon, start - _DAY))
    for key, date, shift, at in imported.values_list(
        "nurse__key", "date", "shift_type__key", "imported_at"
    ):
        past = pasts[key]
        published_at = past.published_at(date)
        if published_at is None or published_at < at:
            past.shifts[date] = shift
        if published_at is None and date >= past.since:
            past.uncounted[date] = shift

    shift_types = {row.key: row.to_part() for row in ward.shift_types.all()}
    weekend = ward.to_part().weekend
    return {key: _history(past, start, shift_types, weekend) for key, past in pasts.items()}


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
