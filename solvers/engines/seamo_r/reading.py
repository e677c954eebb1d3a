"""The self-adaptive reading of one nurse's permutation.

Where it mends a rule, or follows a request, it also moves the shift that it chose forward in the
permutation. That is the paper's self-mutation, and children inherit it.
"""

import numpy as np

from solvers.engines.published.numbers import whole
from solvers.engines.seamo_r.row import (
    NONE,
    Gene,
    Row,
    breaches,
    day_of,
    first_day,
    flip,
    full_days,
    gene_of,
    has_room,
    lacks,
    value_of,
)
from solvers.jit import inline
from solvers.kernels.bits import ONE, ZERO


@inline
def read(row: Row, free: np.uint64, is_topping_up: bool) -> np.uint64:
    """Assign shifts on `free` days, in the order of her genes, until she is full. Returns where."""
    gaps, worked = breaches(row, row.gaps), ZERO
    for place in range(len(row.genes)):
        offered = Gene(row.genes[place])
        of_use = (row.open_days[value_of(offered)] | row.wished_days) & free
        if not of_use >> day_of(offered) & ONE or (is_topping_up and not lacks(row, offered)):
            continue
        worked |= _build_run(row, offered, free, gaps)
        free &= ~(worked | full_days(row.sums))
        if not free:
            break
    return worked


@inline
def _build_run(row: Row, offered: Gene, free: np.uint64, gaps: int) -> np.uint64:
    """Assign a shift on a gene's day, and more beside it until no new gap is left; or none."""
    days, worked, length = ONE << day_of(offered), ZERO, 0
    while length < len(row.run):
        gene = _assign_one(row, days, NONE if length else offered)
        if gene == NONE:
            break
        row.run[length], length = gene, length + 1
        worked |= ONE << day_of(gene)
        if breaches(row, row.gaps) <= gaps:
            for added in range(1 if row.run[0] == offered else 0, length):
                _self_mutate(row, Gene(row.run[added]))
            return worked
        days = (worked << ONE | worked >> ONE) & ~worked & free
    for added in range(length):
        flip(row, Gene(row.run[added]), whole(-1))
    return ZERO


@inline
def _assign_one(row: Row, days: np.uint64, offered: Gene) -> Gene:
    """The first shift on these days that suits her: a wish, the gene offered, or a later gene.

    A later one stands in for a gene that breaks a succession, not for one that only lacks room.
    """
    wished, place = row.wished_days & days, whole(-1)
    while True:
        is_offered = not wished and offered != NONE
        if wished:
            gene, wished = Gene(row.wishes[first_day(wished)]), wished & wished - ONE
        elif is_offered:
            gene, offered = offered, NONE
        else:
            gene = _next_gene(row, days, place)
            if gene == NONE:
                return NONE
            place = row.places[gene]
        fits = has_room(row, gene)
        if fits or is_offered:
            flip(row, gene, whole(1))
            is_barred = breaches(row, row.bars) > 0
            if fits and not is_barred:
                return gene
            flip(row, gene, whole(-1))
            if not is_barred:
                return NONE


@inline
def _next_gene(row: Row, days: np.uint64, after: int) -> Gene:
    """The leftmost gene of some days, of those that stand after a place."""
    found, earliest = NONE, len(row.genes)
    while days:
        day, days = first_day(days), days & days - ONE
        for value in range(1, len(row.open_days)):
            place = row.places[gene_of(value, day)]
            is_next = (after < place) & (place < earliest)
            found = gene_of(value, day) if is_next else found
            earliest = place if is_next else earliest
    return found


@inline
def _self_mutate(row: Row, gene: Gene) -> None:
    """Swap a gene with the leftmost one of its day."""
    places, leftmost = row.places, _next_gene(row, ONE << day_of(gene), whole(-1))
    places[gene], places[leftmost] = places[leftmost], places[gene]
    row.genes[places[gene]], row.genes[places[leftmost]] = gene, leftmost
