"""How the paper describes a set of rosters, and picks one of them."""

from collections.abc import Sequence
from statistics import fmean

import numpy as np

from solvers.checker import Score
from solvers.document.fields import Roster
from solvers.problem import Problem

# The paper's four objectives, in its order of priority.
PRIORITIES = ("patterns", "cover", "balance", "requests")


def pick(scores: Sequence[Score]) -> int:
    """The place of the one that is best at the first objective, and in a tie at the next."""
    points = [[score.objectives.get(name, 0) for name in PRIORITIES] for score in scores]
    return points.index(min(points))


def satisfaction(problem: Problem, score: Score) -> float:
    """The share of requests that are granted."""
    asked = sum(cell.source.request is not None for row in problem.rows for cell in row.cells)
    refused = sum(violation.source.request is not None for violation in score.violations)
    return 1 - refused / asked if asked else 1.0


def similarity(rosters: Sequence[Roster]) -> float:
    """The mean over all pairs: of the cells in which either has a shift, the share that agree."""
    numbers: dict[str | None, int] = {None: 0}
    rows = [[cell for row in roster.values() for cell in row] for roster in rosters]
    cells = np.array([[numbers.setdefault(cell, len(numbers)) for cell in row] for row in rows])
    shares: list[float] = []
    for later, one in enumerate(cells, 1):
        worked = np.count_nonzero(one | cells[later:], axis=1)
        shares.extend(1 - np.count_nonzero(one != cells[later:], axis=1) / np.maximum(worked, 1))
    return fmean(shares or [1])
