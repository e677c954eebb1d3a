"""Wards where a week is worked on days or on nights, and a week of nights has fewer shifts."""

import math
from typing import TYPE_CHECKING, Literal

from solvers import words
from solvers.primitives import DUTY, FREE, Finding
from solvers.rules.base import Lowered, Rule
from solvers.rules.blanks import DaysOfAWeek
from solvers.words import _

if TYPE_CHECKING:
    from solvers.document.ward import WardDocument
    from solvers.lowering.scope import Scope

_WEEK = 7


class DaysOrNights(Rule):
    """Costs one for each change between days and nights inside a week. A duty is neither."""

    kind: Literal["days_or_nights"] = "days_or_nights"
    topic = _("Runs")
    template = _("Work days or nights in a week, not both")

    def lower(self, scope: "Scope") -> Lowered:
        days, nights = scope.any_shift - scope.nights, scope.nights
        weeks = list(scope.almanac.blocks("week"))
        yield scope.forbid(
            *(
                scope.pattern(
                    first,
                    *[FREE | {DUTY}] * gap,
                    then,
                    on=frozenset(day for week in weeks for day in week[: -gap - 1]),
                )
                for first, then in ((days, nights), (nights, days))
                for gap in range(_WEEK - 1)
            )
        )

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        text = _("works {first} and {then} in one week")
        return text.format(first=found.shifts[0], then=found.shifts[-1])


class WeeklyShifts(Rule):
    """Each shift is its part of a full week, so that a mixed week can be weighed too."""

    kind: Literal["weekly_shifts"] = "weekly_shifts"
    topic = _("Amounts")
    template = _("Work {days} day {days:shift|shifts} or {nights} {nights:night|nights} a week")
    days: DaysOfAWeek
    nights: DaysOfAWeek

    @property
    def _full_week(self) -> int:
        return math.lcm(self.days, self.nights)

    def lower(self, scope: "Scope") -> Lowered:
        full = self._full_week
        day, night = full // self.days, full // self.nights
        for window in scope.windows("week"):
            available = len(window.days - scope.diary.leave)
            # Part of a week asks for the fewer of its whole days or its whole nights.
            least = min(full * available // _WEEK // part * part for part in (day, night))
            yield scope.count(
                scope.each_day(scope.working - scope.nights, window.days, day),
                scope.each_day(scope.nights, window.days, night),
                minimum=least,
                maximum=full,
                step=max(day, night),
            )

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        share = words.number(round(100 * found.total / self._full_week))
        return _("works {share}% of a full week").format(share=share)
