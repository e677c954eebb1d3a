"""What may follow what: successions, hours of rest, and recovery from nights."""

from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field

from solvers import words
from solvers.document.fields import MINUTES_A_DAY
from solvers.primitives import FREE, Cell, Finding, Pattern, Values
from solvers.rules.base import Lowered, Rule
from solvers.rules.blanks import Hours, RunLength, Shifts
from solvers.words import _

if TYPE_CHECKING:
    from solvers.document.ward import WardDocument
    from solvers.lowering.scope import Scope

_MOST_REST_HOURS = 72


class Succession(Rule):
    """Forbidden if it is a must, and otherwise unwanted."""

    kind: Literal["succession"] = "succession"
    topic = _("Rest")
    template = _("No {then} shift on the day after any {first} shift")
    first: Shifts
    then: Shifts

    def lower(self, scope: "Scope") -> Lowered:
        yield scope.forbid(scope.pattern(scope.values(self.first), scope.values(self.then)))

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        return _("works {shifts}").format(shifts=_(", then ").join(found.shifts))


class MinRest(Rule):
    """From the end of one shift or duty to the start of the next, by the clock on the wall."""

    kind: Literal["min_rest"] = "min_rest"
    topic = _("Rest")
    template = _("At least {hours} {hours:hour|hours} of rest between shifts")
    hours: Annotated[Hours, Field(le=_MOST_REST_HOURS)]

    def lower(self, scope: "Scope") -> Lowered:
        rest = round(self.hours * 60)
        # A shift can end late on the day after it began.
        for apart in range(1, rest // MINUTES_A_DAY + 3):
            yield scope.forbid(*self._between_shifts(scope, rest, apart))
            yield from self._around_duties(scope, rest, apart)

    @staticmethod
    def _between_shifts(scope: "Scope", rest: int, apart: int) -> Iterator[Pattern]:
        too_soon_after: dict[Values, set[int]] = defaultdict(set)
        for value, (_start, end) in scope.spans.items():
            earliest = end + rest - apart * MINUTES_A_DAY
            too_soon = frozenset(v for v, (start, _end) in scope.spans.items() if start < earliest)
            too_soon_after[too_soon].add(value)
        for too_soon, values in too_soon_after.items():
            yield scope.pattern(frozenset(values), *[FREE] * (apart - 1), too_soon)

    @staticmethod
    def _around_duties(scope: "Scope", rest: int, apart: int) -> Iterator[Cell]:
        gap = apart * MINUTES_A_DAY - rest
        for day, (starts, ends) in scope.diary.duties.items():
            before = frozenset(v for v, (_start, end) in scope.spans.items() if end > starts + gap)
            after = frozenset(v for v, (start, _end) in scope.spans.items() if start + gap < ends)
            yield from scope.cells([day - apart], before)
            yield from scope.cells([day + apart], after)

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        if len(found.values) == 1:
            return _("works {shift} too close to another duty").format(shift=found.shifts[0])
        text = _("has too little rest between {first} and {then}")
        return text.format(first=found.shifts[0], then=found.shifts[-1])


class DaysOffAfterNights(Rule):
    kind: Literal["days_off_after_nights"] = "days_off_after_nights"
    topic = _("Rest")
    template = _("At least {days} {days:day|days} off after a run of nights")
    days: RunLength

    def lower(self, scope: "Scope") -> Lowered:
        night, working = scope.nights, scope.working
        yield scope.forbid(
            scope.pattern(night, working - night, weight=self.days),
            *(
                scope.pattern(night, *[FREE] * off, working, weight=self.days - off)
                for off in range(1, self.days)
            ),
        )

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        if len(found.values) == 2:
            return _("works {shift} straight after a night").format(shift=found.shifts[1])
        return _("has only {days} off after nights").format(days=words.days(len(found.values) - 2))


class DaysBetweenNights(Rule):
    kind: Literal["days_between_nights"] = "days_between_nights"
    topic = _("Rest")
    template = _("At least {days} {days:day|days} between two runs of nights")
    days: RunLength

    def lower(self, scope: "Scope") -> Lowered:
        night, other = scope.nights, scope.anything - scope.nights
        yield scope.forbid(
            *(
                scope.pattern(night, *[other] * gap, night, weight=self.days - gap)
                for gap in range(1, self.days)
            )
        )

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        gap = words.days(len(found.values) - 2)
        return _("has only {days} between two runs of nights").format(days=gap)
