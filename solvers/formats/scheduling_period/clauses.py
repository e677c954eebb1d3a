"""The terms in which each element of a contract is turned into rules."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from solvers import limits
from solvers.document.fields import MINUTES_A_DAY
from solvers.formats.scheduling_period.nodes import Node
from solvers.formats.scheduling_period.setting import OFF, Choice, Part, Setting
from solvers.formats.scheduling_period.staff import Past

# As a rule's step, more than any excess can be, so that the excess costs the weight just once.
ONCE = limits.DAYS * MINUTES_A_DAY

LONGEST_RUN = limits.PATTERN_DAYS - 2


class Person(NamedTuple):
    """All that makes a contract's rules differ between two nurses who hold it."""

    holidays: frozenset[int] = frozenset()
    past: Past = Past()
    secondary_skills: frozenset[str] = frozenset()


class Match(NamedTuple):
    """Some days in a row: from one day of the period, from a weekday, or from any day."""

    steps: tuple[Choice, ...]
    start: int | str | None = None
    points: int = 1


class Reading(NamedTuple):
    """What an element means for one nurse.

    The format's rules are mostly our named ones, but for how they treat the ends of the period,
    the past and holidays. So the plain rules are kept, and carry the ward into later periods, and
    the differences are rules that hold in the file's period alone.
    """

    plain: Sequence[Part]  # the same for everyone on the contract
    besides: Sequence[Part] = ()  # in this period, on top of the plain rules
    instead: Sequence[Part] | None = None  # in this period, in place of them
    sees_history: bool = False


@dataclass(frozen=True)
class Clause:
    """One element of a contract, as it applies to one nurse."""

    setting: Setting
    contract: Node
    node: Node
    weight: int
    person: Person

    def rule(self, kind: str, **fields: object) -> Part:
        return {"kind": kind, "weight": self.weight, **fields}

    def custom(self, label: str, matches: Iterable[Match], **fields: object) -> list[Part]:
        """The custom rule for some matches, or no rule if there are none."""
        patterns: list[Part] = []
        dated: dict[tuple[tuple[Choice, ...], int], Part] = {}
        for steps, start, points in matches:
            overruns = isinstance(start, int) and start + len(steps) > self.setting.days
            if overruns or not all(steps) or points <= 0:
                continue
            if len(steps) > limits.PATTERN_DAYS:
                raise self.node.error(f"the limit for a pattern is {limits.PATTERN_DAYS} days")
            pattern: Part = {"steps": [self._step(step) for step in steps], "points": points}
            if isinstance(start, int):
                alike, date = dated.get((steps, points)), self.setting.date(start)
                if alike and date not in alike["dates"]:
                    alike["dates"].append(date)
                    continue
                pattern["dates"] = [date]
                dated[steps, points] = pattern
            elif start:
                pattern["weekdays"] = [start]
            patterns.append(pattern)
        rule = self.rule("pattern", label=label[:200], patterns=patterns, **fields)
        return [rule] if patterns else []

    def always(self, points: int) -> Match:
        """What the past has already cost, whatever the roster is."""
        return Match((self.setting.any,), 0, points)

    def between(self, days: range) -> Part:
        return {"first_day": self.setting.date(days[0]), "last_day": self.setting.date(days[-1])}

    def where(
        self, is_broken: Callable[[dict[int, bool]], bool], days: Sequence[int]
    ) -> Iterator[Match]:
        """Matches, of which one holds if a test of which of these days she works is true."""

        def branch(worked: tuple[bool, ...]) -> list[tuple[Choice, ...]]:
            if len(worked) == len(days):
                return [()] if is_broken(dict(zip(days, worked, strict=True))) else []
            on, off = branch((*worked, True)), branch((*worked, False))
            ways = [(self.setting.on, on), (OFF, off)] if on != off else [(self.setting.any, on)]
            return [(step, *rest) for step, rests in ways for rest in rests]

        for steps in branch(()):
            telling = [at for at, step in enumerate(steps) if step != self.setting.any] or [0]
            yield Match(steps[telling[0] : telling[-1] + 1], days[telling[0]])

    def limits_by_shift(self, item: str) -> dict[Choice, int]:
        """A list of shift types or groups, each with a value. A negative value is no limit."""
        found = {
            self.setting.shifts(node.need("ShiftType|ShiftGroup")): value_in(node)
            for node in self.node.all(item)
        }
        return {shifts: value for shifts, value in found.items() if value >= 0}

    def _step(self, step: Choice) -> str | Part:
        words = {OFF: "off", self.setting.on: "on", self.setting.any: "any"}
        return words.get(step) or {"shifts": self.setting.ids(step), "off": None in step}


def value_in(node: Node) -> int:
    return node.need("Value").whole(10_000, least=-1)
