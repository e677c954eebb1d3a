"""One roster looked at closely: its figures, violations, cover, hours and fair shares."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from django.utils.html import format_html

from scheduling.choosing.comparison import Side
from scheduling.choosing.measures import measures_of
from scheduling.choosing.summary import COVER, FAIRNESS, shortfalls
from scheduling.grid import Grid
from solvers import Problem, Violation
from solvers.document.fields import Roster
from solvers.document.requests import Pin
from solvers.primitives import Cover


class Finding(NamedTuple):
    """A violation, with the ids of the grid's cells that it is about."""

    violation: Violation
    cells: list[str]
    date: dt.date | None

    @property
    def link(self) -> str:
        """Its words, which light up its cells. A soft rule is named by the heading above it."""
        text = self.violation.sentence if self.violation.hard else self.violation.summary
        if not self.cells:
            return text
        cells = " ".join(self.cells)
        return format_html('<a href="#{}" data-cells="{}">{}</a>', self.cells[0], cells, text)


class DemandLine(NamedTuple):
    shifts: str
    qualification: str
    wanted: int
    filled: int
    days_short: list[dt.date]
    days: list[str]  # each is "met", "uneven", "short" or "none"

    @property
    def days_uneven(self) -> int:
        return self.days.count("uneven")


class Review:
    def __init__(
        self,
        problem: Problem,
        cells: Roster,
        *,
        other: Roster | None = None,
        pins: Iterable[Pin] | None = None,
    ) -> None:
        self.problem, self.side = problem, Side.of(problem, cells)
        self.measures = measures_of(problem)
        self.grid = Grid(problem, cells, self.side.score, other=other, pins=pins)

    @property
    def figures(self) -> list[tuple[str, str, str, str]]:
        """For each measure the amount, its words, a tone, and what it means."""
        summary = self.side.summary
        tones = {COVER: "bad" if summary["counts"][COVER] else "good"}
        return [(*m.figure(summary), tones.get(m.key, ""), m.meaning) for m in self.measures]

    @property
    def shortfalls(self) -> list[str]:
        return shortfalls(self.problem, self.side.score)

    @cached_property
    def hard(self) -> list[Finding]:
        return [self._finding(v) for v in self.side.score.violations if v.hard]

    @cached_property
    def short(self) -> list[Finding]:
        return [self._finding(v) for v in self._demand(short=True)]

    @cached_property
    def uneven(self) -> list[Finding]:
        return [self._finding(v) for v in self._demand(short=False)]

    @cached_property
    def refused(self) -> list[Finding]:
        """The dearest first."""
        refusals = (v for v in self._soft if v.source.request)
        return [self._finding(v) for v in sorted(refusals, key=lambda v: -v.cost)]

    @cached_property
    def rules(self) -> list[tuple[str, list[Finding]]]:
        """Each broken soft rule with its breaches: the dearest first, and fair shares last."""
        groups: dict[str, list[Finding]] = defaultdict(list)
        for violation in self._soft:
            if violation.source.kind not in ("demand", "request", "changes", "unpriced_balance"):
                groups[violation.source.text].append(self._finding(violation))

        def order(rule: str) -> tuple[bool, float]:
            violations = [finding.violation for finding in groups[rule]]
            return violations[0].source.objective == FAIRNESS, -sum(v.cost for v in violations)

        return [(rule, groups[rule]) for rule in sorted(groups, key=order)]

    @cached_property
    def demand(self) -> list[DemandLine]:
        """Cover by shift and by grade or skill, over the whole period."""
        lines = defaultdict(list)
        for cover, on_duty in zip(self.problem.covers, self.side.score.on_duty, strict=True):
            if cover.source.kind == "demand":
                order = len(cover.values), *sorted(cover.values)
                lines[order, cover.shifts, cover.qualification].append((cover, on_duty))
        return [
            DemandLine(
                shifts,
                who,
                sum(cover.wanted for cover, _n in days),
                sum(min(n, cover.wanted) for cover, n in days),
                [self.problem.ward.date(cover.day) for cover, n in days if n < cover.wanted],
                _states(days, self.problem.ward.days),
            )
            for (_order, shifts, who), days in sorted(lines.items(), key=lambda item: item[0])
        ]

    @cached_property
    def _soft(self) -> list[Violation]:
        return [violation for violation in self.side.score.violations if not violation.hard]

    def _demand(self, *, short: bool) -> list[Violation]:
        """The checker reports the lines of demand that cost something, in their own order."""
        lines = zip(self.problem.covers, self.side.score.on_duty, strict=True)
        is_short = [n < c.wanted for c, n in lines if c.source.kind == "demand" and c.cost(n)]
        found = [violation for violation in self._soft if violation.source.kind == "demand"]
        return [v for v, gap in zip(found, is_short, strict=True) if gap == short]

    def _finding(self, violation: Violation) -> Finding:
        date = self.problem.ward.date(violation.days[0]) if violation.days else None
        return Finding(violation, self.grid.cell_ids(violation), date)


def _states(lines: Iterable[tuple[Cover, int]], days: int) -> list[str]:
    states = ["none"] * days
    for cover, on_duty in lines:
        if on_duty < cover.wanted:
            states[cover.day] = "short"
        elif states[cover.day] != "short":
            states[cover.day] = "uneven" if cover.cost(on_duty) else "met"
    return states
