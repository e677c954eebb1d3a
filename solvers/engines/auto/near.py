"""Searching near a baseline, for the fewest changes that buy each gain in the other objectives.

Ordinary annealing melts the baseline, and never finds its way back. Here a change has a price that
is high against the temperature, and every short round begins again from a roster of the archive.
"""

import numpy as np

from solvers.engines.legal import Legaliser
from solvers.flatten import channel_names
from solvers.kernels.annealing import anneal
from solvers.kernels.bits import generator
from solvers.kernels.front import OBJECTIVES
from solvers.kernels.layout import REFUSED
from solvers.kernels.moves import new_move
from solvers.kernels.state import load, new_state, reweigh
from solvers.lowering.cells import CHANGES
from solvers.search import Search

# The price of a change, as a part of the dearest weight: from a chain of twelve changes for one
# shift short, to one of two.
_PRICES = (0.08, 0.45)
# As parts of that price. Any hotter, and idle changes pile up faster than they are undone.
_TEMPERATURES = (0.22, 0.18, 0.14, 0.11, 0.08, 0.05)
# What is no objective only settles ties: no nurse is moved for the sake of a nicer pattern.
_ASIDE = 0.05
_TRIES = 20_000


def search_near(search: Search, dearest: float, thread: int) -> None:
    arrays, archive = search.arrays, search.archive
    rng = generator(search.seed, thread)
    draws = np.random.default_rng(rng.copy())
    legaliser = Legaliser(arrays, rng)
    starts = [legaliser.mend(grid) for grid in search.initial]
    state, move, front = new_state(arrays, starts[0]), new_move(arrays), archive.front()
    for grid in starts:
        load(arrays, state, grid)
        archive.add(state.costs, grid)

    weights = state.weights.copy()
    is_asked = archive.projection[OBJECTIVES:].any(axis=0)
    weights[REFUSED + 1 :] = np.where(is_asked, 1, _ASIDE)[REFUSED + 1 :]
    changes = channel_names(search.problem).index(CHANGES)
    nurses, tries = np.arange(len(arrays.rest)), 0
    while search.spent(tries) < 1:
        entries = archive.entries
        state.grid[:] = entries[draws.integers(len(entries))].grid
        weights[changes] = price = dearest * np.exp(draws.uniform(*np.log(_PRICES)))
        reweigh(arrays, state, weights)
        for part in _TEMPERATURES:
            anneal(arrays, state, move, front, rng, nurses, part * price, _TRIES)
            tries += _TRIES
        archive.collect(front)
