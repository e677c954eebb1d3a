"""What a count does not hold against a nurse: what is settled, and what she asked for."""

from collections.abc import Mapping

from solvers.lowering.diary import Diary
from solvers.primitives import OFF, Cell, Count, Pattern, Values


class Allowances:
    def __init__(self, diary: Diary) -> None:
        past = dict(enumerate(diary.past, -len(diary.past)))
        self.settled = diary.fixed | {d: v for d, v in past.items() if v or d not in diary.fixed}
        self._settled_days = frozenset(self.settled)
        self.asked: dict[int, Values] = {}
        if diary.ward.options.forgive_requested:
            for wish in diary.wishes:
                self.asked[wish.day] = wish.asked & self.asked.get(wish.day, wish.asked)
            # Wishes that contradict each other ask for nothing.
            self.asked = {day: values for day, values in self.asked.items() if values}

    def forgive(self, cell: Cell) -> Cell:
        """For a cell that a rule has made, such as a day of a cyclic pattern."""
        asked = self.asked.get(cell.day)
        if asked and asked <= cell.values and cell.source.weight is not None:
            return cell._replace(values=cell.values - asked)
        return cell

    def apply(self, count: Count) -> Count:
        if count.maximum is not None and self.settled:
            count = self._excuse(count, [self._settled_starts(p) for p in count.patterns])
        if (
            count.minimum
            and self.settled
            and any(min(p.starts, default=0) < 0 for p in count.patterns)
        ):
            # Her history may have left too little of a window for its minimum.
            count = count._replace(minimum=min(count.minimum, self._room(count, {})))
        if self.asked and count.source.weight is not None and count.source.kind != "fair_refusals":
            excused = [self._settled_starts(p) | self._asked_starts(p) for p in count.patterns]
            count = self._excuse(count, excused) if count.maximum is not None else count
            count = count._replace(minimum=min(count.minimum, self._room(count, self.asked)))
        return count

    @staticmethod
    def _excuse(count: Count, excused: list[set[int]]) -> Count:
        pairs = list(zip(count.patterns, excused, strict=True))
        if count.forbids:
            kept = (p._replace(starts=p.starts - days) if days else p for p, days in pairs)
            return count._replace(patterns=tuple(pattern for pattern in kept if pattern.starts))
        total = count.credit + sum(pattern.weight * len(days) for pattern, days in pairs)
        return count._replace(maximum=max(count.maximum or 0, total))

    def _settled_starts(self, pattern: Pattern) -> set[int]:
        """Where it matches on history, leave and duties alone, so that no roster could avoid it."""
        starts = set(pattern.starts & self._settled_days)
        for offset, step in enumerate(pattern.steps if starts else ()):
            starts = {start for start in starts if self.settled.get(start + offset) in step}
        return starts

    def _asked_starts(self, pattern: Pattern) -> set[int]:
        """Where she asked for each working day of it (or each day off), and for nothing else."""
        working = [at for at, step in enumerate(pattern.steps) if OFF not in step]
        first, last = pattern.context[0], len(pattern.steps) - pattern.context[1]
        core = range(first, last)
        needed = [at for at in working if at in core] or core
        return {
            start
            for start in pattern.starts
            if any(start + at in self.asked for at in needed)
            and all(self._chose(start + at, pattern.steps[at]) for at in needed)
            and self._fits(pattern, start, self.asked)
        }

    def _chose(self, day: int, step: Values) -> bool:
        return self.settled.get(day) in step or (day in self.asked and self.asked[day] <= step)

    def _fits(self, pattern: Pattern, start: int, asked: Mapping[int, Values]) -> bool:
        return all(
            self.settled[day] in step
            if day in self.settled
            else not asked.get(day, step).isdisjoint(step)
            for day, step in enumerate(pattern.steps, start)
        )

    def _room(self, count: Count, asked: Mapping[int, Values]) -> int:
        """At least the highest total that she could reach with these wishes granted."""
        best: dict[tuple[int, int], int] = {}
        for pattern in count.patterns if count.minimum else ():
            for start in pattern.starts:
                if self._fits(pattern, start, asked):
                    key = start, len(pattern.steps)
                    best[key] = max(best.get(key, 0), pattern.weight)
        return count.credit + sum(best.values())
