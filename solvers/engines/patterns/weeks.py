"""A period, week by week.

A week's patterns are priced in the nurse's whole row. The days before it are her history, and the
days after it hold a provisional roster, so that no week uses up what a later one needs.
"""

from collections.abc import Callable
from functools import cache, partial
from itertools import count, product

import numpy as np

from solvers.engines.patterns.model import Modeller
from solvers.engines.patterns.schedule import UNACCEPTABLE, Model, Outcome
from solvers.engines.published.staffing import first_roster
from solvers.engines.published.trial import Trial
from solvers.engines.published.views import without_cover
from solvers.engines.published.weighing import weighed
from solvers.jit import lean_kernel
from solvers.kernels.layout import Arrays, Bytes, Floats, Grid
from solvers.kernels.moves import Move, begin, change, new_move, undo
from solvers.kernels.state import State, load, new_state
from solvers.lowering.almanac import Almanac

# Told how many iterations have been made since it was last asked.
GoesOn = Callable[[int], bool]

_WEEK = 7
# Every week of two shift types is listed. With more, the mixed weeks are sampled.
_MOST_LISTED, _SAMPLED = 3**_WEEK, 1_500


def week_by_week(trial: Trial, limit: int, solve: Callable[[Model, GoesOn], Outcome]) -> None:
    """Solve each week in turn, and go round again until the search ends."""
    weeks, grid = Weeks(trial, limit), first_roster(trial)
    first_week, length = Almanac(trial.problem.ward).first_week, grid.shape[1]
    for round in count():
        # Later rounds cut the weeks elsewhere, which lets work cross from one week to the next.
        starts = range(first_week - (trial.draws.integers(_WEEK) if round else 0), length, _WEEK)
        for done, start in enumerate(starts):
            if not (days := range(max(start, 0), min(start + _WEEK, length))):
                continue
            model = weeks.model(grid, days)
            outcome = solve(model, partial(trial.goes_on, until=trial.mark(1 / len(starts[done:]))))
            solved = grid.copy()
            solved[:, days] = weeks.modeller.cells(model, outcome.chosen)
            grid = min(trial.hand_in(solved), grid, key=trial.cost)
            if not trial.goes_on():
                return


class Weeks:
    """Lists and prices each nurse's patterns, and keeps at most `limit` of them."""

    def __init__(self, trial: Trial, limit: int) -> None:
        self.trial, self.limit, self.draws = trial, limit, trial.draws
        self.modeller = Modeller(trial.problem, trial.arrays)
        self.arrays = without_cover(trial.arrays)
        self.state, self.move = new_state(self.arrays, self.arrays.rest * 0), new_move(self.arrays)

    def model(self, grid: Grid, days: range) -> Model:
        load(self.arrays, self.state, grid)
        patterns, costs = zip(*(self._hers(n, days) for n in range(len(grid))), strict=True)
        return self.modeller.model(days, patterns, costs)

    def _hers(self, nurse: int, days: range) -> tuple[Bytes, Floats]:
        """Her legal patterns, with costs from 0 for the best to at most `UNACCEPTABLE`."""
        allowed, present = self.arrays.allowed[nurse, days], self.state.grid[nurse, days]
        shifts = np.flatnonzero(allowed[:, 1:].any(axis=0)) + 1
        # Once the search has ended, the week is of no use and had better be small.
        others = [self._candidates(shifts, present)] if self.trial.goes_on() else []
        patterns = np.vstack([present, *others]).astype(np.uint8)
        costs, most = np.zeros(len(patterns)), UNACCEPTABLE * self.modeller.unit
        _price(self.arrays, self.state, self.move, nurse, days.start, patterns, most, costs)
        costs = (costs - costs.min()) / self.modeller.unit
        acceptable = np.flatnonzero(costs <= UNACCEPTABLE)
        codes = patterns[acceptable] @ allowed.shape[1] ** np.arange(len(days))
        kept = self._some(acceptable[np.unique(codes, return_index=True)[1]], costs)
        return patterns[kept], costs[kept]

    def _candidates(self, shifts: np.ndarray, present: Bytes) -> np.ndarray:
        """Every week, if they are few. Else the papers' weeks of one type, and a sample."""
        days, draws = len(present), self.draws
        if (len(shifts) + 1) ** days <= _MOST_LISTED:
            return np.append(0, shifts)[_every(len(shifts) + 1, days)]
        shapes = _every(2, days)
        plain = (shifts[:, None, None] * shapes).reshape(-1, days)
        before, after = draws.choice(shifts, (2, _SAMPLED, 1))
        first, stop = np.sort(draws.integers(days + 1, size=(2, _SAMPLED, 1)), axis=0)
        is_inside = (first <= np.arange(days)) & (np.arange(days) < stop)
        mixed = np.where(is_inside, after, before) * draws.choice(shapes, _SAMPLED)
        near_present = np.where(is_inside, mixed, present)
        return np.vstack([plain, mixed, near_present])

    def _some(self, patterns: np.ndarray, costs: Floats) -> np.ndarray:
        """Her present one, the cheapest, and as many others, which cover may need."""
        patterns = self.draws.permutation(patterns)
        is_cheap = costs[patterns].argsort(kind="stable").argsort() < self.limit // 2
        return patterns[np.lexsort((~is_cheap, patterns != 0))[: self.limit]]


@cache
def _every(values: int, days: int) -> Bytes:
    return np.array(list(product(range(values), repeat=days)), np.uint8)


@lean_kernel
def _price(
    arrays: Arrays,
    state: State,
    move: Move,
    nurse: int,
    first: int,
    patterns: Bytes,
    most: float,
    costs: Floats,
) -> None:
    """What each pattern, from day `first`, would add to her row; or infinity, past `most`."""
    for pattern in range(len(patterns)):
        begin(move, nurse, nurse, False)
        for day in range(patterns.shape[1]):
            change(state, move, 0, first + day, patterns[pattern, day])
        costs[pattern] = weighed(arrays, state, move, most)
        undo(arrays, state, move)
