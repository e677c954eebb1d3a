"""How the paper describes a set of rosters, and picks one of them."""

from collections.abc import Iterable
from itertools import combinations
from statistics import fmean

from solvers.checker import Score
from solvers.document.fields import Roster
from solvers.problem import Problem

# The paper's four objectives, in its order of priority.
PRIORITIES = ("patterns", "cover", "balance", "requests")


def preferred(scores: Iterable[Score]) -> Score:
    return min(scores, key=lambda score: [score.objectives.get(name, 0) for name in PRIORITIES])


def satisfaction(problem: Problem, score: Score) -> float:
    """The share of requests that are granted."""
    asked = sum(cell.source.request is not None for row in problem.rows for cell in row.cells)
    refused = sum(violation.source.request is not None for violation in score.violations)
    return 1 - refused / asked if asked else 1.0


def similarity(one: Roster, other: Roster) -> float:
    """Of the cells in which either roster has a shift, the share in which they agree."""
    cells = (cell for nurse in one for cell in zip(one[nurse], other[nurse], strict=True))
    return fmean([first == second for first, second in cells if first or second] or [1])


def mean_similarity(rosters: Iterable[Roster]) -> float:
    return fmean([similarity(*pair) for pair in combinations(rosters, 2)] or [1])
