"""One nurse's row while it is being decoded, and whether a shift suits it."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.engines.published.numbers import whole
from solvers.jit import inline
from solvers.kernels.bits import ONE, ZERO
from solvers.kernels.costs import matches
from solvers.kernels.layout import Bools, Bytes, Ints, Records, Words

Genes = NDArray[np.uint16]

# Not a plain integer, for which Numba would compile each function that it is passed to again.
NONE = whole(-1)


class Row(NamedTuple):
    """Her own parts of the `Rules`, and room to work in."""

    genes: Genes  # her permutation
    places: Genes  # [gene]: where it is in that
    queue: Genes  # those that are worth reading
    day_of: Bytes  # [gene]
    is_open: Bools  # [gene]: she may work it, and it has room for her
    cells: Bytes  # [day]
    wishes: Ints  # [day]: the shift that she asked for, if this decoding follows it; else 0
    sums: Records
    amounts: NDArray[np.int32]  # [sum, gene]
    masks: Words  # [set]
    toggles: Words  # [value, set]
    bars: Records
    gaps: Records
    terms: Records
    steps: Records
    run: Ints  # the genes of the run being built
    values: int


@inline
def has_room(row: Row, gene: int) -> bool:
    """Whether the shift wants her, and her hours and other sums allow it."""
    fits = row.is_open[gene]
    for s in range(len(row.sums)):
        amount = row.amounts[s, gene]
        fits &= (amount <= 0) | (row.sums[s]["total"] + amount <= row.sums[s]["maximum"])
    return bool(fits)


@inline
def is_barred(row: Row, gene: int) -> bool:
    _toggle(row, gene)
    found = breaches(row, row.bars)
    _toggle(row, gene)
    return found > 0


@inline
def breaches(row: Any, shapes: Records) -> int:
    total = 0
    for s in range(len(shapes)):
        total += max(matches(row, shapes[s], row.masks) - shapes[s]["room"], 0)
    return total


@inline
def flip(row: Row, gene: int) -> None:
    """Give her a shift, or take it back if she has it."""
    day = row.day_of[gene]
    by = -1 if row.cells[day] else 1
    row.cells[day] ^= gene - day * row.values
    _toggle(row, gene)
    for s in range(len(row.sums)):
        row.sums[s]["total"] += by * row.amounts[s, gene]


@inline
def _toggle(row: Row, gene: int) -> None:
    day = row.day_of[gene]
    value, bit = np.uint64(gene - day * row.values), ONE << np.uint64(day)
    for s in range(len(row.masks)):
        row.masks[s] ^= row.toggles[value, s] & bit


@inline
def full_days(sums: Records) -> np.uint64:
    days = ZERO
    for s in range(len(sums)):
        days |= sums[s]["days"] if sums[s]["total"] > sums[s]["full_above"] else ZERO
    return days


@inline
def lacks(row: Row, gene: int) -> bool:
    """Whether she is below a minimum that this gene, or with NONE any gene, would add to."""
    for s in range(len(row.sums)):
        is_below = row.sums[s]["total"] < row.sums[s]["minimum"]
        if is_below and (gene == NONE or row.amounts[s, gene] > 0):
            return True
    return False
