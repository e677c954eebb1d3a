"""What each primitive costs. These mirror `primitives`, and a property test holds them equal."""

from typing import Any

import numpy as np

from solvers.jit import inline
from solvers.kernels.bits import popcount
from solvers.kernels.layout import Arrays, Words

# Most patterns are short, and for those a test after each step costs more than it saves.
_STEPS_UNCHECKED = 7


@inline
def count_cost(count: Any, total: int) -> float:
    excess = max(total - count["maximum"], count["minimum"] - total)
    if excess <= 0:
        return 0.0
    if count["unit"] > 1:
        excess = (excess + count["unit"] - 1) // count["unit"]
    return float(count["weight"] * excess * (excess if count["squared"] else 1))


@inline
def cover_cost(cover: Any, heads: int) -> int:
    return int(
        cover["below_minimum"] * max(cover["minimum"] - heads, 0)
        + cover["below_preferred"] * max(cover["preferred"] - heads, 0)
        + cover["above_preferred"] * max(heads - cover["preferred"], 0)
        + cover["above_maximum"] * max(heads - cover["maximum"], 0)
    )


@inline
def pair_cost(arrays: Arrays, pair: Any, value: int, others_value: int) -> float:
    is_with = arrays.member[others_value, pair["others_set"]] != 0
    is_broken = arrays.member[value, pair["set"]] != 0 and is_with != (pair["together"] == 1)
    return float(pair["weight"]) if is_broken else 0.0


@inline
def tie_cost(arrays: Arrays, pair: Any, nurse: int, value: int, partners_value: int) -> float:
    """The cost of a pair, from the side of either of its nurses."""
    if nurse == pair["nurse"]:
        return pair_cost(arrays, pair, value, partners_value)
    return pair_cost(arrays, pair, partners_value, value)


@inline
def balance_cost(arrays: Arrays, total: int, squares: int) -> float:
    """From the sum of the surpluses, and the sum of their squares."""
    lines = arrays.balanced_lines
    return arrays.balance_weight * (lines * squares - total * total) / (lines * lines)


@inline
def matches(arrays: Arrays, piece: Any, masks: Words) -> int:
    """The weighted matches of a piece's terms, given the tile's mask for each set."""
    total = 0
    for t in range(piece["first"], piece["stop"]):
        term = arrays.terms[t]
        found = term["starts"]
        for s in range(term["first"], term["stop"]):
            step = arrays.steps[s]
            found &= masks[step["set"]] >> np.uint64(step["offset"])
            if s >= term["first"] + _STEPS_UNCHECKED and not found:
                break
        total += term["weight"] * popcount(found)
    return total
