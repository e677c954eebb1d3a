"""Spreads the front: other weightings for its corners, and bounds for its hollows."""

from collections.abc import Iterator
from itertools import count

import numpy as np

from solvers import pareto
from solvers.engines.auto import steps
from solvers.engines.auto.climber import Climber
from solvers.engines.auto.weightings import another_weighting, own_weighting
from solvers.kernels.annealing import Cap
from solvers.kernels.front import OBJECTIVES

# Turns start short, so that a manager soon sees a spread, and grow to this part of the limit.
_FIRST_TURN, _LONGEST_TURN, _GROWTH = 0.1, 0.02, 1.15

_SWEEPS = 150
_FEWEST_SWEEPS = 40


def spread(climber: Climber) -> Iterator[None]:
    search, clock, draws = climber.search, climber.clock, climber.draws
    longest = _LONGEST_TURN * clock.limit
    seconds = min(_FIRST_TURN, longest)
    for turn in count():
        climber.reweigh(another_weighting(search, draws, turn))
        climber.join_the_best()
        climber.meet_floor()
        if steps.sweeps_in(climber, seconds) >= _FEWEST_SWEEPS:
            steps.rebuild(climber, steps.Length(_SWEEPS, seconds), boldness=int(draws.integers(4)))
        else:
            steps.anneal(climber, climber.scales.hot, seconds)
        steps.anneal(climber, 2 * climber.scales.warm, seconds / 3)
        yield
        for _ in range(3):
            _fill_a_gap(climber, seconds / 6)
        seconds = min(seconds * _GROWTH, longest)
        yield


def _fill_a_gap(climber: Climber, seconds: float) -> None:
    """Start from a lonely roster, and let one objective slip, though not as far as the next's.

    Annealing offers the archive every roster that it passes, so this is a Pareto local search too.
    """
    search, draws, entries = climber.search, climber.draws, climber.search.archive.entries
    points = np.array([entry.point[OBJECTIVES:] for entry in entries])
    scaled = pareto.normalised(points)
    distances = np.sort(np.linalg.norm(scaled[:, None] - scaled[None], axis=2), axis=1)
    loneliness = distances[:, 1:3].sum(axis=1) + 0.05
    start = draws.choice(len(entries), p=loneliness / loneliness.sum())
    held = draws.integers(points.shape[1])
    higher = points[points[:, held] > points[start, held], held]
    most = draws.choice(np.sort(higher)[:3]) - 1e-3 if len(higher) else points[start, held]

    weighting = another_weighting(search, draws, turn=points.shape[1])
    weighting[held] = own_weighting(search)[held]
    climber.reweigh(weighting)
    climber.restart(entries[start].grid)
    cap = Cap(search.archive.projection[OBJECTIVES + held].copy(), float(most))
    steps.anneal(climber, climber.scales.between(draws.random()), seconds, cap)
