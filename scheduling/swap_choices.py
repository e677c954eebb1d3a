"""What a nurse can pick from when she proposes a swap."""

import datetime as dt
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from scheduling.exchanges import Exchange
from scheduling.grid.table import shift_title
from scheduling.mending import Standing
from solvers.document.shifts import ShiftType
from wards.models import Nurse


def shift_to_give(standing: Standing, nurse: Nurse, date: dt.date) -> ShiftType:
    day, row = standing.document.day(date), standing.cells.get(nurse.key, [])
    if not (0 <= day < len(row) and (key := row[day])):
        raise ValidationError(_("You have no shift on that day."))
    if standing.clock.has_begun(day, key):
        raise ValidationError(_("That shift has already begun."))
    return standing.shift_types[key]


def shifts_to_give(standing: Standing, nurse: Nurse) -> dict[dt.date, ShiftType]:
    """Those that have not begun, and that no leave or absence has taken from her."""
    return {
        standing.document.date(day): standing.shift_types[key]
        for day, key in enumerate(standing.cells.get(nurse.key, []))
        if key and not standing.clock.has_begun(day, key)
    }


def colleagues_for(standing: Standing, nurse: Nurse, date: dt.date) -> list[tuple[Nurse, str]]:
    """Those who could answer and take her shift, each with her own that day, the free first."""
    day, found = standing.document.day(date), []
    for other in standing.period.ward.nurses.filter(member__user__is_active=True):
        if Exchange(standing, nurse, other, [date]).is_possible:
            key = standing.cells[other.key][day]
            found.append((other, shift_title(standing.shift_types[key]) if key else ""))
    return sorted(found, key=lambda entry: bool(entry[1]))


class Return(NamedTuple):
    """What she would work for her colleague. With no `shift`, nothing."""

    date: dt.date
    shift: str
    warnings: list[str]


def returns_for(standing: Standing, nurse: Nurse, colleague: Nurse, date: dt.date) -> list[Return]:
    """The colleague's shift that day, or one on a day when she herself is off."""
    if obstacle := Exchange(standing, nurse, colleague, [date]).obstacle:
        raise ValidationError(obstacle)
    hers, theirs = standing.cells[nurse.key], standing.cells[colleague.key]
    day = standing.document.day(date)
    free = [other for other, key in enumerate(theirs) if key and not hers[other]]
    found = []
    for other in [day] if theirs[day] else [day, *free]:
        when, key = standing.document.date(other), theirs[other]
        exchange = Exchange(standing, nurse, colleague, {date, when})
        if exchange.is_possible:
            title = shift_title(standing.shift_types[key]) if key else ""
            found.append(Return(when, title, exchange.warnings_for(nurse)))
    return sorted(found, key=lambda choice: bool(choice.warnings))
