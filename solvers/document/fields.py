"""The small types that every part of a ward document is made of."""

import datetime as dt
from collections.abc import Mapping, Sequence
from typing import Annotated, Literal, get_args

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, StringConstraints

from solvers import limits

Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)

MINUTES_A_DAY = 24 * 60

# For each nurse's id, one entry a day: a shift type's id, or None for no shift.
Roster = Mapping[str, Sequence[str | None]]


def _wall_clock(time: dt.time) -> dt.time:
    if time.tzinfo is not None:
        raise ValueError("give the time on the ward's clock, without a time zone")
    return time


def _this_era(date: dt.date) -> dt.date:
    if not 1900 <= date.year <= 2200:
        raise ValueError("the year must be from 1900 to 2200")
    return date


_ONE_LINE = r"^[^\x00-\x1f\x7f]*$"

Id = Annotated[
    str, StringConstraints(strip_whitespace=True, min_length=1, max_length=64, pattern=_ONE_LINE)
]
Name = Annotated[str, StringConstraints(strip_whitespace=True, max_length=200, pattern=_ONE_LINE)]
Note = Annotated[str, StringConstraints(max_length=500, pattern=r"^[^\x00]*$")]
Date = Annotated[dt.date, AfterValidator(_this_era)]
Time = Annotated[dt.time, AfterValidator(_wall_clock)]
DayMinutes = Annotated[int, Field(ge=0, le=MINUTES_A_DAY)]
Weight = Annotated[int, Field(ge=0, le=limits.WEIGHT)]
Tally = Annotated[int, Field(ge=0, le=10_000_000)]


class Frozen(BaseModel):
    """A value that cannot change, and that refuses a misspelt field rather than ignore it."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


def weekday_of(date: dt.date) -> Weekday:
    return WEEKDAYS[date.weekday()]


def span(start: dt.time, end: dt.time) -> tuple[int, int]:
    """Minutes from the midnight before `start`. An end at or before the start is the next day."""
    first, last = start.hour * 60 + start.minute, end.hour * 60 + end.minute
    return first, last if last > first else last + MINUTES_A_DAY


def require_order(first: dt.date | None, last: dt.date | None) -> None:
    if first and last and last < first:
        raise ValueError(f"it ends on {last}, before it begins on {first}")
