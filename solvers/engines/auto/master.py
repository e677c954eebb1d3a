"""The linear programme that picks a blend of whole rows for each nurse, on HiGHS."""

import highspy
import numpy as np

from solvers.engines.auto.part import Part
from solvers.kernels.layout import Bools, Bytes, Floats, Ints

_PRIMAL, _DUAL = 4, 1

# HiGHS comes back after so many pivots, so that a stop is seen soon.
_PIVOTS_A_CALL = 300
_ITERATIONS_A_CALL = 3_000

# Past this many columns for each constraint, the least promising are dropped.
_COLUMNS_KEPT = 3
_FEWEST_COLUMNS_KEPT = 800


class Master:
    """A constraint for each line, then one for each nurse.

    The first columns are the lines' rewards, one for each stretch of heads. The rest are rows.
    """

    def __init__(self, part: Part) -> None:
        self.part, lines = part, part.lines
        self._highs = highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", 1)
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("simplex_iteration_limit", _PIVOTS_A_CALL)
        sides = np.concatenate([np.zeros(len(lines.day)), np.ones(len(part.nurses))])
        nothing = np.zeros(0, np.int32)
        highs.addRows(
            len(sides), sides, sides, 0, np.zeros(len(sides), np.int32), nothing, np.zeros(0)
        )
        widths = lines.widths()
        line, stretch = np.nonzero(widths)
        self._first_row = len(line)
        self._add(
            -lines.rewards[line, stretch], widths[line, stretch], np.arange(len(line)), line, -1
        )
        self.owners = np.zeros(0, np.int64)
        self.rows = part.optimiser.rows[:0]
        self.value = np.inf
        self.shares = self._reduced_costs = self.line_prices = self.nurse_prices = np.zeros(0)

    def add(self, owners: Ints, rows: Bytes, costs: Floats) -> None:
        met = self.part.lines.met_by(owners, rows)
        column, constraint = np.nonzero(np.hstack([met, owners[:, None] == self.part.everyone]))
        starts = column.searchsorted(np.arange(len(owners)))
        self._add(costs, np.full(len(owners), np.inf), starts, constraint, 1)
        self.owners, self.rows = np.concatenate([self.owners, owners]), np.vstack([self.rows, rows])

    def solve(self, until: float, strategy: int = _PRIMAL) -> bool:
        """False if the time ran out first, or if HiGHS failed."""
        highs, clock, lines = self._highs, self.part.clock, len(self.part.lines.day)
        highs.setOptionValue("simplex_strategy", strategy)
        status = highspy.HighsModelStatus.kIterationLimit
        while status == highspy.HighsModelStatus.kIterationLimit and clock.now < until:
            highs.run()
            clock.tick(_ITERATIONS_A_CALL + 2 * lines * highs.getInfo().simplex_iteration_count)
            status = highs.getModelStatus()
        if status != highspy.HighsModelStatus.kOptimal:
            return False
        solution = highs.getSolution()
        self.value = highs.getObjectiveValue() + self.part.lines.base
        self.shares = np.array(solution.col_value[self._first_row :])
        self._reduced_costs = np.array(solution.col_dual[self._first_row :])
        self.line_prices, self.nurse_prices = np.split(np.array(solution.row_dual), [lines])
        kept = max(_COLUMNS_KEPT * highs.getNumRow(), _FEWEST_COLUMNS_KEPT)
        if len(self.owners) > 1.3 * kept:
            self._drop(
                self._reduced_costs > max(np.partition(self._reduced_costs, kept)[kept], 1e-6)
            )
        return True

    def forbid(self, columns: Bools, until: float) -> bool:
        """Solve again without some rows. Those that the basis does not need are then deleted."""
        indices = (np.flatnonzero(columns) + self._first_row).astype(np.int32)
        self._highs.changeColsBounds(
            len(indices), indices, np.zeros(len(indices)), np.zeros(len(indices))
        )
        size = len(self.owners)
        if not self.solve(until, _DUAL):
            return False
        if len(self.owners) == size:
            self._drop(columns & (np.abs(self._reduced_costs) > 1e-9))
        return True

    def _add(
        self, costs: Floats, most: Floats, starts: Ints, constraints: Ints, entry: int
    ) -> None:
        matrix = (
            starts.astype(np.int32),
            constraints.astype(np.int32),
            np.full(len(constraints), float(entry)),
        )
        self._highs.addCols(
            len(costs), costs, np.zeros(len(costs)), most, len(constraints), *matrix
        )

    def _drop(self, columns: Bools) -> None:
        indices = (np.flatnonzero(columns) + self._first_row).astype(np.int32)
        self._highs.deleteCols(len(indices), indices)
        self.owners, self.rows = self.owners[~columns], self.rows[~columns]
        self.shares, self._reduced_costs = self.shares[~columns], self._reduced_costs[~columns]
