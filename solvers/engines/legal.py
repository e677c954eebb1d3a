"""Rows that keep each nurse's own hard rules: where every engine starts, or falls back to."""

from collections.abc import Iterable

import numpy as np

from solvers.kernels.annealing import anneal, no_cap
from solvers.kernels.front import new_front
from solvers.kernels.layout import HARD, WORD, Bytes, Grid, Words
from solvers.kernels.moves import new_move
from solvers.kernels.state import load, new_state
from solvers.rowgraph.optimiser import Optimiser
from solvers.search import Search

_TRIES_A_DAY = 20
_TEMPERATURES = (0.05, 0.2, 0.4, 0.3, 0.2, 0.15, 0.1)
_LAST_RESORT_ROUNDS = 8
_MOST_PASSES = 30


class Legaliser:
    """Each thread needs its own."""

    def __init__(self, search: Search, rng: Words) -> None:
        self.search, self.arrays, self.rng = search, search.arrays, rng
        shape, channels = self.arrays.rest.shape, self.arrays.channels
        self.state = new_state(self.arrays, np.zeros(shape, np.uint8), np.eye(channels)[HARD])
        self.move = new_move(self.arrays)
        self.nowhere = new_front(np.zeros((2, channels)), 0.0, 1, shape)
        self.hopeless: set[int] = set()

    def mend(self, grid: Grid, nurses: Iterable[int] | None = None) -> Grid:
        """A copy with each illegal row made legal, or as nearly legal as her rules allow."""
        arrays, state = self.arrays, self.state
        is_allowed = np.take_along_axis(arrays.allowed, grid[..., None], 2)[..., 0]
        load(arrays, state, np.where(is_allowed, grid, arrays.allowed.argmax(axis=2)))
        mended = state.grid.copy()
        is_long = grid.shape[1] > WORD
        for nurse in range(len(grid)) if nurses is None else nurses:
            # A short row takes a millisecond, so it is mended even when the time is up.
            if not state.row_costs[nurse] or (is_long and self.search.spent() == 1):
                continue
            if not is_long and self._anneal(nurse, mended[nurse], rounds=1):
                continue
            if nurse in self.hopeless or not self._optimise(nurse, mended[nurse]):
                self.hopeless.add(nurse)
                self._anneal(nurse, mended[nurse], _LAST_RESORT_ROUNDS)
        return mended

    def _anneal(self, nurse: int, row: Bytes, rounds: int) -> bool:
        """Anneal on her hard rules alone, which keeps most of her row. `row` gets the best."""
        arrays, state, alone = self.arrays, self.state, np.array([nurse])
        least, tries = state.row_costs[nurse], _TRIES_A_DAY * len(row) * rounds
        row[:] = state.grid[nurse]
        for heat in _TEMPERATURES * rounds:
            anneal(
                arrays, state, self.move, self.nowhere, self.rng, alone, no_cap(arrays), heat, tries
            )
            if state.row_costs[nurse] < least:
                least, row[:] = state.row_costs[nurse], state.grid[nurse]
            if not least or (rounds > 1 and self.search.spent() == 1):
                break
        return not least

    def _optimise(self, nurse: int, row: Bytes) -> bool:
        """Ask the one-nurse optimiser for the nearest legal row, and failing that for any."""
        part = self.search.graphs.build(nurse, row, np.arange(len(row)), lambda _source: 0, np.inf)
        if part is None:
            return False
        changes = 1.0 - np.eye(self.arrays.allowed.shape[2])[row]
        for prices in (changes, 0 * changes) if len(row) <= WORD else (0 * changes,):
            optimiser = Optimiser([part], row[None])
            for _ in range(_MOST_PASSES):
                optimiser.price(np.arange(1), prices[None])
                if optimiser.costs[0] < np.inf:
                    row[:] = optimiser.rows[0]
                    return True
        return False
