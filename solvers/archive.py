"""The non-dominated rosters of a search, shared by its threads."""

import math
from collections.abc import Iterable
from threading import Lock
from typing import NamedTuple

import numpy as np

from solvers import pareto
from solvers.checker import UNPRICED
from solvers.flatten import channel_names
from solvers.kernels.front import OBJECTIVES, PENALTY, RANK, RANK_OF_HARD, Front, new_front
from solvers.kernels.layout import HARD, REFUSED, Floats, Grid
from solvers.primitives import HEAVY
from solvers.problem import TOTAL, Problem

# A manager does not go further from the lowest penalty than five shifts short, or this part of it.
_REACH, _REACH_SHARE = 500, 0.25

# The checker scores every candidate at the end, so a larger ward keeps fewer.
_CELLS_KEPT, _FEWEST_KEPT, _MOST_KEPT = 80_000, 5, 200


class Entry(NamedTuple):
    point: Floats  # rank, penalty, objectives
    grid: Grid


class Archive:
    def __init__(self, problem: Problem) -> None:
        self.shape = len(problem.rows), problem.ward.days
        cells = max(math.prod(self.shape), 1)
        self.limit = min(max(_CELLS_KEPT // cells, _FEWEST_KEPT), _MOST_KEPT)
        self.projection = _projection(problem)
        requests = sum(c.source.request is not None for row in problem.rows for c in row.cells)
        floor = problem.ward.options.min_granted or 0
        self.most_refused = float(math.floor(requests * (1 - floor) + 1e-9))
        # Within half of a heavy weight, such a rule is not traded away.
        self._farthest = min((w for w in problem.weights if w >= HEAVY), default=math.inf) / 2
        # "No changes, five short" is an answer, however dear.
        self._nearest = math.inf if "changes" in problem.objectives else _REACH
        self._lock = Lock()
        self.entries: list[Entry] = []  # lowest penalty first; replaced, never changed

    def point(self, costs: Floats) -> Floats:
        point = self.projection @ costs
        point[RANK] = costs[HARD] * RANK_OF_HARD + max(costs[REFUSED] - self.most_refused, 0)
        return point

    def add(self, costs: Floats, grid: Grid) -> None:
        """Offer a roster, with its cost in each channel."""
        self._merge([Entry(self.point(costs), grid.copy())])

    def front(self) -> Front:
        """Somewhere for a kernel to collect rosters. Hand them in with `collect`."""
        slots = 1 if len(self.projection) == OBJECTIVES + 1 else 3 * self.limit
        front = new_front(self.projection, self.most_refused, slots, self.shape)
        self.collect(front)
        return front

    def collect(self, front: Front) -> None:
        """Take a front's new rosters, and leave it knowing what it has to beat."""
        slots = np.flatnonzero(front.is_used & front.is_new)
        self._merge(Entry(front.points[slot].copy(), front.grids[slot].copy()) for slot in slots)
        entries = self.entries
        front.is_new[:] = front.is_used[:] = False
        for slot, entry in enumerate(entries):
            front.points[slot], front.is_used[slot] = entry.point, True
        if entries:
            front.reach[0] = self.reach(entries[0].point[PENALTY])

    def reach(self, penalty: float) -> float:
        """How far above the lowest penalty a roster is still worth keeping."""
        return min(max(self._nearest, _REACH_SHARE * penalty), self._farthest)

    def _merge(self, offered: Iterable[Entry]) -> None:
        if not (offered := list(offered)):
            return
        with self._lock:
            entries = self.entries + offered
            points = np.array([entry.point for entry in entries]).round(6)
            order = np.lexsort((points[:, PENALTY], points[:, RANK]))
            rank, penalty = points[order[0], :OBJECTIVES]
            is_near = points[order, PENALTY] <= penalty + self.reach(penalty)
            order = order[(points[order, RANK] == rank) & is_near]
            order = order[pareto.non_dominated(points[order, OBJECTIVES:])]
            order = order[pareto.thin(points[order, OBJECTIVES:], self.limit)]
            self.entries = [entries[at] for at in order]


def _projection(problem: Problem) -> Floats:
    names = channel_names(problem)
    unpriced = {problem.part(s) for s in dict.fromkeys(problem.sources()) if s.kind in UNPRICED}
    penalty = [n > REFUSED and name not in unpriced for n, name in enumerate(names)]
    objectives = (
        penalty if objective == TOTAL else [name == objective for name in names]
        for objective in problem.objectives
    )
    return np.array([[False] * len(names), penalty, *objectives], dtype=float)
