"""Finds the nurses whose own hard rules contradict each other, and the smallest set that does."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import combinations

from solvers import words
from solvers.checker import check_row
from solvers.precheck.concern import Concern
from solvers.precheck.rows import OutOfSteps, RowFinder
from solvers.primitives import Source
from solvers.problem import Problem, Row
from solvers.words import _

# About half a second for the ward. A nurse whose case is not settled by then is not reported.
_STEPS = 200_000

# The cells of one kind count as one rule while the smallest set is sought.
_KINDS_OF_CELL = ("leave", "duty", "pin", "request")

_MOST_NAMED = 8

Clause = Source | str


def conflicts(problem: Problem) -> Iterator[Concern]:
    steps = _STEPS
    for index, row in enumerate(problem.rows):
        # She may use half of what is left, so that one hard case does not hide the others.
        allowance = steps if index == len(problem.rows) - 1 else steps // 2
        if allowance < problem.ward.days:
            return
        case = _Case(problem, row, allowance)
        if sources := case.smallest_conflict():
            yield _concern(row, sources)
        steps -= allowance - max(case.finder.steps_left, 0)


class _Case:
    def __init__(self, problem: Problem, row: Row, steps: int) -> None:
        cells = tuple(cell for cell in row.cells if cell.source.weight is None)
        counts = tuple(count for count in row.counts if count.source.weight is None)
        self.problem, self.row = problem, replace(row, cells=cells, counts=counts)
        self.finder = RowFinder(row, problem.ward.days, len(problem.value_ids), steps)
        self.ahead = [count for count in row.counts_ahead if count.source.weight is None]
        self.sources = list(dict.fromkeys(item.source for item in cells + counts))

    def smallest_conflict(self) -> list[Source]:
        if self.finder.soon_finds(self.row.cells, self.ahead):
            return []
        conflict: list[Source] = []
        with suppress(OutOfSteps):  # a conflict that is proved is told, smallest or not
            conflict = self._any_conflict()
            if conflict:
                conflict = self._fewest_clauses()
                for source in [source for source in conflict if source.kind in _KINDS_OF_CELL]:
                    rest = [other for other in conflict if other is not source]
                    conflict = rest if self._broken(rest) is None else conflict
        return conflict

    def _any_conflict(self) -> list[Source]:
        """Sums make the search large, so each joins in only when a row has broken it."""
        sums = {count.source for count in self.row.counts if not count.forbids}
        held = [source for source in self.sources if source not in sums]
        while broken := self._broken(held):
            held.append(broken[0])
        return held if broken is None else []

    def _fewest_clauses(self) -> list[Source]:
        """Each row breaks some clause of a conflict. Try the sets that might be one, by size."""
        clauses = list(dict.fromkeys(map(_clause, self.sources)))
        broken_by_rows: list[set[Clause]] = []
        for size in range(1, len(clauses)):
            for chosen in combinations(clauses, size):
                self.finder.spend(1)
                if not any(broken.isdisjoint(chosen) for broken in broken_by_rows):
                    held = [source for source in self.sources if _clause(source) in chosen]
                    if (broken := self._broken(held)) is None:
                        return held
                    broken_by_rows.append(set(map(_clause, broken)))
        return self.sources

    def _broken(self, held: Collection[Source]) -> list[Source] | None:
        """What a row that keeps `held` breaks besides; or None, if there is no such row."""
        cells = [cell for cell in self.row.cells if cell.source in held]
        counts = [count for count in self.ahead if count.source in held]
        if (values := self.finder.find(cells, counts)) is None:
            return None
        return [violation.source for violation in check_row(self.problem, self.row, values)]


def _clause(source: Source) -> Clause:
    return source.kind if source.kind in _KINDS_OF_CELL else source


def _concern(row: Row, sources: list[Source]) -> Concern:
    texts = [
        f"“{source.text}”" for source in sorted(sources, key=lambda s: s.kind in _KINDS_OF_CELL)
    ]
    if len(texts) > _MOST_NAMED:
        texts[_MOST_NAMED - 1 :] = [_("{} more").format(len(texts) - _MOST_NAMED + 1)]
    if len(texts) == 1:
        text = _("No roster for {nurse} can keep {rules}.")
    else:
        text = _("No roster for {nurse} can keep all of {rules}. Ease one of them.")
    days = sorted({cell.day for cell in row.cells if cell.source in sources})
    sentence = text.format(nurse=row.nurse.label, rules=words.both(texts))
    return Concern("conflict", sentence, row.nurse.id, tuple(days), tuple(sources))
