"""Cover before all else: Burke, Li and Qu's repair, which also fills a first roster."""

import numpy as np

from solvers.engines.published.numbers import whole
from solvers.engines.published.trial import Trial
from solvers.engines.published.views import firm
from solvers.engines.published.weighing import IMPROVES, NOBODY, cover_change, keep_within
from solvers.jit import lean_kernel
from solvers.kernels.layout import Arrays, Grid, Ints
from solvers.kernels.moves import Move, begin, change, new_move
from solvers.kernels.state import State, new_state

# Rounds without progress, in which a gap may still move to a shift that is easier to fill.
_PATIENCE = 10

# How she can be given a value: for the day alone, or with the next day or the one before as well.
# The ways after these give up her shift on another day.
_ALONE, _WITH_NEXT, _WITH_PREVIOUS, _IN_EXCHANGE = range(4)


def first_roster(trial: Trial) -> Grid:
    """The best roster given, or else the demand dealt at random to nurses who may work it."""
    if trial.initial:
        return min(trial.initial, key=trial.cost)
    least = firm(trial.arrays).allowed.argmax(axis=2).astype(np.uint8)
    return trial.hand_in(repair_cover(trial, trial.legal(least)))


def repair_cover(trial: Trial, grid: Grid) -> Grid:
    """Remove and add shifts while that mends cover. A heavy rule yields only to dearer cover."""
    arrays = firm(trial.arrays)
    state, move = new_state(arrays, grid), new_move(arrays)
    choices, stale = np.argwhere(arrays.allowed), 0
    while True:
        before = state.weights @ state.costs
        shuffled = choices[trial.draws.permutation(len(choices))]
        _repair(arrays, state, move, shuffled, 0.0 if stale else IMPROVES)
        stale = 0 if state.weights @ state.costs < before else stale + 1
        if stale > _PATIENCE or not trial.goes_on():
            return state.grid


@lean_kernel
def _repair(arrays: Arrays, state: State, move: Move, choices: Ints, limit: float) -> None:
    """Of some (nurse, day, value), try each that joins a short shift or leaves a crowded one."""
    days, side = state.grid.shape[1], whole(0)
    for choice in range(len(choices)):
        nurse, day, value = choices[choice, 0], choices[choice, 1], choices[choice, 2]
        left = whole(0 if value else state.grid[nurse, day])
        relief = cover_change(arrays, state.heads, nurse, whole(NOBODY), day, left, value)
        if relief >= 0 or state.grid[nurse, day] == value:
            continue
        for way in range(_IN_EXCHANGE + (days - 1 if value else 0)):
            begin(move, nurse, nurse, False)
            change(state, move, side, day, value)
            if way >= _IN_EXCHANGE:
                spare = (day + 1 + (choice + way) % (days - 1)) % days
                if not state.grid[nurse, spare]:
                    continue
                change(state, move, side, spare, whole(0))
            elif way != _ALONE:
                beside = day + 1 if way == _WITH_NEXT else day - 1
                if not 0 <= beside < days:
                    continue
                change(state, move, side, beside, value)
            if keep_within(arrays, state, move, limit):
                break
