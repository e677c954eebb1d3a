"""How many nurses a shift needs."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from solvers import limits
from solvers.document.fields import Date, Frozen, Id, Weekday, Weight

Heads = Annotated[int, Field(ge=0, le=limits.NURSES)]


class CoverWeights(Frozen):
    """The cost of each nurse too few or too many. The costs that apply are added up."""

    below_minimum: Weight = 100
    below_preferred: Weight = 10
    above_preferred: Weight = 0
    above_maximum: Weight = 30


class Demand(Frozen):
    """One line of demand. A nurse counts toward every line that she qualifies for.

    A line with a date replaces, on that date, the weekday lines for the same shifts, grade and
    skill. A line with neither a date nor weekdays holds every day.
    """

    shifts: tuple[Id, ...] = Field(min_length=1, description="A nurse on any of them counts.")
    grade: Id | None = Field(None, description="Only this grade counts, or a higher one.")
    exact_grade: bool = Field(False, description="If true, a higher grade does not stand in.")
    skill: Id | None = None
    weekdays: tuple[Weekday, ...] = ()
    date: Date | None = None
    minimum: Heads = 0
    preferred: Heads | None = None
    maximum: Heads | None = None
    weights: CoverWeights = CoverWeights()

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.date and self.weekdays:
            raise ValueError("give weekdays or a date, not both")
        levels = [n for n in (self.minimum, self.preferred, self.maximum) if n is not None]
        if levels != sorted(levels):
            raise ValueError("the minimum, preferred and maximum must be in rising order")
        return self

    @property
    def subject(self) -> tuple[frozenset[str], str | None, bool, str | None]:
        """Who is counted. Lines with the same subject are one row of the demand table."""
        return frozenset(self.shifts), self.grade, self.exact_grade, self.skill
