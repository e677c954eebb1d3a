"""One rule as it applies to one nurse, with the vocabulary that rules lower themselves in."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from solvers.lowering.diary import Diary
from solvers.lowering.shares import Shares
from solvers.primitives import DUTY, FREE, Cell, Count, Days, Pattern, Source, Values
from solvers.rules.base import Rule

_HOUR = 60


class Window(NamedTuple):
    """The days that an amount is counted over. Bounds are pro rata where they are not all hers."""

    days: Days
    seen: int  # how many days of the window the roster and the rule's dates cover
    length: int

    @property
    def is_whole(self) -> bool:
        return len(self.days) == self.length

    def least(self, amount: int, step: int = 1) -> int:
        return amount if self.is_whole else amount * len(self.days) // self.length // step * step

    def most(self, amount: int, step: int = 1) -> int:
        """A week that the period cuts short keeps its whole maximum."""
        return min(amount, math.ceil(amount * len(self.days) / self.seen / step) * step)


class Scope:
    """Made once for each nurse, and pointed at each of her rules in turn."""

    source: Source
    dates: range  # the known days inside the rule's dates
    held: Days  # those of them on which she is employed, on the rule's contract if it names one

    def __init__(self, diary: Diary, shares: Shares) -> None:
        self.diary, self.shares = diary, shares
        self.ward, self.almanac, self.nurse = diary.ward, diary.almanac, diary.nurse
        shifts = dict(enumerate(self.ward.shift_types, 1))
        self._numbers = {shift.id: value for value, shift in shifts.items()}
        self._minutes = {value: shift.paid_minutes for value, shift in shifts.items()}
        self._held: dict[tuple[range, str | None], Days] = {}
        self.any_shift: Values = frozenset(shifts)
        self.working: Values = self.any_shift | {DUTY}
        self.anything: Values = self.working | FREE
        self.nights: Values = frozenset(v for v, shift in shifts.items() if shift.is_night)
        self.spans = {value: shift.span for value, shift in shifts.items() if shift.span}
        self.longest_shift = max([1, *self._minutes.values()])

    def enter(self, rule: Rule, source: Source) -> bool:
        """Turn to a rule, and say whether it holds for her on any day of the period."""
        known = self.diary.known
        first = self.ward.day(rule.first_day) if rule.first_day else known.start
        last = self.ward.day(rule.last_day) if rule.last_day else known.stop
        self.source, self.dates = source, range(max(first, known.start), min(last + 1, known.stop))
        key = self.dates, rule.contract
        if key not in self._held:
            days = self.diary.contracts
            if rule.contract:
                days = {day: hers for day, hers in days.items() if hers == rule.contract}
            self._held[key] = _among(frozenset(days), self.dates)
        self.held = self._held[key]
        return not self.held.isdisjoint(self.almanac.period)

    def values(self, shifts: Iterable[str]) -> Values:
        """The values of some shift types. Naming none means any work, other duties included."""
        return frozenset(self._numbers[shift] for shift in shifts) or self.working

    def pattern(
        self,
        *steps: Values,
        on: Days | None = None,
        weight: int = 1,
        context: tuple[int, int] = (0, 0),
    ) -> Pattern:
        """A pattern that lies inside the rule's dates, and ends on a day when the rule holds."""
        starts = _starts(self.dates, self.held, len(steps), context[1])
        return Pattern(steps, starts if on is None else starts & on, weight, context)

    @staticmethod
    def each_day(values: Values, days: Days, weight: int = 1) -> Pattern:
        return Pattern((values,), days, weight)

    def cells(self, days: Iterable[int], values: Values) -> Iterator[Cell]:
        for day in days:
            if values and day >= 0 and day in self.held and day not in self.diary.fixed:
                yield Cell(self.source, day, values)

    def count(
        self,
        *patterns: Pattern,
        minimum: int = 0,
        maximum: int | None = None,
        squared: bool = False,
        step: int = 1,
    ) -> Count:
        possible = tuple(pattern for pattern in patterns if pattern.starts and all(pattern.steps))
        return Count(self.source, possible, minimum, maximum, step, squared)

    def forbid(self, *patterns: Pattern) -> Count:
        return self.count(*patterns, maximum=0)

    def minutes(
        self, days: Days, minimum: int = 0, maximum: int | None = None, step: int = _HOUR
    ) -> Count:
        """Her paid time, with leave and duties credited. Each started step costs one."""
        by_length: dict[int, set[int]] = defaultdict(set)
        for value, minutes in self._minutes.items():
            by_length[minutes].add(value)
        worked = (self.each_day(frozenset(v), days, m) for m, v in by_length.items() if m)
        credit = sum(minutes for day, minutes in self.diary.credit.items() if day in days)
        return Count(self.source, tuple(worked), minimum, maximum, unit=step, credit=credit)

    def windows(self, per: str | int) -> Iterator[Window]:
        for block in self._blocks(per):
            seen = range(max(block.start, self.dates.start), min(block.stop, self.dates.stop))
            days = _among(self.held, seen)
            if not days.isdisjoint(self.almanac.period):
                yield Window(days, len(seen), len(block))

    def _blocks(self, per: str | int) -> Iterable[range]:
        if per == "period":
            return [range(max(self.dates.start, 0), self.dates.stop)]
        if isinstance(per, str):
            return self.almanac.blocks(per)
        first = max(self.dates.start, 1 - per)
        return (
            range(day, day + per) for day in range(first, max(self.dates.stop - per, first) + 1)
        )

    @property
    def weekends(self) -> list[int]:
        """The first days of the weekends that the rule holds on."""
        length = self.almanac.weekend_length
        return [d for d in self.almanac.weekends if not self.held.isdisjoint(range(d, d + length))]

    def worked_weekends(self, weekends: Sequence[int]) -> list[Pattern]:
        """Patterns of which exactly one matches on each of these weekends that she works."""
        ways = [(self.working, offset) for offset in range(self.almanac.weekend_length)]
        if self.ward.options.weekend.night_before:
            ways.insert(0, (self.nights, -1))
        starts: dict[tuple[Values, ...], set[int]] = defaultdict(set)
        for weekend in weekends:
            known = [(work, weekend + at) for work, at in ways if weekend + at in self.dates]
            for nth, (work, _day) in enumerate(known):
                not_yet = (self.anything - earlier for earlier, _day in known[:nth])
                starts[*not_yet, work].add(known[0][1])
        return [Pattern(steps, frozenset(days)) for steps, days in starts.items()]


# Most nurses have the same days, so a large ward shares a handful of these sets.
@lru_cache(maxsize=1024)
def _starts(dates: range, held: Days, length: int, trailing: int) -> Days:
    fitting = range(max(dates.start, 1 - length), dates.stop - length + 1)
    return frozenset(day for day in fitting if day + length - 1 - trailing in held)


@lru_cache(maxsize=1024)
def _among(held: Days, days: range) -> Days:
    return held.intersection(days)
