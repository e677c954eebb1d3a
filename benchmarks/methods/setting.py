"""What the experiments share: a way in below `solve`, and a scale."""

import math

from solvers import Problem, Score, Stop, check
from solvers.engines.published.trial import Trial
from solvers.kernels.layout import Grid
from solvers.search import Search


def trial_of(problem: Problem, stop: Stop, seed: int) -> Trial:
    """The papers report a method's own population or set, which the archive would thin."""
    return Trial(Search(problem, stop, seed, 1, (), None))


def score_of(problem: Problem, grid: Grid) -> Score:
    return check(problem, problem.decode(grid.tolist()))


def scaled(amount: int, scale: float) -> int:
    return math.ceil(amount * scale)
