"""What a roster comes to in things that a ward can count, rather than in weighted penalties."""

import math
from collections import Counter, defaultdict
from typing import TypedDict

from django.utils.translation import ngettext

from solvers import Problem, Score, Violation
from solvers.document.fields import Roster
from solvers.figures import figures
from solvers.primitives import Source

COVER, PREFERRED, REQUESTS = "cover", "cover_preferred", "requests"
PATTERNS, FAIRNESS, BALANCE, CHANGES = "patterns", "fairness", "balance", "changes"


class Summary(TypedDict):
    """Plain JSON, so that `Candidate.figures` can keep it."""

    counts: dict[str, float]  # by measure; fewer is better, and one that is missing is 0
    costs: dict[str, float]  # the weighted cost of each part of the score
    requests: int
    nights_short: int


def summarise(problem: Problem, roster: Roster, score: Score) -> Summary:
    found = figures(problem, roster, score)
    counts: dict[str, float] = defaultdict(int)
    costs: dict[str, float] = defaultdict(int)
    for violation in score.violations:
        if not violation.hard:
            costs[problem.part(violation.source)] += violation.cost
            if violation.source.kind not in ("demand", "request"):
                counts[measure_of(problem, violation.source)] += _size(violation)
    uneven = {
        (cover.day, cover.values)
        for cover, on_duty in zip(problem.covers, score.on_duty, strict=True)
        if cover.source.kind == "demand" and cover.cost(on_duty)
    }
    counts[COVER], counts[REQUESTS] = found.shifts_short, found.refusals
    counts[PREFERRED] = len(uneven - found.short)
    return Summary(
        counts=dict(counts),
        costs=dict(costs),
        requests=found.requests,
        nights_short=found.nights_short,
    )


def measure_of(problem: Problem, source: Source) -> str:
    """The count that a rule's breaches go to. Shifts short and refusals are kept pure."""
    part = problem.part(source)
    return PATTERNS if part in (COVER, REQUESTS) else part


def shortfalls(problem: Problem, score: Score) -> list[str]:
    """Such as "2 Night shifts short (Eye-trained)", one for each nurse lacking, the most first."""
    lines: Counter[tuple[str, str]] = Counter()
    for cover, on_duty in zip(problem.covers, score.on_duty, strict=True):
        if cover.source.kind == "demand" and on_duty < cover.wanted:
            lines[cover.shifts, cover.qualification] += cover.wanted - on_duty
    return [
        ngettext("%(n)d %(shifts)s shift short", "%(n)d %(shifts)s shifts short", n)
        % {"n": n, "shifts": shifts}
        + (f" ({who})" if who else "")
        for (shifts, who), n in lines.most_common()
    ]


def _size(violation: Violation) -> float:
    """Fair shares and balance are charged squared, and are counted in their own units."""
    source = violation.source
    if source.kind.startswith("fair_"):
        return round(math.sqrt(violation.cost / (source.weight or 1)))
    if source.kind in (BALANCE, "unpriced_balance"):
        return round(math.sqrt(violation.cost / (source.weight or 1)), 2)
    return 1
