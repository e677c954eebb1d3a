"""Weekends, by the ward's own definition."""

from itertools import combinations
from typing import TYPE_CHECKING, Literal

from solvers.primitives import FREE, OFF, Finding
from solvers.rules.base import Lowered, Rule
from solvers.rules.blanks import Number
from solvers.words import _, ngettext

if TYPE_CHECKING:
    from solvers.document.ward import WardDocument
    from solvers.lowering.scope import Scope


class CompleteWeekends(Rule):
    kind: Literal["complete_weekends"] = "complete_weekends"
    topic = _("Weekends")
    template = _("Work the whole weekend or none of it")

    def lower(self, scope: "Scope") -> Lowered:
        on, off = scope.working, frozenset({OFF})  # half a weekend of leave is not a split
        days = scope.almanac.weekend_days
        starts = frozenset(day for day in days if day + 1 in days)
        yield scope.forbid(scope.pattern(on, off, on=starts), scope.pattern(off, on, on=starts))

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        return _("works only part of a weekend")


class SameWeekendShift(Rule):
    kind: Literal["same_weekend_shift"] = "same_weekend_shift"
    topic = _("Weekends")
    template = _("The same shift on each worked day of a weekend")

    def lower(self, scope: "Scope") -> Lowered:
        saturdays = scope.almanac.weekends
        yield scope.forbid(
            *(
                scope.pattern(
                    frozenset({value}),
                    *[FREE] * (later - earlier - 1),
                    scope.any_shift - {value},
                    on=frozenset(day + earlier for day in saturdays),
                )
                for earlier, later in combinations(range(scope.almanac.weekend_length), 2)
                for value in sorted(scope.any_shift)
            )
        )

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        text = _("works {first} and {then} in one weekend")
        return text.format(first=found.shifts[0], then=found.shifts[-1])


class _WeekendCountRule(Rule):
    topic = _("Weekends")
    count: Number

    def in_any(self, scope: "Scope", weeks: int) -> Lowered:
        """Holds her to `count` worked weekends in each stretch of so many."""
        weekends = scope.weekends
        for last in range(min(weeks, len(weekends)), len(weekends) + 1):
            stretch = weekends[max(last - weeks, 0) : last]
            if len(stretch) > self.count and stretch[-1] + scope.almanac.weekend_length > 0:
                yield scope.count(*scope.worked_weekends(stretch), maximum=self.count)

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        return ngettext("works {} weekend", "works {} weekends", found.total).format(found.total)


class MaxWeekends(_WeekendCountRule):
    kind: Literal["max_weekends"] = "max_weekends"
    template = _("At most {count} {count:weekend|weekends} in the period")

    def lower(self, scope: "Scope") -> Lowered:
        weekends = [day for day in scope.weekends if day + scope.almanac.weekend_length > 0]
        yield scope.count(*scope.worked_weekends(weekends), maximum=self.count)


class MaxWeekendsInFour(_WeekendCountRule):
    kind: Literal["max_weekends_in_four"] = "max_weekends_in_four"
    template = _("At most {count} {count:weekend|weekends} in any four weeks")

    def lower(self, scope: "Scope") -> Lowered:
        return self.in_any(scope, 4)


class MaxWeekendsInARow(_WeekendCountRule):
    kind: Literal["max_weekends_in_a_row"] = "max_weekends_in_a_row"
    template = _("At most {count} {count:weekend|weekends} in a row")

    def lower(self, scope: "Scope") -> Lowered:
        return self.in_any(scope, self.count + 1)


class NoNightBeforeFreeWeekend(Rule):
    kind: Literal["no_night_before_free_weekend"] = "no_night_before_free_weekend"
    topic = _("Weekends")
    template = _("No night before a free weekend")

    def lower(self, scope: "Scope") -> Lowered:
        fridays = frozenset(day - 1 for day in scope.almanac.weekends)
        weekend = [FREE] * scope.almanac.weekend_length
        yield scope.forbid(scope.pattern(scope.nights, *weekend, on=fridays))

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        return _("works a night before a free weekend")
