"""A part of the roster to solve afresh: some nurses over some days, with the rest held still."""

import numpy as np

from solvers.engines.auto.clock import Clock
from solvers.engines.auto.lines import lines_of
from solvers.kernels.layout import Arrays, Bytes, Grid, Ints
from solvers.kernels.state import State
from solvers.rowgraph.batch import Packed
from solvers.rowgraph.optimiser import Optimiser

# The most work for one call of a kernel, so that a stop is seen soon.
_ITERATIONS_A_CALL = 500_000


class Part:
    """Its nurses go by their places in `nurses`."""

    def __init__(
        self, arrays: Arrays, state: State, graphs: dict[int, Packed], days: Ints, clock: Clock
    ) -> None:
        self.nurses, self.days, self.clock = np.array(list(graphs)), days, clock
        self.everyone = np.arange(len(graphs))
        self.grid = state.grid.copy()
        self.optimiser = Optimiser(list(graphs.values()), self.grid[self.nurses])
        self.prices = np.zeros((len(graphs), *arrays.allowed.shape[1:]))
        self.prices[:, days] = state.cell_prices[np.ix_(self.nurses, days)]
        self.lines = lines_of(arrays, state, self.nurses, days)
        batch = self.optimiser.batch
        arcs, cells = len(batch.arcs), batch.arcs["length"].sum()
        beams = batch.nurses["days"] @ np.where(batch.nurses["sums"] > 1, batch.nurses["sums"], 0)
        # The iterations that it takes to price everyone, as fitted to timings.
        self.effort = float(arcs / 30 + cells / 300 + 4 * beams + 1000)

    def slices(self, nurses: Ints) -> list[Ints]:
        """Some of the nurses, in groups small enough for one call."""
        return np.array_split(nurses, min(int(self.effort // _ITERATIONS_A_CALL) + 1, len(nurses)))

    def with_rows(self, rows: Bytes) -> Grid:
        grid = self.grid.copy()
        grid[self.nurses] = rows
        return grid
