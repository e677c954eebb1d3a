"""The self-adaptive reading of one nurse's permutation.

Where it mends a rule, or follows a request, it also moves the shift that it chose forward in the
permutation. That is the paper's self-mutation, and children inherit it.
"""

import numpy as np

from solvers.engines.published.numbers import whole
from solvers.engines.seamo_r.row import (
    NONE,
    Row,
    breaches,
    flip,
    full_days,
    has_room,
    is_barred,
    lacks,
)
from solvers.jit import inline
from solvers.kernels.bits import ONE, ZERO


@inline
def read(row: Row, closed: np.uint64, is_topping_up: bool) -> None:
    """Assign shifts in the order of her genes, on days that are not `closed`, until she is full."""
    every_day = ~ZERO >> np.uint64(64 - len(row.cells))
    gaps = breaches(row, row.gaps)
    for place in range(_fill_queue(row, closed)):
        offered = whole(row.queue[place])
        day = row.day_of[offered]
        if closed >> day & ONE:
            continue
        gene = _choose(row, offered, whole(day))
        if gene == NONE or (is_topping_up and not lacks(row, gene)):
            continue
        worked = _build_run(row, gene, closed | ~every_day, gaps)
        if worked:
            if gene != offered:
                _self_mutate(row, gene)
            closed |= worked | full_days(row.sums)
            if closed == every_day:
                return


@inline
def _fill_queue(row: Row, closed: np.uint64) -> int:
    """Most genes are of no use from the start. Here they are dropped without a branch."""
    length = ZERO
    for place in range(len(row.genes)):
        gene = row.queue[length] = row.genes[place]
        is_of_use = row.is_open[gene] | (row.wishes[row.day_of[gene]] > 0)
        length += np.uint64(is_of_use) & ~closed >> row.day_of[gene]
    return whole(length)


@inline
def _choose(row: Row, gene: int, day: int) -> int:
    """Her wish; or the gene; or, if that breaks a succession, her first other shift that day."""
    if _wish_suits(row, day):
        return int(day * row.values + row.wishes[day])
    if is_barred(row, gene):
        return _first_suitable(row, day, NONE)
    return gene if has_room(row, gene) else NONE


@inline
def _build_run(row: Row, gene: int, closed: np.uint64, gaps: int) -> np.uint64:
    """Assign a gene, and shifts beside it until no new gap is left. Returns their days, or 0."""
    first = last = whole(row.day_of[gene])
    worked, length = ZERO, 0
    while gene != NONE and length < len(row.run):
        day = whole(row.day_of[gene])
        flip(row, gene)
        row.run[length], length = gene, length + 1
        first, last, worked = min(first, day), max(last, day), worked | ONE << np.uint64(day)
        if breaches(row, row.gaps) <= gaps:
            for added in range(1, length):
                _self_mutate(row, row.run[added])
            return worked
        beside = (worked << ONE | worked >> ONE) & ~worked & ~closed
        before = first - 1 if beside & worked >> ONE else NONE
        gene = _beside(row, before, last + 1 if beside & worked << ONE else NONE)
    for added in range(length):
        flip(row, row.run[added])
    return ZERO


@inline
def _beside(row: Row, before: int, after: int) -> int:
    """A shift on one of two days: one that she asked for, or the first in her permutation."""
    for side in range(2):
        day = after if side else before
        if day != NONE and _wish_suits(row, day):
            return int(day * row.values + row.wishes[day])
    return _first_suitable(row, before, after)


@inline
def _wish_suits(row: Row, day: int) -> bool:
    gene = day * row.values + row.wishes[day]
    return row.wishes[day] > 0 and has_room(row, gene) and not is_barred(row, gene)


@inline
def _first_suitable(row: Row, day: int, other_day: int) -> int:
    found, earliest = NONE, len(row.genes)
    for side in range(2):
        start = (other_day if side else day) * row.values
        for gene in range(start + 1, start + row.values if start >= 0 else start):
            if row.places[gene] < earliest and has_room(row, gene) and not is_barred(row, gene):
                found, earliest = gene, row.places[gene]
    return found


@inline
def _self_mutate(row: Row, gene: int) -> None:
    """Swap a gene with the leftmost one of its day."""
    places, leftmost, start = row.places, gene, row.day_of[gene] * row.values
    for other in range(start + 1, start + row.values):
        leftmost = other if places[other] < places[leftmost] else leftmost
    places[gene], places[leftmost] = places[leftmost], places[gene]
    row.genes[places[gene]], row.genes[places[leftmost]] = gene, leftmost
