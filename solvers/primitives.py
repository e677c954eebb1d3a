"""The four primitives that every rule lowers to. Engines know nothing else.

A nurse has one value a day: OFF, or a shift type's number, counted from 1. Day 0 is the first of
the period, and her history has negative days.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from solvers.document.demand import CoverWeights
from solvers.document.requests import Request

OFF = 0
# On a fixed day, patterns see one of these in place of OFF. No search ever assigns them.
LEAVE = -1  # also the days before she joins and after she leaves
DUTY = -2

# A rule with this weight is hard in all but name.
HEAVY = 1_000

Values = frozenset[int]
Days = frozenset[int]

FREE: Values = frozenset({OFF, LEAVE})


class Finding(NamedTuple):
    """What the checker saw, for a rule to put into words."""

    total: int
    values: tuple[int, ...]
    shifts: tuple[str, ...]  # the names of the values


@dataclass(frozen=True, eq=False)
class Source:
    """The rule, request or pin that a primitive came from."""

    id: str
    kind: str
    text: str
    objective: str
    weight: int | None  # None if it is hard
    say: Callable[[Finding], str]  # what the nurse does, such as "works 7 days in a row"
    request: Request | None = None


class Cell(NamedTuple):
    """A cost, or a ban, on her having one of `values` on `day`."""

    source: Source
    day: int
    values: Values


class Pattern(NamedTuple):
    """Matches where her row, from one of `starts` on, has a value of each step in turn."""

    steps: tuple[Values, ...]
    starts: Days
    weight: int = 1
    context: tuple[int, int] = (0, 0)  # steps at each end that only frame the match


class Count(NamedTuple):
    """Holds `credit` plus the weighted matches of some patterns between two bounds."""

    source: Source
    patterns: tuple[Pattern, ...]
    minimum: int = 0
    maximum: int | None = None
    unit: int = 1  # the excess is charged by the started unit
    squared: bool = False
    credit: int = 0

    @property
    def forbids(self) -> bool:
        """Whether each match is a violation of its own, whatever the others are."""
        plain = self.unit == 1 and not self.squared and not self.credit
        return plain and self.minimum == 0 and self.maximum == 0

    def excess(self, total: int) -> int:
        above = 0 if self.maximum is None else total - self.maximum
        units = -(-max(above, self.minimum - total, 0) // self.unit)
        return units * units if self.squared else units


class Cover(NamedTuple):
    """How many of `nurses` (by index) should have one of `values` on `day`."""

    source: Source
    day: int
    values: Values
    nurses: frozenset[int]
    minimum: int
    preferred: int | None
    maximum: int | None
    weights: CoverWeights
    shifts: str  # "Night"
    qualification: str  # "Eye trained", or "" where everyone counts

    @property
    def wanted(self) -> int:
        """The level below which the shift is called short."""
        return self.minimum or self.preferred or 0

    def cost(self, on_duty: int) -> int:
        cost = self.weights.below_minimum * max(self.minimum - on_duty, 0)
        if self.preferred is not None:
            cost += self.weights.below_preferred * max(self.preferred - on_duty, 0)
            cost += self.weights.above_preferred * max(on_duty - self.preferred, 0)
        if self.maximum is not None:
            cost += self.weights.above_maximum * max(on_duty - self.maximum, 0)
        return cost


class Pair(NamedTuple):
    """Holds on each of `days` on which `nurse` has one of `values`.

    Then `other` should have one of `others_values` if they are to be `together`, and else not.
    """

    source: Source
    nurse: int
    other: int
    days: Days
    values: Values
    others_values: Values
    together: bool

    def is_broken(self, value: int, others_value: int) -> bool:
        return value in self.values and (others_value in self.others_values) != self.together
