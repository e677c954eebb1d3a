"""What nurses ask for, and the cells that are settled before a search."""

import datetime as dt
from typing import Literal, Self

from pydantic import Field, model_validator

from solvers.document.fields import (
    Date,
    DayMinutes,
    Frozen,
    Id,
    Name,
    Note,
    Time,
    Weekday,
    Weight,
    require_order,
    weekday_of,
)

RequestKind = Literal["day_off", "day_on", "shift", "not_shift", "hours", "leave", "duty"]
Priority = Literal["must", "high", "normal", "low"]

PRIORITY_WEIGHTS = {"high": 30, "normal": 10, "low": 3}


class Request(Frozen):
    """A wish for one date, or a standing wish for a weekday, which a dated one replaces.

    `hours` asks for unusual times, and counts as the shift type that overlaps them most. `leave`
    and `duty` (a study day, a clinic) are not wishes: they fix the day and credit hours. Leave
    begins at midnight, unless a `start` lets her finish the night before.
    """

    nurse: Id
    kind: RequestKind
    date: Date | None = None
    weekday: Weekday | None = None
    first_day: Date | None = Field(None, description="When a standing request begins.")
    last_day: Date | None = None
    shifts: tuple[Id, ...] = Field((), description="For `shift`, any of these will do.")
    priority: Priority | Weight = Field("normal", description="A word, or an exact weight.")
    start: Time | None = None
    end: Time | None = None
    minutes: DayMinutes | None = Field(None, description="Credit for leave or a duty.")
    label: Name = Field("", description="The kind of leave or duty.")
    note: Note = ""

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        if (self.date is None) == (self.weekday is None):
            raise ValueError("give either a date or a weekday")
        if self.date and (self.first_day or self.last_day):
            raise ValueError("only a standing request has a first and a last day")
        require_order(self.first_day, self.last_day)
        if bool(self.shifts) != (self.kind in ("shift", "not_shift")):
            need = "takes no" if self.shifts else "needs"
            raise ValueError(f"a request of the kind '{self.kind}' {need} shifts")
        if self.kind in ("hours", "duty") and (self.start is None or self.end is None):
            raise ValueError(f"a request of the kind '{self.kind}' needs a start and an end")
        return self

    def stands_on(self, date: dt.date) -> bool:
        """Whether this is a standing request that holds on a date."""
        in_force = (self.first_day or date) <= date <= (self.last_day or date)
        return in_force and weekday_of(date) == self.weekday

    @property
    def fixes_the_day(self) -> bool:
        return self.kind in ("leave", "duty")

    @property
    def weight(self) -> int | None:
        """The cost of refusing it, or None if it must be granted."""
        if isinstance(self.priority, int):
            return self.priority
        return PRIORITY_WEIGHTS.get(self.priority)


class Pin(Frozen):
    """A cell that a search must leave as it is."""

    nurse: Id
    date: Date
    shift: Id | None
