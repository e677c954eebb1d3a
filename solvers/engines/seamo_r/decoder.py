"""From a permutation of shifts for each nurse to a roster, one nurse after another."""

from typing import Any, NamedTuple

import numpy as np

from solvers.engines.seamo_r.reading import read
from solvers.engines.seamo_r.row import NONE, Genes, Row, full_days, lacks
from solvers.engines.seamo_r.rules import Rules
from solvers.jit import inline, subroutine
from solvers.kernels.bits import ONE, ZERO, below, uniform
from solvers.kernels.layout import Arrays, Bools, Grid, Ints, Words

# The longest run that is built at once to satisfy a minimum.
_LONGEST_RUN = 7


class Draft(NamedTuple):
    """The decoder's working space."""

    request_probability: float
    room: Ints  # [cover]: how many more nurses it takes
    wanted_by: Words  # [gene]: a bit for each group of nurses that the shift still has room for
    nurses: Ints  # in the order of decoding
    places: Genes
    queue: Genes
    wishes: Ints
    is_open: Bools
    masks: Words
    run: Ints


def new_draft(rules: Rules, request_probability: float) -> Draft:
    return Draft(
        float(request_probability),
        room=np.zeros_like(rules.room),
        wanted_by=np.zeros_like(rules.wanted_by),
        nurses=np.arange(len(rules.start)),
        places=np.zeros(len(rules.day_of), np.uint16),
        queue=np.zeros(len(rules.day_of), np.uint16),
        wishes=np.zeros(rules.start.shape[1], np.int64),
        is_open=np.zeros(len(rules.day_of), bool),
        masks=np.zeros(rules.toggles.shape[1], np.uint64),
        run=np.zeros(_LONGEST_RUN, np.int64),
    )


@subroutine
def decode(
    arrays: Arrays, rules: Rules, draft: Draft, genes: Genes, grid: Grid, rng: Words
) -> None:
    """Fill the grid from `genes`, which is [nurse, place], taking the nurses in random order."""
    for line in range(len(draft.room)):
        draft.room[line] = rules.room[line]
    for gene in range(len(draft.wanted_by)):
        draft.wanted_by[gene] = rules.wanted_by[gene]
    for nurse in range(len(grid)):
        other = below(rng, nurse + 1)
        draft.nurses[nurse] = draft.nurses[other]
        draft.nurses[other] = nurse
    for nurse in draft.nurses:
        hers = rules.nurses[nurse]
        row = Row(
            genes[nurse],
            draft.places,
            draft.queue,
            rules.day_of,
            draft.is_open,
            grid[nurse],
            draft.wishes,
            rules.sums[hers["first_sum"] : hers["stop_sum"]],
            rules.amounts[hers["first_sum"] : hers["stop_sum"]],
            draft.masks,
            rules.toggles,
            rules.shapes[hers["first_bar"] : hers["first_gap"]],
            rules.shapes[hers["first_gap"] : hers["stop_gap"]],
            arrays.terms,
            rules.steps,
            draft.run,
            len(rules.toggles),
        )
        days_off = ZERO
        for day in range(len(row.cells)):
            is_followed = uniform(rng) <= draft.request_probability
            wish = rules.wishes[nurse, day] if is_followed else NONE
            days_off |= np.uint64(wish == 0) << np.uint64(day)
            row.cells[day], row.wishes[day] = rules.start[nurse, day], max(wish, 0)
        for s in range(len(row.masks)):
            row.masks[s] = rules.start_masks[nurse, s]
        _decode_row(row, hers, days_off, rules.allowed[nurse], draft.wanted_by)
        _take_room(arrays, draft, nurse, grid[nurse], rules.start[nurse])


@inline
def _decode_row(row: Row, hers: Any, days_off: np.uint64, allowed: Bools, wanted_by: Words) -> None:
    """The paper has no minimum of work. Ours is met by a second reading, whatever the cover."""
    for place in range(len(row.genes)):
        row.places[row.genes[place]] = place
    for s in range(len(row.sums)):
        row.sums[s]["total"] = row.sums[s]["start"]
    closed, groups = hers["settled"] | days_off, hers["groups"]
    for reading in range(2):
        is_topping_up = reading == 1
        for gene in range(len(allowed)):
            row.is_open[gene] = allowed[gene] & (is_topping_up | (wanted_by[gene] & groups != 0))
        read(row, closed | full_days(row.sums), is_topping_up)
        if not lacks(row, NONE):
            return
        closed = hers["settled"]
        for day in range(len(row.cells)):
            closed |= np.uint64(row.cells[day] > 0) << np.uint64(day)


@inline
def _take_room(arrays: Arrays, draft: Draft, nurse: int, cells: Grid, start: Grid) -> None:
    """Count her shifts. A line of cover may span several, so any of that day's can fill."""
    values, lines_from = arrays.allowed.shape[2], arrays.lines_from
    for day in range(len(cells)):
        if cells[day] == start[day]:
            continue
        gene, is_filled = day * values + cells[day], False
        for at in range(lines_from[gene], lines_from[gene + 1]):
            counts = arrays.qualified[nurse, arrays.covers[arrays.lines[at]]["group"]]
            draft.room[arrays.lines[at]] -= counts
            is_filled |= counts & (draft.room[arrays.lines[at]] == 0)
        for gene in range(day * values + 1, (day + 1) * values if is_filled else 0):
            groups = ZERO
            for at in range(lines_from[gene], lines_from[gene + 1]):
                bit = ONE << np.uint64(arrays.covers[arrays.lines[at]]["group"] & 63)
                groups |= bit * np.uint64(draft.room[arrays.lines[at]] > 0)
            draft.wanted_by[gene] = groups
