"""Runs of working days, days off and shifts of a type.

A run that reaches the end of the period, or the start of what is known, may go on beyond it, so
it is never too short.
"""

from typing import TYPE_CHECKING, Literal

from solvers import words
from solvers.primitives import FREE, OFF, Count, Finding, Pattern, Values
from solvers.rules.base import Lowered, Rule
from solvers.rules.blanks import RunLength, RunLengths, Shifts, SomeShifts
from solvers.words import _

if TYPE_CHECKING:
    from solvers.document.ward import WardDocument
    from solvers.lowering.scope import Scope


def no_longer_than(scope: "Scope", values: Values, days: int) -> Count:
    """Costs one for each day too many."""
    return scope.forbid(scope.pattern(*[values] * (days + 1)))


def no_shorter_than(scope: "Scope", values: Values, days: int) -> Count:
    """Costs one for each day too few."""
    return scope.forbid(*(run_of(scope, values, n, weight=days - n) for n in range(1, days)))


def run_of(scope: "Scope", values: Values, days: int, weight: int = 1) -> Pattern:
    other = scope.anything - values
    return scope.pattern(other, *[values] * days, other, weight=weight, context=(1, 1))


class _DaysOnRule(Rule):
    topic = _("Runs")
    days: RunLength

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        return _("works a run of {days}").format(days=words.days(len(found.values)))


class MaxDaysOn(_DaysOnRule):
    kind: Literal["max_days_on"] = "max_days_on"
    template = _("At most {days} working {days:day|days} in a row")

    def lower(self, scope: "Scope") -> Lowered:
        yield no_longer_than(scope, scope.working, self.days)


class MinDaysOn(_DaysOnRule):
    kind: Literal["min_days_on"] = "min_days_on"
    template = _("At least {days} working {days:day|days} in a row")

    def lower(self, scope: "Scope") -> Lowered:
        yield no_shorter_than(scope, scope.working, self.days)


class _DaysOffRule(Rule):
    topic = _("Runs")
    days: RunLength

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        return _("has a break of {days}").format(days=words.days(len(found.values)))


class MaxDaysOff(_DaysOffRule):
    kind: Literal["max_days_off"] = "max_days_off"
    template = _("At most {days} {days:day|days} off in a row")

    def lower(self, scope: "Scope") -> Lowered:
        yield no_longer_than(scope, frozenset({OFF}), self.days)  # leave may be as long as it likes


class MinDaysOff(_DaysOffRule):
    kind: Literal["min_days_off"] = "min_days_off"
    template = _("At least {days} {days:day|days} off in a row")

    def lower(self, scope: "Scope") -> Lowered:
        yield no_shorter_than(scope, FREE, self.days)


class _ShiftRunRule(Rule):
    topic = _("Runs")

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        shifts = words.shifts(len(found.values), self.filled("shifts", ward))
        return _("works a run of {shifts}").format(shifts=shifts)


class MaxShiftRun(_ShiftRunRule):
    kind: Literal["max_shift_run"] = "max_shift_run"
    template = _("At most {days} {shifts} {days:shift|shifts} in a row")
    days: RunLength
    shifts: SomeShifts

    def lower(self, scope: "Scope") -> Lowered:
        yield no_longer_than(scope, scope.values(self.shifts), self.days)


class MinShiftRun(_ShiftRunRule):
    kind: Literal["min_shift_run"] = "min_shift_run"
    template = _("At least {days} {shifts} {days:shift|shifts} in a row")
    days: RunLength
    shifts: SomeShifts

    def lower(self, scope: "Scope") -> Lowered:
        yield no_shorter_than(scope, scope.values(self.shifts), self.days)


class AllowedRunLengths(_ShiftRunRule):
    kind: Literal["run_lengths"] = "run_lengths"
    template = _("Work {shifts} shifts in runs of {lengths}")
    shifts: Shifts = ()
    lengths: RunLengths

    def lower(self, scope: "Scope") -> Lowered:
        values, longest = scope.values(self.shifts), max(self.lengths)
        wrong = (n for n in range(1, longest) if n not in self.lengths)
        yield scope.forbid(*(run_of(scope, values, n) for n in wrong))
        yield no_longer_than(scope, values, longest)


class NoLoneNight(Rule):
    kind: Literal["no_lone_night"] = "no_lone_night"
    topic = _("Runs")
    template = _("No lone night")

    def lower(self, scope: "Scope") -> Lowered:
        yield no_shorter_than(scope, scope.nights, 2)

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        return _("works a lone night")
