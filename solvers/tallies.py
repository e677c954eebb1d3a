"""What a worked roster adds to each nurse's history."""

import datetime as dt
from collections.abc import Mapping

from solvers.checker import check
from solvers.document.fields import Roster, weekday_of
from solvers.document.shifts import ShiftType, Weekend
from solvers.document.ward import WardDocument
from solvers.figures import figures
from solvers.lowering import lower

TOTALS = ("days", "nights", "weekends", "requests", "refusals")


def tally_roster(ward: WardDocument, roster: Roster) -> dict[str, dict[str, int]]:
    """For each nurse, the checker's figures under the names of a `History`."""
    problem = lower(ward)
    found = figures(problem, roster, check(problem, roster)).nurses
    dates = ward.dates
    return {
        nurse.id: {
            "days": sum(map(nurse.employed_on, dates)),
            **{total: getattr(found[nurse.id], total) for total in TOTALS[1:]},
        }
        for nurse in ward.nurses
    }


def tally_shifts(
    days: Mapping[dt.date, str | None], shift_types: Mapping[str, ShiftType], weekend: Weekend
) -> dict[str, int]:
    """The same for one nurse's bare days, of which neither the rules nor the requests are known."""
    nights = {date for date, shift in days.items() if shift and shift_types[shift].is_night}
    worked = {date for date, shift in days.items() if shift}
    if weekend.night_before:
        mornings = (date + dt.timedelta(1) for date in nights)
        worked.update(date for date in mornings if weekday_of(date) == weekend.days[0])
    weekends = {
        date - dt.timedelta(weekend.days.index(weekday_of(date)))
        for date in worked
        if weekday_of(date) in weekend.days
    }
    return {"days": len(days), "nights": len(nights), "weekends": len(weekends)}
