"""Scores a roster in plain Python. Every figure that a user sees comes from here."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from statistics import pvariance
from typing import NamedTuple

from solvers import words
from solvers.document.fields import Roster
from solvers.primitives import Count, Cover, Finding, Pair, Pattern, Source
from solvers.problem import TOTAL, Problem, Row
from solvers.words import _

Grid = Sequence[Sequence[int]]

# Objectives that a search can be asked for, and that are no part of the ward's penalty.
UNPRICED = ("changes", "unpriced_balance")


class Violation(NamedTuple):
    source: Source
    nurse: str | None  # None for cover and balance
    days: tuple[int, ...]  # days of the period, counted from 0
    cost: float  # 0 if the rule is hard
    summary: str
    excess: int = 1  # how far over the line, in the rule's own units

    @property
    def hard(self) -> bool:
        return self.source.weight is None

    @property
    def rule(self) -> str:
        """The rule's id; or `demand`, `request`, `leave`, `duty`, `pin` and the like."""
        return self.source.id

    @property
    def sentence(self) -> str:
        if self.source.kind in ("demand", "request", "leave", "duty", "pin", *UNPRICED):
            return self.summary
        return _("{summary} Rule: {rule}.").format(summary=self.summary, rule=self.source.text)


@dataclass(frozen=True)
class Score:
    penalty: float
    objectives: dict[str, float]
    violations: tuple[Violation, ...]
    on_duty: tuple[int, ...]  # for each of the problem's covers

    @property
    def hard(self) -> list[str]:
        return [violation.sentence for violation in self.violations if violation.hard]


def check(problem: Problem, roster: Roster) -> Score:
    grid = problem.encode(roster)
    working: dict[tuple[int, int], set[int]] = defaultdict(set)
    for nurse, values in enumerate(grid):
        for day, value in enumerate(values):
            working[day, value].add(nurse)

    def heads(cover: Cover) -> int:
        return sum(len(working[cover.day, value] & cover.nurses) for value in cover.values)

    on_duty = tuple(map(heads, problem.covers))
    violations = [
        *(v for row in zip(problem.rows, grid, strict=True) for v in check_row(problem, *row)),
        *(v for pair in problem.pairs for v in _check_pair(problem, pair, grid)),
        *(
            v
            for line in zip(problem.covers, on_duty, strict=True)
            for v in _staffing(problem, *line)
        ),
    ]
    if problem.balance:
        violations += _check_balance(
            problem.balance, [heads(c) - c.wanted for c in problem.balanced]
        )

    parts: dict[str, float] = defaultdict(int)
    for violation in violations:
        parts[problem.part(violation.source)] += violation.cost
    parts[TOTAL] = sum(v.cost for v in violations if v.source.kind not in UNPRICED)
    objectives = {name: parts[name] for name in problem.objectives}
    return Score(parts[TOTAL], objectives, tuple(violations), on_duty)


def check_nurse(problem: Problem, grid: Grid, nurse: int) -> list[Violation]:
    """All that a change to one nurse's row can break, apart from cover."""
    pairs = (pair for pair in problem.pairs if nurse in (pair.nurse, pair.other))
    return [
        *check_row(problem, problem.rows[nurse], grid[nurse]),
        *(violation for pair in pairs for violation in _check_pair(problem, pair, grid)),
    ]


def worsened(before: Iterable[Violation], after: Iterable[Violation]) -> list[Violation]:
    """Those of `after` that are new, or go further than they did before."""
    known = defaultdict(list)
    for old in before:
        known[old.rule, old.nurse].append(old)
    return [
        new
        for new in after
        if not any(
            old.excess >= new.excess and set(old.days) >= set(new.days)
            for old in known[new.rule, new.nurse]
        )
    ]


def check_row(problem: Problem, row: Row, values: Sequence[int]) -> Iterator[Violation]:
    """The violations that concern one nurse alone."""
    timeline = row.timeline(values)

    days_of: dict[int, set[int]] = defaultdict(set)
    for day, value in timeline.items():
        days_of[value].add(day)

    def matches(pattern: Pattern) -> list[int]:
        first, *later = pattern.steps
        starts = [day for value in first for day in days_of[value] & pattern.starts]
        for offset, step in enumerate(later, 1):
            starts = [day for day in starts if timeline[day + offset] in step]
        return starts

    def report(source: Source, first: int, last: int, total: int, excess: int) -> Violation:
        seen = tuple(timeline[day] for day in range(first, last + 1))
        return _violation(problem, row, source, range(first, last + 1), seen, total, excess)

    for cell in row.cells:
        if values[cell.day] in cell.values:
            yield report(cell.source, cell.day, cell.day, 1, 1)
    for count in row.counts:
        if count.forbids:
            for pattern in count.patterns:
                for first, last, hits in _stretches(pattern, matches(pattern)):
                    yield report(count.source, first, last, hits, hits * pattern.weight)
            continue
        total = count.credit + sum(p.weight * len(matches(p)) for p in count.patterns)
        if excess := count.excess(total):
            yield report(count.source, *_extent(count, problem.ward.days), total, excess)


def _stretches(pattern: Pattern, starts: Iterable[int]) -> list[tuple[int, int, int]]:
    """First day, last day and matches. A run that is too long matches often, and is told once."""
    before, after = pattern.context
    is_run = len(pattern.steps) > 1 and len(set(pattern.steps)) == 1
    found: list[tuple[int, int, int]] = []
    for start in sorted(starts):
        first, last = start + before, start + len(pattern.steps) - 1 - after
        if is_run and found and found[-1][1] == last - 1:
            found[-1] = found[-1][0], last, found[-1][2] + 1
        else:
            found.append((first, last, 1))
    return found


def _extent(count: Count, days: int) -> tuple[int, int]:
    first = min((min(p.starts) for p in count.patterns), default=0)
    return first, max((max(p.starts) + len(p.steps) for p in count.patterns), default=days) - 1


def _check_pair(problem: Problem, pair: Pair, grid: Grid) -> Iterator[Violation]:
    for day in sorted(pair.days):
        value = grid[pair.nurse][day]
        if pair.is_broken(value, grid[pair.other][day]):
            row = problem.rows[pair.nurse]
            yield _violation(problem, row, pair.source, range(day, day + 1), (value,), 1, 1)


def _violation(
    problem: Problem,
    row: Row,
    source: Source,
    days: range,
    values: tuple[int, ...],
    total: int,
    excess: int,
) -> Violation:
    does = source.say(Finding(total, values, tuple(problem.value_names[v] for v in values)))
    when = words.dates(problem.ward.date(days[0]), problem.ward.date(days[-1]))
    summary = _("{nurse} {does} ({when}).").format(nurse=row.nurse.label, does=does, when=when)
    in_period = tuple(range(max(days.start, 0), max(days.stop, 1)))  # a past run ends on day 0
    cost = (source.weight or 0) * excess
    return Violation(source, row.nurse.id, in_period, cost, summary, excess)


def _staffing(problem: Problem, cover: Cover, on_duty: int) -> Iterator[Violation]:
    if not (cost := cover.cost(on_duty)):
        return
    if on_duty < cover.wanted:
        text, gap = _("{shift} on {date} is {nurses} short"), cover.wanted - on_duty
    elif cover.preferred is not None and on_duty < cover.preferred:
        text, gap = (
            _("{shift} on {date} has {nurses} fewer than preferred"),
            cover.preferred - on_duty,
        )
    elif cover.maximum is not None and on_duty > cover.maximum:
        text, gap = _("{shift} on {date} has {nurses} too many"), on_duty - cover.maximum
    else:
        text = _("{shift} on {date} has {nurses} more than preferred")
        gap = on_duty - (cover.preferred or 0)
    date = words.date(problem.ward.date(cover.day))
    summary = text.format(shift=cover.shifts, date=date, nurses=words.nurses(gap))
    summary += f" ({cover.qualification})." if cover.qualification else "."
    yield Violation(cover.source, None, (cover.day,), cost, summary)


def _check_balance(source: Source, surplus: Sequence[int]) -> Iterator[Violation]:
    if surplus and (variance := pvariance(surplus)):
        text = _("Shifts have from {least:+} to {most:+} nurses against demand.")
        summary = text.format(least=min(surplus), most=max(surplus))
        yield Violation(source, None, (), round((source.weight or 0) * variance, 6), summary)
