"""Finds a row that keeps some hard rules, or proves that none does.

A depth-first search over the days. All patterns are followed at once in one large integer, with
a bit for each step of each (the shift-and method), so that dead ends can be remembered.
"""

from collections.abc import Collection, Sequence
from contextlib import suppress
from itertools import accumulate

from solvers.primitives import DUTY, LEAVE, OFF, Cell, Count
from solvers.problem import Row

# A count's total so far, or None once no way on can break it.
Totals = tuple[int | None, ...]

_SOON = 3  # times the steps of a search that never turns back


class OutOfSteps(Exception):
    """The search has used its allowance without an answer."""


class RowFinder:
    def __init__(self, row: Row, days: int, values: int, steps: int) -> None:
        self.row, self.days, self.values, self.steps_left = row, days, values, steps

    def find(self, cells: Sequence[Cell], counts: Sequence[Count]) -> list[int] | None:
        self.spend(self.days * (1 + len(counts)) // 4)  # what preparing takes
        self._prepare(cells, counts)
        self._dead_ends: set[tuple[int, int, Totals]] = set()
        totals = self._settle(0, [count.credit for count in self._sums])
        return None if totals is None else self._extend(0, 0, totals)

    def soon_finds(self, cells: Sequence[Cell], counts: Sequence[Count]) -> bool:
        """Whether a row turns up with hardly any turning back, as it does for most nurses."""
        soon = _SOON * self.days * (self.values + len(counts) // 4)
        kept = max(self.steps_left - soon, self.steps_left // 2)
        self.steps_left -= kept
        found = None
        with suppress(OutOfSteps):
            found = self.find(cells, counts)
        self.steps_left += kept
        return found is not None

    def spend(self, steps: int) -> None:
        self.steps_left -= steps
        if self.steps_left < 0:
            raise OutOfSteps

    def _prepare(self, cells: Sequence[Cell], counts: Sequence[Count]) -> None:
        self._sums = [count for count in counts if not count.forbids]
        member = self._lay_out_bits([*self._sums, *(count for count in counts if count.forbids)])
        allowed = [frozenset(range(self.values))] * self.days
        for cell in cells:
            allowed[cell.day] -= cell.values
        seen = [
            {value or self.row.fixed.get(day, OFF): value for value in sorted(values)}
            for day, values in enumerate(allowed)
        ]
        # Of values that no pattern tells apart, one is enough.
        self._choices = [list({member[s]: v for s, v in day.items()}.items()) for day in seen]
        self._room = [_room(count, seen) for count in self._sums]

    def _lay_out_bits(self, counts: Sequence[Count]) -> dict[int, int]:
        """Give each step of each pattern a bit. Returns, by value, the steps that it matches."""
        member = dict.fromkeys((*range(self.values), LEAVE, DUTY), 0)
        self._starts = [0] * self.days
        self._forbidden = self._ends = 0
        self._scores: dict[int, tuple[int, int]] = {}  # by last bit: which sum, and the weight
        bit = 1
        for at, count in enumerate(counts):
            for pattern in count.patterns:
                for day in pattern.starts:
                    self._starts[day] |= bit
                for step in pattern.steps:
                    for value in step:
                        member[value] |= bit
                    bit <<= 1
                self._ends |= bit >> 1
                self._forbidden |= bit >> 1 if count.forbids else 0
                self._scores[bit >> 1] = at, pattern.weight
        return member

    def _extend(self, day: int, begun: int, totals: Totals) -> list[int] | None:
        if day == self.days:
            return []
        if (day, begun, totals) in self._dead_ends:
            return None
        self.spend(len(self._choices[day]))
        options = []
        for member, value in self._choices[day]:
            matched = (begun << 1 | self._starts[day]) & member
            if not matched & self._forbidden:
                after = self._settle(day + 1, self._add(totals, matched & self._ends))
                if after is not None:
                    options.append((self._strain(day + 1, after), value, matched, after))
        for _strain, value, matched, after in sorted(options):
            if (rest := self._extend(day + 1, matched & ~self._ends, after)) is not None:
                return [value, *rest]
        self._dead_ends.add((day, begun, totals))
        return None

    def _add(self, totals: Totals, ended: int) -> list[int | None]:
        after = list(totals)
        while ended:
            at, weight = self._scores[ended & -ended]
            if (total := after[at]) is not None:
                after[at] = total + weight
            ended &= ended - 1
        return after

    def _settle(self, day: int, totals: list[int | None]) -> Totals | None:
        """None if some count can no longer be kept."""
        for at, total in enumerate(totals):
            if total is not None:
                count, most = self._sums[at], total + self._room[at][day]
                if most < count.minimum or (count.maximum is not None and total > count.maximum):
                    return None
                if total >= count.minimum and (count.maximum is None or most <= count.maximum):
                    totals[at] = None
        return tuple(totals)

    def _strain(self, day: int, totals: Totals) -> float:
        """How much of the room that is left the minimums need. The least is tried first."""
        return sum(
            (count.minimum - total) / room[day]
            for count, total, room in zip(self._sums, totals, self._room, strict=True)
            if total is not None and total < count.minimum
        )


def _room(count: Count, seen: Sequence[Collection[int]]) -> list[int]:
    """By day, at least as much as the total can still grow from that day on."""
    gains = [dict.fromkeys(values, 0) for values in seen]
    for pattern in count.patterns:
        *before, last = pattern.steps
        for start in pattern.starts:
            gain = gains[start + len(before)]
            for value in last:
                if value in gain:
                    gain[value] += pattern.weight
    most = (max(gain.values(), default=0) for gain in reversed(gains))
    return [0, *accumulate(most)][::-1]
