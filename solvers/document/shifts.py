"""Shift types, and the ward's idea of a weekend."""

import datetime as dt
from collections.abc import Iterable
from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, StringConstraints, model_validator

from solvers.document.fields import (
    MINUTES_A_DAY,
    WEEKDAYS,
    DayMinutes,
    Frozen,
    Id,
    Name,
    Time,
    Weekday,
    span,
)

Colour = Annotated[str, StringConstraints(pattern=r"^(#[0-9a-fA-F]{6})?$")]


class ShiftType(Frozen):
    """A kind of shift. It belongs to the day on which it starts."""

    id: Id
    name: Name = ""
    code: Annotated[Name, Field(max_length=8, description="Shown in the grid; else the id.")] = ""
    start: Time | None = None
    end: Time | None = None
    minutes: DayMinutes | None = Field(None, description="Paid time; else from start to end.")
    night: bool | None = Field(None, description="Else true if it runs past midnight.")
    colour: Colour = ""
    assignable: bool = Field(True, description="If false, worked only where it is a must.")

    @model_validator(mode="after")
    def _has_a_length(self) -> Self:
        if (self.start is None) != (self.end is None):
            raise ValueError("give both a start and an end, or neither")
        if self.start is None and self.minutes is None:
            raise ValueError("give a start and an end, or the minutes")
        return self

    @property
    def label(self) -> str:
        return self.name or self.id

    @property
    def span(self) -> tuple[int, int] | None:
        """Start and end in minutes from the midnight before it, if it has times."""
        return None if self.start is None or self.end is None else span(self.start, self.end)

    @property
    def paid_minutes(self) -> int:
        if self.minutes is not None:
            return self.minutes
        first, last = self.span or (0, 0)
        return last - first

    @property
    def crosses_midnight(self) -> bool:
        return self.span is not None and self.span[1] > MINUTES_A_DAY

    @property
    def is_night(self) -> bool:
        return self.crosses_midnight if self.night is None else self.night


def most_overlapped(shifts: Iterable[ShiftType], start: dt.time, end: dt.time) -> list[ShiftType]:
    """The shift type that some unusual hours count as, or all of those that tie."""
    first, last = span(start, end)
    overlaps = {
        shift: max(
            min(last + shift_by, shift.span[1]) - max(first + shift_by, shift.span[0])
            for shift_by in (0, MINUTES_A_DAY)  # the small hours are part of a night
        )
        for shift in shifts
        if shift.span and shift.assignable
    }
    most = max(overlaps.values(), default=0)
    return [shift for shift, overlap in overlaps.items() if overlap == most]


class Weekend(Frozen):
    days: tuple[Weekday, ...] = Field(("sat", "sun"), min_length=1, max_length=4)
    night_before: bool = Field(False, description="Whether Friday night makes a worked weekend.")

    @model_validator(mode="after")
    def _days_follow_each_other(self) -> Self:
        numbers = [WEEKDAYS.index(day) for day in self.days]
        if any((today + 1) % 7 != tomorrow for today, tomorrow in pairwise(numbers)):
            raise ValueError("the days of a weekend must follow each other, first to last")
        return self
