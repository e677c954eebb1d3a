"""One nurse's row while it is being decoded, and whether a shift suits it.

A gene is a shift on a day, numbered `value * WORD + day`. A set of days is one word.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.jit import inline
from solvers.kernels.bits import ONE, ZERO, popcount
from solvers.kernels.costs import matches
from solvers.kernels.layout import WORD, Bytes, Records, Shorts, Words

Genes = NDArray[np.uint16]

# Unsigned, which spares Numba a test for counting from the end at each use as an index.
Gene = np.uint64

NONE = ZERO  # a day off is no gene
_WORD = np.uint64(WORD)


class Row(NamedTuple):
    """Her own parts of the `Rules`, and room to work in."""

    genes: Genes  # her permutation
    places: Genes  # [gene]: where it is in that
    open_days: Words  # [value]: she may work it, and it has room for her
    wishes: Genes  # [day]: the shift that she asked for
    wished_days: np.uint64  # those on which this decoding follows that
    cells: Bytes  # [day]
    masks: Words  # [set]
    toggles: Words  # [value, set]
    sums: Records
    amounts: Shorts  # [table, gene]
    bars: Records
    gaps: Records
    terms: Records
    steps: Records
    run: Genes  # those of the run being built


@inline
def gene_of(value: int, day: np.uint64) -> Gene:
    return np.uint64(value) * _WORD + day


@inline
def day_of(gene: Gene) -> np.uint64:
    return gene % _WORD


@inline
def value_of(gene: Gene) -> np.uint64:
    return gene // _WORD


@inline
def first_day(days: np.uint64) -> np.uint64:
    return np.uint64(popcount(~days & (days - ONE)))


@inline
def has_room(row: Row, gene: Gene) -> bool:
    """Whether the shift wants her, and her hours and other sums allow it."""
    fits = row.open_days[value_of(gene)] >> day_of(gene) & ONE == ONE
    for s in range(len(row.sums)):
        amount = row.amounts[row.sums[s]["table"], gene]
        fits &= (amount <= 0) | (row.sums[s]["total"] + amount <= row.sums[s]["maximum"])
    return bool(fits)


@inline
def breaches(row: Any, shapes: Records) -> int:
    total = 0
    for s in range(len(shapes)):
        total += max(matches(row, shapes[s], row.masks) - shapes[s]["room"], 0)
    return total


@inline
def flip(row: Row, gene: Gene, by: int) -> None:
    """Give her a shift, if `by` is 1, or take it back, if it is -1."""
    day, value = day_of(gene), value_of(gene)
    row.cells[day] ^= value
    for s in range(len(row.masks)):
        row.masks[s] ^= row.toggles[value, s] & ONE << day
    for s in range(len(row.sums)):
        row.sums[s]["total"] += by * row.amounts[row.sums[s]["table"], gene]


@inline
def full_days(sums: Records) -> np.uint64:
    days = ZERO
    for s in range(len(sums)):
        days |= sums[s]["days"] * np.uint64(sums[s]["total"] > sums[s]["full_above"])
    return days


@inline
def lacks(row: Row, gene: Gene) -> bool:
    """Whether she is below a minimum that this gene, or with NONE any gene, would add to."""
    for s in range(len(row.sums)):
        is_below = row.sums[s]["total"] < row.sums[s]["minimum"]
        if is_below and (gene == NONE or row.amounts[row.sums[s]["table"], gene] > 0):
            return True
    return False
