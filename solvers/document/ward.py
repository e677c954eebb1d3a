"""The ward document: one ward for one period, history included."""

import datetime as dt
from typing import Literal, Self

from pydantic import Field, ValidationError, model_validator

from solvers import limits
from solvers.document.demand import Demand
from solvers.document.fields import Date, Frozen, Id, Name, Weekday
from solvers.document.references import broken_references
from solvers.document.requests import Pin, Request
from solvers.document.shifts import ShiftType, Weekend
from solvers.document.staff import Contract, Nurse, Qualification
from solvers.document.validation import faults_of
from solvers.errors import InputError
from solvers.rules import AnyRule


class Options(Frozen):
    """The ward's own conventions."""

    first_weekday: Weekday = "mon"
    weekend: Weekend = Weekend()
    forgive_requested: bool = Field(
        False, description="A soft rule costs nothing where she asked for what breaks it."
    )
    day_off_is_no_refusal: bool = Field(
        False, description="A day off in place of a requested shift counts as granted."
    )
    min_granted: float | None = Field(
        None, ge=0, le=1, description="The share of requests that a candidate should grant."
    )


class WardDocument(Frozen):
    """The native file, the body of an import, and the snapshot that a run stores."""

    format: Literal["wardrota"] = "wardrota"
    version: Literal[1] = 1
    name: Name = ""
    start: Date
    days: int = Field(ge=1, le=limits.DAYS)
    options: Options = Options()
    holidays: tuple[Date, ...] = Field((), max_length=limits.DAYS + limits.HISTORY_DAYS)
    shift_types: tuple[ShiftType, ...] = Field(max_length=limits.SHIFT_TYPES)
    grades: tuple[Qualification, ...] = Field((), description="From the highest to the lowest.")
    skills: tuple[Qualification, ...] = ()
    contracts: tuple[Contract, ...] = ()
    nurses: tuple[Nurse, ...] = Field(max_length=limits.NURSES)
    rules: tuple[AnyRule, ...] = Field((), max_length=limits.RULES)
    demand: tuple[Demand, ...] = Field((), max_length=limits.DEMAND_LINES)
    requests: tuple[Request, ...] = Field((), max_length=limits.REQUESTS)
    pins: tuple[Pin, ...] = Field((), max_length=limits.NURSES * limits.DAYS)
    baseline: dict[Id, tuple[Id | None, ...]] | None = Field(
        None, description="The roster that the `changes` objective counts from."
    )

    @model_validator(mode="before")
    @classmethod
    def _is_within_limits(cls, data: object) -> object:
        """Pydantic would validate every entry up to the limit before it refused the list."""
        for name, value in data.items() if isinstance(data, dict) else ():
            marks = cls.model_fields[name].metadata if name in cls.model_fields else ()
            for most in (mark.max_length for mark in marks if hasattr(mark, "max_length")):
                if isinstance(value, list) and most and len(value) > most:
                    raise InputError(name, f"the limit is {most:,} entries")
        return data

    @model_validator(mode="after")
    def _names_only_what_it_defines(self) -> Self:
        if faults := list(broken_references(self)):
            raise InputError.of(faults)
        return self

    @classmethod
    def parse(cls, data: object) -> "WardDocument":
        """Validate decoded JSON, or a mapping of parts. Raises InputError with every fault."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise InputError.of(faults_of(error)) from None

    def dump(self) -> dict[str, object]:
        """The document as JSON values, without the fields that hold their defaults."""
        body = self.model_dump(mode="json", exclude_defaults=True)
        return {"format": self.format, "version": self.version, **body}

    def replace(self, **parts: object) -> "WardDocument":
        """A validated copy with some parts changed."""
        return self.parse({**dict(self), **parts})

    def date(self, day: int) -> dt.date:
        """The date of a day. Day 0 is the first of the period, and history is negative."""
        return self.start + dt.timedelta(day)

    def day(self, date: dt.date) -> int:
        return (date - self.start).days

    @property
    def dates(self) -> list[dt.date]:
        return [self.date(day) for day in range(self.days)]
