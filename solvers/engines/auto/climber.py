"""One thread's best roster under one weighting, and how it passes to and from the archive."""

from collections import deque

import numpy as np

from solvers.engines.auto.clock import Clock
from solvers.engines.auto.lines import count_lines
from solvers.engines.auto.weightings import Scales, heaviest_light
from solvers.kernels.bits import generator
from solvers.kernels.front import OBJECTIVES, PENALTY, offer_state
from solvers.kernels.layout import HARD, REFUSED, Floats, Grid
from solvers.kernels.moves import new_move
from solvers.kernels.state import HARD_WEIGHT, load, new_state, reweigh
from solvers.rowgraph.batch import Packed
from solvers.search import Search

_ROSTERS_POOLED = 8


class Climber:
    best: Grid
    value: float  # its weighted cost
    costs: Floats  # and its cost by channel

    def __init__(self, search: Search, clock: Clock, *stream: int) -> None:
        grid = search.archive.entries[0].grid
        self.search, self.arrays, self.clock = search, search.arrays, clock
        self.rng = generator(search.seed, *stream)
        self.draws = np.random.default_rng(self.rng.copy())
        self.state, self.move = new_state(self.arrays, grid), new_move(self.arrays)
        self.front = search.archive.front()
        self.everyone, self.all_days = np.arange(len(grid)), np.arange(grid.shape[1])
        self.scales = Scales.of(search, self.state.weights)

        # What one step leaves for the next.
        self.line_prices = np.zeros(count_lines(self.arrays))
        self.pool: deque[Grid] = deque(maxlen=_ROSTERS_POOLED)  # their rows start a master off
        self.graphs: dict[int, tuple[float, Packed | None]] = {}  # by nurse, with their ceilings
        self.sweep_seconds: float | None = None  # to price every nurse over the whole period

        self._weighting = np.zeros(len(search.problem.objectives))
        self._refusal_price = 0
        self._last_joined = grid
        self.restart(grid)

    def reweigh(self, weighting: Floats) -> None:
        projection = self.search.archive.projection
        weights = projection[PENALTY] + weighting @ projection[OBJECTIVES:]
        weights[HARD], weights[REFUSED] = HARD_WEIGHT, self._refusal_price
        reweigh(self.arrays, self.state, weights)
        self._weighting, self.scales = weighting, Scales.of(self.search, weights)
        self.graphs.clear()
        self.restart(self.best)

    def under(self, weights: Floats) -> "Climber":
        """Another climber at our roster, with any weights for the channels."""
        other = Climber(self.search, self.clock, int(self.draws.integers(2**32)))
        reweigh(self.arrays, other.state, weights)
        other.pool = self.pool
        other.restart(self.best)
        return other

    def meet_floor(self) -> None:
        """Make refusals dearer while the ward's floor is missed, and else cheaper."""
        price = self._refusal_price * 3 // 4
        if self.costs[REFUSED] > self.search.archive.most_refused:
            heaviest = heaviest_light(self.search)
            price = min(2 * self._refusal_price + heaviest // 8 + 1, 100 * heaviest)
        if price != self._refusal_price:
            self._refusal_price = price
            self.reweigh(self._weighting)

    def restart(self, grid: Grid) -> None:
        """Go on from a roster, whether or not it is better."""
        self.value = np.inf
        self.consider(grid)

    def consider(self, grid: Grid) -> None:
        self.weigh(grid)
        self.keep_if_best()

    def weigh(self, grid: Grid) -> float:
        """Put a roster in the state, and offer it to the archive. Returns its weighted cost."""
        load(self.arrays, self.state, grid)
        offer_state(self.front, self.state.costs, self.state.grid)
        return float(self.state.weights @ self.state.costs)

    def keep_if_best(self) -> None:
        """Take the state's roster if it is no worse, so that the search can cross a plateau."""
        if (value := float(self.state.weights @ self.state.costs)) <= self.value:
            self.value, self.best = value, self.state.grid.copy()
            self.costs = self.state.costs.copy()

    def hand_in(self) -> None:
        self.search.archive.collect(self.front)

    def join_the_best(self) -> None:
        """Take the archive's best under our weighting, with our latest changes too if they help."""
        entries = self.search.archive.entries
        values = [e.point[PENALTY] + self._weighting @ e.point[OBJECTIVES:] for e in entries]
        ours, theirs, before = self.best, entries[np.argmin(values)].grid, self._last_joined
        if not np.array_equal(theirs, ours) and not np.array_equal(theirs, before):
            self.consider(theirs)
            both = np.where(ours != before, ours, theirs)
            self.weigh(both)
            is_illegal = self.state.row_costs >= HARD_WEIGHT  # where both of us changed a row
            self.consider(np.where(is_illegal[:, None], theirs, both))
            self.hand_in()
        self._last_joined = self.best
