"""Searching near a baseline, for the fewest changes that buy each gain in the other objectives.

Ordinary annealing melts the baseline, and never finds its way back. Here a change has a price that
is high against the temperature, and every short round begins again from a roster of the archive.
"""

import numpy as np

from solvers.engines.auto.climber import Climber
from solvers.engines.auto.weightings import heaviest_light
from solvers.kernels.annealing import anneal, no_cap
from solvers.kernels.front import OBJECTIVES
from solvers.kernels.layout import REFUSED, Floats
from solvers.kernels.state import reweigh
from solvers.lowering.cells import CHANGES

# The price of a change, as a part of the dearest weight: from a chain of twelve changes for one
# shift short, to one of two.
_PRICES = (0.08, 0.45)
# With several objectives besides, the gains are a request here and a lone night there.
_PRICES_FOR_SMALL_GAINS = (0.01, 0.2)
# As parts of that price. Any hotter, and idle changes pile up faster than they are undone.
_TEMPERATURES = (0.22, 0.18, 0.14, 0.11, 0.08, 0.05)
# What is no objective only settles ties: no nurse is moved for the sake of a nicer pattern.
_ASIDE = 0.05
_TRIES = 20_000


def search_near(climber: Climber) -> None:
    search, arrays, state, draws = climber.search, climber.arrays, climber.state, climber.draws
    tools = arrays, state, climber.move, climber.front, climber.rng, climber.everyone
    weights = state.weights.copy()
    is_asked = search.archive.projection[OBJECTIVES:].any(axis=0)
    weights[REFUSED + 1 :] = np.where(is_asked, 1, _ASIDE)[REFUSED + 1 :]
    others = [o for o, name in enumerate(search.problem.objectives) if name != CHANGES]
    prices = _PRICES_FOR_SMALL_GAINS if others[1:] else _PRICES
    while climber.clock.left:
        entries = search.archive.entries
        state.grid[:] = entries[draws.integers(len(entries))].grid
        price = heaviest_light(search) * np.exp(draws.uniform(*np.log(prices)))
        weights[search.channels[CHANGES]] = price
        reweigh(arrays, state, weights + _favour(climber, others))
        for part in _TEMPERATURES:
            anneal(*tools, no_cap(arrays), part * price, _TRIES)
            climber.clock.tick(_TRIES)
        climber.hand_in()


def _favour(climber: Climber, objectives: list[int]) -> Floats:
    """In half of the rounds, more weight for one objective: enough, at most, to beat any other."""
    search, draws = climber.search, climber.draws
    rows = search.archive.projection[OBJECTIVES:]
    if len(objectives) < 2 or draws.random() < 0.5:
        return np.zeros(rows.shape[1])
    most = 2 * heaviest_light(search) / search.problem.weights[0]
    return np.asarray(rows[draws.choice(objectives)] * (most ** draws.random() - 1))
