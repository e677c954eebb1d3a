"""Builds a period that is too long to negotiate whole, two fortnights at a time.

A nurse's hours and weekends are counted over the whole period, so within one stretch of days they
cannot change. Freeing a short-staffed fortnight with a well-staffed one lets them move to where
they are needed.
"""

from collections.abc import Iterator
from itertools import count

import numpy as np

from solvers.engines.auto import steps
from solvers.engines.auto.climber import Climber
from solvers.kernels.layout import Ints

FORTNIGHT = 14

# The first round is rough, since most of its gain is in moving hours. Each has so much longer.
_FIRST_SWEEPS, _GROWTH = 30, 1.5

# A round that gains less than this part of the cost is the last.
_WORTH_ANOTHER = 0.02

# Among fortnights that are as short as each other, a nurse to spare counts this much.
_SPARE = 0.01


def build_by_fortnights(climber: Climber, thread: int) -> Iterator[None]:
    """The threads take alternate fortnights, and each round's straddle those of the last."""
    clock, days = climber.clock, climber.all_days
    for turn in count():
        cuts = days[FORTNIGHT // (1 + turn % 2) :: FORTNIGHT]
        pairs = _paired(climber, np.split(days, cuts)[thread :: climber.search.threads])
        before = climber.value
        for done, free in enumerate(pairs):
            if part := steps.part_of(climber, climber.everyone, free):
                seconds = max(clock.left, 1e-3) / (len(pairs) - done)
                length = steps.Length(_FIRST_SWEEPS * _GROWTH**turn, seconds)
                climber.consider(steps.negotiate(climber, part, 0, length))
                climber.join_the_best()
            yield
        if climber.value >= (1 - _WORTH_ANOTHER) * before:
            return


def _paired(climber: Climber, fortnights: list[Ints]) -> list[Ints]:
    """The neediest with the least needy, and so on inward."""
    climber.weigh(climber.best)
    covers = climber.arrays.covers
    gaps = covers["wanted"] - climber.state.heads
    need = np.bincount(covers["day"], np.maximum(gaps, _SPARE * gaps), len(climber.all_days))
    ranked = sorted(fortnights, key=lambda days: need[days].mean())
    return [np.union1d(ranked[at], ranked[-1 - at]) for at in range((len(ranked) + 1) // 2)]
