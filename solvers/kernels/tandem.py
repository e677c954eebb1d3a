"""Moves for two nurses who must work together, such as a student and her mentor.

Whichever moves alone breaks the pair, so ordinary moves would leave both rows as they first fell.
"""

from solvers.jit import inline, subroutine
from solvers.kernels.bits import below
from solvers.kernels.costs import tie_cost
from solvers.kernels.layout import Arrays, Words
from solvers.kernels.moves import FOLLOWER, Move, bring_in, change
from solvers.kernels.state import State

# How many nurses are looked at, for one whose days the partner could take.
_STAND_INS = 8


@subroutine
def follow(arrays: Arrays, state: State, move: Move, rng: Words) -> None:
    """If a move parts its nurse from a partner, mostly bring the partner along.

    She takes the same shifts; or, to keep the cover as it is, swaps with someone who has them.
    """
    nurse, other = move.sides[0]["nurse"], move.sides[1]["nurse"]
    first, stop = arrays.ties_from[nurse], arrays.ties_from[nurse + 1]
    pair = arrays.pairs[arrays.ties[first + below(rng, stop - first)]]
    partner = pair["other"] if nurse == pair["nurse"] else pair["nurse"]
    if not pair["together"] or partner == other or not below(rng, 4):
        return
    least, stand_in = _clash(arrays, state, move, partner, partner), partner
    if not least:
        return
    for _ in range(_STAND_INS if move.sides[0]["is_swap"] and below(rng, 3) else 0):
        drawn = below(rng, len(state.grid))
        clash = _clash(arrays, state, move, partner, drawn)
        if clash < least and drawn != nurse and drawn != other:
            least, stand_in = clash, drawn
        if not least:
            break
    bring_in(move, partner, stand_in, stand_in != partner)
    for at in range(move.sides[0]["size"]):
        day = move.changes[0, at]["day"]
        if stand_in == partner:
            change(state, move, FOLLOWER, day, move.changes[0, at]["new"])
        else:
            change(state, move, FOLLOWER, day, state.grid[stand_in, day])
            change(state, move, FOLLOWER + 1, day, state.grid[partner, day])


@inline
def _clash(arrays: Arrays, state: State, move: Move, partner: int, stand_in: int) -> float:
    """What the two's pairs would cost on the changed days, if the partner had another's row."""
    nurse, cost = move.sides[0]["nurse"], 0.0
    for tie in range(arrays.ties_from[nurse], arrays.ties_from[nurse + 1]):
        pair = arrays.pairs[arrays.ties[tie]]
        if partner == pair["nurse"] or partner == pair["other"]:
            for at in range(move.sides[0]["size"]):
                entry = move.changes[0, at]
                if arrays.pair_days[arrays.ties[tie], entry["day"]]:
                    hers = state.grid[stand_in, entry["day"]]
                    cost += tie_cost(arrays, pair, nurse, entry["new"], hers)
    return cost
