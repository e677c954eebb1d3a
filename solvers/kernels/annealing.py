"""Simulated annealing on the bit masks."""

import math
from typing import NamedTuple

import numpy as np

from solvers.jit import inline, lean_kernel
from solvers.kernels.bits import below, uniform
from solvers.kernels.front import Front, offer
from solvers.kernels.layout import Arrays, Floats, Ints, Words
from solvers.kernels.moves import Move, begin, change, commit, is_empty, measure, undo, weigh
from solvers.kernels.state import State
from solvers.kernels.tandem import follow

# Of every 100 moves, those below each mark are of its kind. The rest slide a block by a day.
_SWAP, _DOUBLE_SWAP, _SET, _RETYPE, _EXCHANGE = 35, 60, 72, 78, 94

_LONGEST_BLOCK = 8
# Farther apart than this, two blocks seldom share a sum that holds them back, and lie in two tiles.
_FARTHEST = 28


class Cap(NamedTuple):
    """A bound on one objective: no move may raise `on @ costs` past `most`."""

    on: Floats
    most: float


def no_cap(arrays: Arrays) -> Cap:
    return Cap(np.zeros(arrays.channels), 0.0)


@lean_kernel
def anneal(
    arrays: Arrays,
    state: State,
    move: Move,
    front: Front,
    rng: Words,
    nurses: Ints,
    cap: Cap,
    temperature: float,
    tries: int,
) -> None:
    """Try some moves on `nurses` at one temperature."""
    may_follow = len(arrays.pairs) > 0 and len(nurses) == len(state.grid)
    for _ in range(tries):
        _propose(arrays, state, move, rng, nurses)
        if is_empty(move):
            continue
        nurse = move.sides[0]["nurse"]
        if may_follow and arrays.ties_from[nurse] < arrays.ties_from[nurse + 1]:
            follow(arrays, state, move, rng)
        limit = -temperature * math.log(uniform(rng))
        delta = weigh(arrays, state, move, limit)
        if delta > limit:
            undo(arrays, state, move)
            continue
        measure(arrays, state, move)
        level = rise = 0.0
        has_gained = False
        for channel in range(arrays.channels):
            level += cap.on[channel] * state.costs[channel]
            rise += cap.on[channel] * move.change_in_costs[channel]
            has_gained |= move.change_in_costs[channel] < 0
        if rise > 0 and level + rise > cap.most:
            undo(arrays, state, move)
            continue
        commit(arrays, state, move)
        if has_gained:
            offer(front, state.costs, state.grid)


@inline
def _propose(arrays: Arrays, state: State, move: Move, rng: Words, nurses: Ints) -> None:
    days = state.grid.shape[1]
    nurse, other = nurses[below(rng, len(nurses))], nurses[below(rng, len(nurses))]
    kind = below(rng, 100)
    if nurse == other and kind < _DOUBLE_SWAP:
        kind = _DOUBLE_SWAP + below(rng, 100 - _DOUBLE_SWAP)
    length = min(1 + below(rng, 1 + below(rng, _LONGEST_BLOCK)), days)
    first = below(rng, days - length + 1)
    second = _elsewhere(rng, days, first, length)
    begin(move, nurse, other, kind < _DOUBLE_SWAP)
    if kind < _DOUBLE_SWAP:
        _swap(state, move, first, length)
        if kind >= _SWAP and second >= 0:  # what she takes on here, she may give back there
            _swap(state, move, second, length)
    elif kind < _RETYPE:
        value = _pick_value(arrays, rng, nurse, first) if below(rng, 4) else 0
        for day in range(first, first + length):
            if kind < _SET or state.grid[nurse, day]:
                change(state, move, 0, day, value)
    elif kind < _EXCHANGE:
        for offset in range(length if second >= 0 else 0):
            change(state, move, 0, first + offset, state.grid[nurse, second + offset])
            change(state, move, 0, second + offset, state.grid[nurse, first + offset])
    else:
        length = min(length + 2, days - first)
        by = 1 if below(rng, 2) else length - 1
        for offset in range(length):
            source = offset + by - length * (offset + by >= length)
            change(state, move, 0, first + offset, state.grid[nurse, first + source])


@inline
def _elsewhere(rng: Words, days: int, first: int, length: int) -> int:
    """The first day of another block, or -1 if the one drawn overlaps the block at `first`."""
    low, high = max(first - _FARTHEST, 0), min(first + _FARTHEST, days - length)
    second = low + below(rng, high - low + 1)
    return second if abs(second - first) >= length else -1


@inline
def _swap(state: State, move: Move, first: int, length: int) -> None:
    nurse, other = move.sides[0]["nurse"], move.sides[1]["nurse"]
    for day in range(first, first + length):
        change(state, move, 0, day, state.grid[other, day])
        change(state, move, 1, day, state.grid[nurse, day])


@inline
def _pick_value(arrays: Arrays, rng: Words, nurse: int, day: int) -> int:
    """A shift that she may work, if a few draws find one."""
    values = arrays.allowed.shape[2]
    for _ in range(4):
        value = min(1 + below(rng, values - 1), values - 1)
        if arrays.allowed[nurse, day, value]:
            return value
    return 0
