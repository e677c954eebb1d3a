"""From a permutation of shifts for each nurse to a roster, one nurse after another."""

from typing import Any, NamedTuple

import numpy as np

from solvers.engines.seamo_r.reading import read
from solvers.engines.seamo_r.row import NONE, Genes, Row, first_day, full_days, gene_of, lacks
from solvers.engines.seamo_r.rules import Rules
from solvers.jit import inline, subroutine
from solvers.kernels.bits import ONE, ZERO, below, uniform
from solvers.kernels.layout import Arrays, Ints, Shorts, Words
from solvers.kernels.state import State

# The longest run that is built at once to satisfy a minimum.
_LONGEST_RUN = 7


class Draft(NamedTuple):
    """The decoder's working space. `Rules` and `Row` say what its tables are."""

    request_probability: float
    nurses: Ints  # in the order of decoding
    open_lines: Shorts
    wanted: Words
    places: Genes
    open_days: Words
    run: Genes


def new_draft(rules: Rules, request_probability: float) -> Draft:
    return Draft(
        float(request_probability),
        nurses=np.arange(len(rules.nurses)),
        open_lines=np.zeros_like(rules.open_lines),
        wanted=np.zeros_like(rules.wanted),
        places=np.zeros(rules.amounts.shape[1], np.uint16),
        open_days=np.zeros(len(rules.toggles), np.uint64),
        run=np.zeros(_LONGEST_RUN, np.uint16),
    )


@subroutine
def decode(
    arrays: Arrays, rules: Rules, draft: Draft, genes: Genes, state: State, rng: Words
) -> None:
    """Fill the state's grid, masks and heads from `genes`, which is [nurse, place]."""
    _reset_cover(rules, draft, state.heads)
    for nurse in range(len(genes)):
        other = below(rng, nurse + 1)
        draft.nurses[nurse] = draft.nurses[other]
        draft.nurses[other] = nurse
    for nurse in draft.nurses:
        hers = rules.nurses[nurse]
        followed = _some_of(hers["asked"], draft.request_probability, rng)
        row = Row(
            genes[nurse],
            draft.places,
            draft.open_days,
            rules.wishes[nurse],
            followed & ~hers["asked_off"],
            state.grid[nurse],
            state.masks[nurse, 0],
            rules.toggles,
            rules.sums[hers["first_sum"] : hers["stop_sum"]],
            rules.amounts,
            rules.shapes[hers["first_bar"] : hers["first_gap"]],
            rules.shapes[hers["first_gap"] : hers["stop_gap"]],
            arrays.terms,
            arrays.steps,
            draft.run,
        )
        _reset_row(rules, row, nurse)
        _find_room(arrays, draft, nurse, rules.allowed[nurse])
        worked = _fill_row(row, hers, followed & hers["asked_off"], rules.allowed[nurse])
        _take_room(arrays, rules, draft, state, nurse, worked)


@inline
def _reset_cover(rules: Rules, draft: Draft, heads: Ints) -> None:
    for line in range(len(heads)):
        heads[line] = rules.start_heads[line]
    for group in range(len(draft.wanted)):
        for value in range(draft.wanted.shape[1]):
            draft.wanted[group, value] = rules.wanted[group, value]
        for gene in range(draft.open_lines.shape[1]):
            draft.open_lines[group, gene] = rules.open_lines[group, gene]


@inline
def _some_of(days: np.uint64, probability: float, rng: Words) -> np.uint64:
    chosen = ZERO
    while days:
        others = days & days - ONE
        chosen |= (days ^ others) * np.uint64(uniform(rng) <= probability)
        days = others
    return chosen


@inline
def _reset_row(rules: Rules, row: Row, nurse: int) -> None:
    for day in range(len(row.cells)):
        row.cells[day] = rules.start[nurse, day]
    for s in range(len(row.masks)):
        row.masks[s] = rules.start_masks[nurse, s]
    for s in range(len(row.sums)):
        row.sums[s]["total"] = row.sums[s]["start"]
    for place in range(len(row.genes)):
        row.places[row.genes[place]] = place


@inline
def _find_room(arrays: Arrays, draft: Draft, nurse: int, allowed: Words) -> None:
    for value in range(len(allowed)):
        days = ZERO
        for group in range(len(draft.wanted)):
            days |= draft.wanted[group, value] * np.uint64(arrays.qualified[nurse, group])
        draft.open_days[value] = days & allowed[value]


@inline
def _fill_row(row: Row, hers: Any, days_off: np.uint64, allowed: Words) -> np.uint64:
    """The paper has no minimum of work. Ours is met by a second reading, whatever the cover."""
    free, worked = hers["free"] & ~days_off, ZERO
    for reading in range(2):
        worked |= read(row, free & ~full_days(row.sums), reading == 1)
        if not lacks(row, NONE):
            break
        free = hers["free"] & ~worked
        for value in range(len(allowed)):
            row.open_days[value] = allowed[value]
    return worked


@inline
def _take_room(
    arrays: Arrays, rules: Rules, draft: Draft, state: State, nurse: int, days: np.uint64
) -> None:
    """Count her shifts, and close each to a group once none of the group's lines has room."""
    values = np.uint64(len(rules.toggles))
    while days:
        day, days = first_day(days), days & days - ONE
        slot = day * values + state.grid[nurse, day]
        for at in range(arrays.lines_from[slot], arrays.lines_from[slot + ONE]):
            line = arrays.lines[at]
            group = arrays.covers[line]["group"]
            counts = arrays.qualified[nurse, group]
            state.heads[line] += counts
            if counts & (state.heads[line] == rules.ceilings[line]):
                for value in range(1, len(rules.toggles)):
                    gene = gene_of(value, day)
                    is_counted = arrays.member[value, arrays.covers[line]["set"]] != ZERO
                    draft.open_lines[group, gene] -= is_counted
                    is_closed = np.uint64(draft.open_lines[group, gene] == 0)
                    draft.wanted[group, value] &= ~(is_closed << day)
