"""A roster in the preference space.

The distance of a roster is a sum over nurses. So a table of what each change of one cell would do
to her distance prices every move, and a move leaves all but two nurses' entries as they were.
"""

import numpy as np

from solvers.engines.compromise_tabu.criteria import Criteria
from solvers.engines.compromise_tabu.distance import (
    Blocks,
    add_pair_costs,
    distance,
    distances_after,
)
from solvers.engines.published.views import cover_costs, without_cover
from solvers.jit import lean_kernel
from solvers.kernels.layout import HARD, Arrays, Floats, Grid, Ints
from solvers.kernels.moves import new_move
from solvers.kernels.state import count_heads, evaluate_row, new_state


class Space:
    def __init__(self, criteria: Criteria, p: float, grid: Grid) -> None:
        self.ward, self.scales, self.p = criteria.arrays, criteria.scales, p
        self._arrays = without_cover(self.ward)
        self._state = new_state(self._arrays, grid, np.eye(self.ward.channels)[HARD])
        self._move = new_move(self._arrays)
        self._cover_costs = cover_costs(self.ward)
        self._no_change = np.zeros(self.ward.channels)
        nurses, days, values = self.ward.allowed.shape
        self._full_rows = np.arange(values, dtype=np.uint8).repeat(days).reshape(values, days)
        self._cells = np.indices((days, values)).reshape(2, -1)

        self.grid = self._state.grid
        self.heads = new_state(self.ward, grid).heads
        self.costs = np.zeros_like(self.scales)  # [nurse, channel]
        self.distances = np.zeros(nurses)
        self.changes = np.zeros((nurses, days, values))  # to her distance, if she had the value
        for nurse in range(nurses):
            self._survey(nurse)

    @property
    def total(self) -> float:
        """What the search minimises. Cover counts at its full weight, which no rule can pass."""
        cover = self._cover_costs[np.arange(len(self.heads)), self.heads].sum()
        return float(self.distances.sum() + cover)

    def set_rows(self, rows: dict[int, Grid]) -> None:
        ward, affected = self.ward, set(rows)
        for nurse, row in rows.items():
            _set_row(ward, self.heads, self.grid, nurse, row)
            for tie in ward.ties[ward.ties_from[nurse] : ward.ties_from[nurse + 1]]:
                affected.update((int(ward.pairs[tie]["nurse"]), int(ward.pairs[tie]["other"])))
        for nurse in affected:
            self._survey(nurse)

    def changes_from(self, rows: Grid, blocks: Blocks) -> Floats:
        """What each block would do to its nurse's distance."""
        found, kernel_state = np.zeros(len(blocks.nurses)), (self._arrays, self._state, self._move)
        distances_after(*kernel_state, self.costs, self.scales, self.p, rows, blocks, found)
        return found - self.distances[blocks.nurses]

    def _survey(self, nurse: int) -> None:
        costs, (days, values) = self.costs[nurse], self._cells
        costs[:] = 0
        evaluate_row(self._arrays, self._state, nurse, costs)
        add_pair_costs(self._arrays, self.grid, nurse, costs)
        self.distances[nurse] = distance(costs, self._no_change, self.scales[nurse], self.p)
        each_cell = Blocks(np.full(len(days), nurse), values, days, days + 1)
        self.changes[nurse].flat = self.changes_from(self._full_rows, each_cell)


@lean_kernel
def _set_row(arrays: Arrays, heads: Ints, grid: Grid, nurse: int, row: Grid) -> None:
    for day in range(len(row)):
        count_heads(arrays, heads, nurse, day, grid[nurse, day], -1)
        count_heads(arrays, heads, nurse, day, row[day], 1)
        grid[nurse, day] = row[day]
