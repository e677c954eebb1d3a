"""The one-nurse optimiser as engines use it."""

from collections.abc import Sequence

import numpy as np

from solvers.kernels.layout import Arrays, Bytes, Floats, Ints
from solvers.problem import Problem
from solvers.rowgraph.batch import Packed, gather, pack
from solvers.rowgraph.build import build
from solvers.rowgraph.patterns import Emphasis, Patterns
from solvers.rowgraph.pricing import cost_rows, new_workspace, price

_BEAM_WIDTH = 12


class Graphs:
    """Builds nurses' graphs. Threads share one, so that each nurse's tables are made once."""

    def __init__(self, problem: Problem, arrays: Arrays) -> None:
        self._rows, self._arrays = problem.rows, arrays
        self._patterns: dict[int, Patterns] = {}

    def build(
        self, nurse: int, row: Bytes, days: Ints, emphasis: Emphasis, ceiling: float
    ) -> Packed | None:
        """Her rows that equal `row` outside `days`, and break no rule for `ceiling` or more."""
        allowed, rest = self._arrays.allowed[nurse], self._arrays.rest[nurse]
        if nurse not in self._patterns:
            self._patterns[nurse] = Patterns(self._rows[nurse], *allowed.shape)
        graph = build(self._patterns[nurse], allowed, rest, row, days, emphasis, ceiling)
        return pack(graph) if graph else None


class Optimiser:
    """Prices the rows of some nurses, who go by their places in `parts`."""

    def __init__(self, parts: Sequence[Packed], rows: Bytes) -> None:
        self.batch = gather(parts)
        self.space = new_workspace(self.batch, _BEAM_WIDTH, parts[0].row.graph.to.shape[1])
        self.rows = rows.copy()  # the cheapest that each was last found to have
        self.costs, self.bounds = np.zeros(len(parts)), np.zeros(len(parts))

    def price(self, nurses: Ints, prices: Floats, passes: int = 1) -> None:
        price(self.batch, self.space, nurses, prices, passes, self.rows, self.costs, self.bounds)

    def cost(self, owners: Ints, rows: Bytes, prices: Floats) -> Floats:
        """What given rows cost. Infinity for one that is not in its owner's graph."""
        costs = np.empty(len(owners))
        cost_rows(self.batch, self.space, owners, rows, prices, costs)
        return costs
