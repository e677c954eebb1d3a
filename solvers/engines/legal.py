"""Rows that keep each nurse's own hard rules: where every engine starts, or falls back to."""

import numpy as np

from solvers.kernels.annealing import anneal
from solvers.kernels.front import new_front
from solvers.kernels.layout import HARD, Arrays, Grid, Words
from solvers.kernels.moves import new_move
from solvers.kernels.state import load, new_state

_TRIES_A_DAY = 20
_TEMPERATURES = (0.05, 0.2, 0.4, 0.3, 0.2, 0.15, 0.1)
_ROUNDS = 40


class Legaliser:
    """Mends rows by annealing on the hard rules alone. Each thread needs its own."""

    def __init__(self, arrays: Arrays, rng: Words) -> None:
        self.arrays, self.rng = arrays, rng
        shape = arrays.rest.shape
        weights = np.eye(arrays.channels)[HARD]
        self.state = new_state(arrays, np.zeros(shape, np.uint8), weights)
        self.move = new_move(arrays)
        self.nowhere = new_front(np.zeros((2, arrays.channels)), 0.0, 1, shape)

    def mend(self, grid: Grid) -> Grid:
        """A copy with each illegal row made legal, or as nearly legal as her rules allow."""
        arrays, state = self.arrays, self.state
        is_allowed = np.take_along_axis(arrays.allowed, grid[..., None], 2)[..., 0]
        load(arrays, state, np.where(is_allowed, grid, arrays.allowed.argmax(axis=2)))
        mended = state.grid.copy()
        for nurse in np.flatnonzero(state.row_costs):
            least, alone = state.row_costs[nurse], np.array([nurse])
            for step in range(_ROUNDS * len(_TEMPERATURES)):
                temperature = _TEMPERATURES[step % len(_TEMPERATURES)]
                tries = _TRIES_A_DAY * grid.shape[1] * (1 + step // len(_TEMPERATURES))
                anneal(arrays, state, self.move, self.nowhere, self.rng, alone, temperature, tries)
                if state.row_costs[nurse] < least:
                    least, mended[nurse] = state.row_costs[nurse], state.grid[nurse]
                if not least:
                    break
        return mended
