"""One thread's part in a search by a published method."""

from collections.abc import Callable

import numpy as np

from solvers.engines.legal import Legaliser
from solvers.errors import InputError
from solvers.kernels.bits import generator
from solvers.kernels.layout import HARD, WORD, Grid
from solvers.kernels.state import load, new_state
from solvers.search import Search
from solvers.words import _

# The methods were made for a month of one ward. Beyond this, one step of theirs takes too long.
MOST_DAYS, MOST_NURSES = WORD, 150


class Trial:
    """Its random numbers, the iterations that it has used, and its way into the archive."""

    def __init__(self, search: Search, thread: int = 0) -> None:
        self.search, self.problem, self.arrays = search, search.problem, search.arrays
        self.rng = generator(search.seed, thread)  # for kernels
        self.draws = np.random.default_rng(self.rng)  # for Python
        self.iterations = 0
        self._legaliser = Legaliser(search, self.rng)
        self._state = new_state(self.arrays, np.zeros_like(self.arrays.rest))
        self.initial = [self.hand_in(grid) for grid in search.initial]

    @property
    def spent(self) -> float:
        return self.search.spent(self.iterations)

    def goes_on(self, iterations: int = 0, until: float = 1.0) -> bool:
        """Count some iterations, and say whether less than `until` of the limit is spent."""
        self.iterations += iterations
        return self.spent < until

    def mark(self, part: float) -> float:
        """How much of the limit will be spent once this part of what is left has gone."""
        spent = self.spent
        return spent + part * (1 - spent)

    def cost(self, grid: Grid) -> float:
        """The ward's weighted sum, with hard rules above all."""
        load(self.arrays, self._state, grid)
        return float(self._state.weights @ self._state.costs)

    def legal(self, grid: Grid) -> Grid:
        """A copy with any illegal row mended."""
        load(self.arrays, self._state, grid)
        return self._legaliser.mend(grid) if self._state.costs[HARD] else grid.copy()

    def hand_in(self, grid: Grid) -> Grid:
        """Offer a roster to the archive, once it is legal. Returns what was offered."""
        grid = self.legal(grid)
        load(self.arrays, self._state, grid)
        self.search.archive.add(self._state.costs, grid)
        return grid


def on_each_thread(search: Search, method: Callable[[Trial], object]) -> None:
    """Run a method on each thread. They share nothing but the archive, so seeds repeat."""
    nurses, days = search.arrays.rest.shape
    if nurses > MOST_NURSES or days > MOST_DAYS:
        cause = _("this method takes at most {nurses} nurses and {days} days; choose 'auto'")
        raise InputError("engine", cause.format(nurses=MOST_NURSES, days=MOST_DAYS))

    def work(thread: int) -> None:
        method(Trial(search, thread))

    search.on_each_thread(work)
