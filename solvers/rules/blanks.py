"""The blanks in a rule's sentence: their types, and how each reads once it is filled."""

import calendar
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field

from solvers import limits, words
from solvers.document.fields import WEEKDAYS, Date, Id, Name, Weekday
from solvers.words import _

if TYPE_CHECKING:
    from solvers.document.ward import WardDocument

Sort = Literal[
    "number",
    "numbers",
    "hours",
    "shifts",
    "cycle",
    "window",
    "weekdays",
    "date",
    "nurse",
    "skill",
    "text",
]


@dataclass(frozen=True)
class Blank:
    """Marks a field of a rule, so that a sentence can show it and a form can ask for it."""

    sort: Sort


# A run is matched with a day on each side of it.
_LONGEST_RUN = limits.PATTERN_DAYS - 2

NamedWindow = Literal["week", "fortnight", "four_weeks", "period"]
_Length = Annotated[int, Field(ge=1, le=_LONGEST_RUN)]

Number = Annotated[int, Field(ge=0, le=10_000), Blank("number")]
LargeNumber = Annotated[int, Field(ge=0, le=1_000_000), Blank("number")]
DaysOfAWeek = Annotated[int, Field(ge=1, le=7), Blank("number")]
RunLength = Annotated[_Length, Blank("number")]
RunLengths = Annotated[tuple[_Length, ...], Field(min_length=1), Blank("numbers")]
Hours = Annotated[float, Field(ge=0, le=24 * limits.DAYS), Blank("hours")]
Shifts = Annotated[tuple[Id, ...], Blank("shifts")]  # where empty, any shift
SomeShifts = Annotated[Shifts, Field(min_length=1)]
Cycle = Annotated[
    tuple[Id | None, ...], Field(min_length=1, max_length=limits.DAYS), Blank("cycle")
]
Per = Annotated[NamedWindow | Annotated[int, Field(ge=1, le=limits.DAYS)], Blank("window")]
Weekdays = Annotated[tuple[Weekday, ...], Field(min_length=1), Blank("weekdays")]
Day = Annotated[Date, Blank("date")]
NurseId = Annotated[Id, Blank("nurse")]
SkillId = Annotated[Id, Blank("skill")]
Text = Annotated[Name, Field(min_length=1), Blank("text")]

# What sort of thing the ids in a blank name.
NAMES: dict[Sort, str] = {
    "shifts": "shift type",
    "cycle": "shift type",
    "nurse": "nurse",
    "skill": "skill",
}

WINDOWS: dict[NamedWindow, str] = {
    "week": _("a week"),
    "fortnight": _("a fortnight"),
    "four_weeks": _("in four weeks"),
    "period": _("in the period"),
}


def fill(sort: Sort, value: Any, ward: "WardDocument") -> str:
    match sort:
        case "number" | "hours":
            return words.number(value)
        case "numbers":
            return words.either(map(str, sorted(value)))
        case "shifts":
            return words.either(shift.label for shift in ward.shift_types if shift.id in value)
        case "cycle":
            return " ".join(shift or "-" for shift in value)
        case "window":
            return WINDOWS.get(value) or _("in any {days}").format(days=words.days(value))
        case "weekdays":
            return words.either(calendar.day_name[WEEKDAYS.index(day)] for day in value)
        case "date":
            return f"{words.date(value)} {value.year}"
        case "nurse":
            return next(nurse.label for nurse in ward.nurses if nurse.id == value)
        case "skill":
            return next(skill.label for skill in ward.skills if skill.id == value)
        case "text":
            return str(value)
