"""Annealing on vertical swaps: two nurses exchange a block of days, so no shift loses a head."""

import math
from typing import NamedTuple

from solvers.engines.published.weighing import weighed
from solvers.jit import inline, lean_kernel
from solvers.kernels.bits import below, uniform
from solvers.kernels.front import OBJECTIVES, TOLERANCE, Front, offer
from solvers.kernels.layout import Arrays, Floats, Words
from solvers.kernels.moves import Move, begin, change, commit, is_empty, measure, undo
from solvers.kernels.state import State
from solvers.primitives import HEAVY

# A move is infeasible if it breaks a hard rule, or costs as much as a heavy one.
_FEASIBLE = HEAVY - 0.5


class Walk(NamedTuple):
    state: State
    move: Move
    kept: Front  # the run's own non-dominated set
    point: Floats  # [objective]: room to work in
    by_domination: bool


@lean_kernel
def anneal(arrays: Arrays, walk: Walk, rng: Words, temperature: float, tries: int) -> int:
    """Try some swaps at one temperature. Returns how many were feasible."""
    state, move, feasible = walk.state, walk.move, 0
    dominators = _dominators(walk, 0.0) if walk.by_domination else 0
    for _ in range(tries):
        _propose(state, move, rng)
        if is_empty(move):
            continue
        energy = weighed(arrays, state, move, _FEASIBLE)
        if energy > _FEASIBLE:
            undo(arrays, state, move)
            continue
        feasible += 1
        measure(arrays, state, move)
        if walk.by_domination:
            energy = _dominators(walk, 1.0) - dominators
        if energy <= -temperature * math.log(uniform(rng)):
            commit(arrays, state, move)
            offer(walk.kept, state.costs, state.grid)
            # The set only ever takes a roster that nothing dominates, so the count stays true.
            dominators += int(energy) if walk.by_domination else 0
        else:
            undo(arrays, state, move)
    return feasible


@inline
def _propose(state: State, move: Move, rng: Words) -> None:
    """Any block, from a day to the whole period. Short ones, which fit more often, come oftener."""
    nurses, days = state.grid.shape
    nurse, other = below(rng, nurses), below(rng, nurses)
    length = 1 + below(rng, 1 + below(rng, days))
    first = below(rng, days - length + 1)
    begin(move, nurse, other, True)
    for day in range(first, first + length):
        change(state, move, 0, day, state.grid[other, day])
        change(state, move, 1, day, state.grid[nurse, day])


@inline
def _dominators(walk: Walk, moved: float) -> int:
    """How many kept rosters dominate this one, before the move (`moved` is 0) or after it (1)."""
    kept, point = walk.kept, walk.point
    for objective in range(len(point)):
        point[objective] = 0
        for channel in range(len(walk.state.costs)):
            cost = walk.state.costs[channel] + moved * walk.move.change_in_costs[channel]
            point[objective] += kept.projection[OBJECTIVES + objective, channel] * cost
    count = 0
    for slot in range(len(kept.is_used)):
        if kept.is_used[slot]:
            worst = best = 0.0
            for objective in range(len(point)):
                gap = kept.points[slot, OBJECTIVES + objective] - point[objective]
                worst, best = max(worst, gap), min(best, gap)
            count += (worst <= TOLERANCE) & (best < -TOLERANCE)
    return count
