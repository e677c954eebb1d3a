"""The steps of a move as calls. Inlined, each use would add seconds to the compilation."""

from solvers.jit import inline, subroutine
from solvers.kernels.costs import cover_cost
from solvers.kernels.layout import Arrays, Ints
from solvers.kernels.moves import Move, commit, measure, undo, weigh
from solvers.kernels.state import State

# Costs are whole numbers, so a move that changes them by less than this improves them.
IMPROVES = -0.5

NOBODY = -1


@subroutine
def weighed(arrays: Arrays, state: State, move: Move, limit: float) -> float:
    return weigh(arrays, state, move, limit)


@subroutine
def keep_within(arrays: Arrays, state: State, move: Move, limit: float) -> bool:
    """Make a move, unless it would raise the weighted cost by more than `limit`."""
    if weighed(arrays, state, move, limit) > limit:
        undo(arrays, state, move)
        return False
    measure(arrays, state, move)
    commit(arrays, state, move)
    return True


@inline
def cover_change(
    arrays: Arrays, heads: Ints, nurse: int, other: int, day: int, old: int, new: int
) -> int:
    """The change in the cost of cover if she has `new` for `old`, and `other` the reverse."""
    change = 0
    for by in range(-1, 2, 2):
        value, opposite = (new, old) if by > 0 else (old, new)
        place = day * arrays.allowed.shape[2] + value
        for at in range(arrays.lines_from[place], arrays.lines_from[place + 1]):
            cover, before = arrays.covers[arrays.lines[at]], heads[arrays.lines[at]]
            if not arrays.member[opposite, cover["set"]]:
                after = before + by * arrays.qualified[nurse, cover["group"]]
                after -= 0 if other == NOBODY else by * arrays.qualified[other, cover["group"]]
                change += cover_cost(cover, after) - cover_cost(cover, before)
    return change
