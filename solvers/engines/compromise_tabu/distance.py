"""Each nurse's distance from her ideal schedule, and what a change to her row would do to it."""

import math
from typing import NamedTuple

import numpy as np

from solvers.engines.published.weighing import weighed
from solvers.jit import lean_kernel
from solvers.kernels.costs import tie_cost
from solvers.kernels.layout import HARD, Arrays, Floats, Grid, Ints
from solvers.kernels.moves import Move, begin, change, measure, undo
from solvers.kernels.state import State

# Further than any roster that keeps the hard rules.
_HARD_DISTANCE = 1e7


@lean_kernel
def distance(costs: Floats, changes: Floats, scales: Floats, p: float) -> float:
    """The weighted Lp distance of a nurse's costs, with some changes added. All are by channel."""
    plain = squares = largest = 0.0
    for channel in range(len(costs)):
        coordinate = scales[channel] * (costs[channel] + changes[channel])
        if coordinate:
            plain, squares = plain + coordinate, squares + coordinate * coordinate
            largest = max(largest, coordinate)
    found = plain if p == 1 else math.sqrt(squares) if p == 2 else largest
    return float(found + _HARD_DISTANCE * (costs[HARD] + changes[HARD]))


class Blocks(NamedTuple):
    """Some changes, each of which gives one nurse a block of days from one of some rows."""

    nurses: Ints
    sources: Ints
    firsts: Ints
    stops: Ints


@lean_kernel
def distances_after(
    arrays: Arrays,
    state: State,
    move: Move,
    costs: Floats,
    scales: Floats,
    p: float,
    rows: Grid,
    blocks: Blocks,
    found: Floats,
) -> None:
    """Her distance after each change; or infinity if it breaks a hard rule. None is made."""
    for at in range(len(found)):
        nurse = blocks.nurses[at]
        begin(move, nurse, nurse, False)
        for day in range(blocks.firsts[at], blocks.stops[at]):
            change(state, move, 0, day, rows[blocks.sources[at], day])
        found[at] = np.inf
        if weighed(arrays, state, move, 0.0) <= 0:
            measure(arrays, state, move)
            found[at] = distance(costs[nurse], move.change_in_costs, scales[nurse], p)
        undo(arrays, state, move)


@lean_kernel
def add_pair_costs(arrays: Arrays, grid: Grid, nurse: int, costs: Floats) -> None:
    """A broken pair counts against both of its nurses."""
    for tie in range(arrays.ties_from[nurse], arrays.ties_from[nurse + 1]):
        pair = arrays.pairs[arrays.ties[tie]]
        partner = pair["other"] if nurse == pair["nurse"] else pair["nurse"]
        for day in range(grid.shape[1]):
            if arrays.pair_days[arrays.ties[tie], day]:
                hers, partners = grid[nurse, day], grid[partner, day]
                costs[pair["channel"]] += tie_cost(arrays, pair, nurse, hers, partners)
