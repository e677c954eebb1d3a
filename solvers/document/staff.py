"""Nurses, with their qualifications, contracts and past."""

import datetime as dt
from typing import Self

from pydantic import Field, model_validator

from solvers import limits
from solvers.document.fields import Date, Frozen, Id, Name, Tally, require_order


class Qualification(Frozen):
    """A grade or a skill."""

    id: Id
    name: Name = ""

    @property
    def label(self) -> str:
        return self.name or self.id


class Contract(Frozen):
    id: Id
    name: Name = ""
    hours_per_week: float | None = Field(None, ge=0, le=168)

    @property
    def label(self) -> str:
        return self.name or self.id


class ContractChange(Frozen):
    date: Date = Field(description="The first day on the new contract.")
    contract: Id


class History(Frozen):
    """What earlier rosters gave a nurse: her last days, and totals for the fair shares."""

    shifts: tuple[Id | None, ...] = Field(
        (), max_length=limits.HISTORY_DAYS, description="Ends on the day before the period."
    )
    days: Tally = Field(0, description="How many days the totals below cover.")
    nights: Tally = 0
    weekends: Tally = 0
    requests: Tally = 0
    refusals: Tally = 0


class Nurse(Frozen):
    id: Id
    name: Name = ""
    grade: Id | None = None
    skills: tuple[Id, ...] = ()
    secondary_skills: tuple[Id, ...] = ()
    contract: Id | None = None
    contract_changes: tuple[ContractChange, ...] = ()
    first_day: Date | None = Field(None, description="The day she joins the ward.")
    last_day: Date | None = Field(None, description="Her last day on the ward.")
    history: History = History()

    @model_validator(mode="after")
    def _joins_before_she_leaves(self) -> Self:
        require_order(self.first_day, self.last_day)
        return self

    @property
    def label(self) -> str:
        return self.name or self.id

    def employed_on(self, date: dt.date) -> bool:
        return (self.first_day or date) <= date <= (self.last_day or date)

    def contract_on(self, date: dt.date) -> str | None:
        made = [change for change in self.contract_changes if change.date <= date]
        return max(made, key=lambda change: change.date).contract if made else self.contract
