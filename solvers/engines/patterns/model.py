"""From some days of a ward, and each nurse's patterns for them, to the pattern model."""

from collections.abc import Sequence

import numpy as np

from solvers.engines.patterns.schedule import SHIFT_SHORT, Model
from solvers.engines.published.views import cover_costs
from solvers.kernels.layout import Arrays, Bytes, Floats, Grid, Ints
from solvers.primitives import HEAVY
from solvers.problem import Problem

# The papers' 8:2:1, from the lowest grade up. Any further grades weigh as the highest does.
_GRADE_WEIGHTS = np.array([1.0, 2.0, 8.0])


class Modeller:
    """Reads the ward's cover as the papers' graded demand: the fewer qualify, the higher."""

    def __init__(self, problem: Problem, arrays: Arrays) -> None:
        self.arrays, self.values = arrays, arrays.allowed.shape[2]
        self.is_night = np.array([False, *(shift.is_night for shift in problem.ward.shift_types)])
        costs = cover_costs(arrays)
        savings = -np.diff(costs)
        shift_short = min(savings.max(initial=1), HEAVY)
        self.unit = shift_short / SHIFT_SHORT  # of the ward's penalty, to one of a pattern's cost
        # A level of demand that is far cheaper to miss than the dearest is a preference.
        self.need = (savings >= shift_short / 2).sum(axis=1)
        at_need = np.take_along_axis(costs, self.need[:, None], 1)
        is_short = np.arange(costs.shape[1]) < self.need[:, None]
        self.prices = np.where(is_short, at_need, costs) / self.unit
        self.groups = np.argsort(arrays.qualified.sum(axis=0), kind="stable")

    def model(self, days: range, patterns: Sequence[Bytes], costs: Sequence[Floats]) -> Model:
        """`patterns` has each nurse's as [pattern, day], and `costs` what each of them costs."""
        arrays, cells = self.arrays, np.concatenate(patterns)
        lines_from = arrays.lines_from[days.start * self.values : days.stop * self.values + 1]
        covers, lines = np.unique(arrays.lines[lines_from[0] : lines_from[-1]], return_inverse=True)
        lower_grades = np.arange(len(self.groups))[::-1]
        return Model(
            slots=(cells + self.values * np.arange(len(days))).astype(np.uint16),
            costs=np.concatenate(costs),
            is_night=np.asarray(self.is_night[cells].any(axis=1)),
            patterns_from=np.cumsum([0, *map(len, patterns)]).astype(np.uint32),
            lines=lines.astype(np.uint32),
            lines_from=lines_from - lines_from[0],
            need=self.need[covers],
            grade=np.argsort(self.groups)[arrays.covers["group"][covers]].astype(np.uint32),
            prices=self.prices[covers],
            qualified=np.ascontiguousarray(arrays.qualified[:, self.groups]),
            grade_weights=_GRADE_WEIGHTS.take(lower_grades, mode="clip"),
        )

    def cells(self, model: Model, chosen: Ints) -> Grid:
        return (model.slots[chosen] % self.values).astype(np.uint8)
