"""The ward's rules, sorted into the tables that the decoder reads.

The paper's hard constraints are three sorts of count, and any rule that is hard or heavy is taken
as one of them:

- a *sum* adds up single days (MaxHours);
- a *bar* matches only worked days, so that no further shift can cure it (Succession, MaxDaysOn);
- a *gap* needs a day off to match, so that a shift on the next day may cure it (MinDaysOn).
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solvers.engines.published.views import cell_prices, cover_costs, firm, firm_counts
from solvers.engines.seamo_r.row import Genes
from solvers.kernels.layout import (
    UNBOUNDED,
    WORD,
    Arrays,
    Bools,
    Grid,
    Ints,
    Records,
    Shorts,
    Words,
)
from solvers.kernels.state import new_state
from solvers.primitives import OFF

SUM = np.dtype(
    [
        ("table", "u4"),  # its row of `amounts`
        ("start", "i4"),  # its total before any gene is read
        ("total", "i4"),  # and as they are read: so each thread has its own rules
        ("minimum", "i4"),
        ("maximum", "i4"),
        ("full_above", "i4"),  # the paper's threshold: past this, not even a short shift fits
        ("days", "u8"),  # those on which every shift adds to it
    ]
)
SHAPE = np.dtype([("first", "u4"), ("stop", "u4"), ("room", "i8")])  # terms, and matches allowed
NURSE = np.dtype(
    [
        ("free", "u8"),  # the days that a gene may change
        ("asked", "u8"),  # those on which she has a wish
        ("asked_off", "u8"),  # and on which that is a day off
        *((end, "i8") for end in ("first_sum", "stop_sum", "first_bar", "first_gap", "stop_gap")),
    ]
)


class Rules(NamedTuple):
    nurses: Records
    start: Grid  # the hard requests
    start_masks: Words  # [nurse, set]
    start_heads: Ints  # [cover]
    toggles: Words  # [value, set]: all ones where a shift and a day off differ
    allowed: Words  # [nurse, value]: on which days
    wishes: Genes  # [nurse, day]
    sums: Records
    amounts: Shorts  # [table, gene]: what the gene adds to a sum
    shapes: Records  # bars and gaps
    ceilings: Ints  # [cover]: the nurses that it takes
    open_lines: Shorts  # [group, gene]: the covers that it counts toward and that have room
    wanted: Words  # [group, value]: the days on which there is such a cover


def all_genes(arrays: Arrays) -> Genes:
    """In the paper's order: each shift of the first day, and so on."""
    days, values = arrays.allowed.shape[1:]
    return np.add.outer(np.arange(days), WORD * np.arange(1, values)).astype(np.uint16).ravel()


def decoding_rules(arrays: Arrays, surplus: int) -> Rules:
    allowed = firm(arrays).allowed
    days, values = allowed.shape[1:]
    state = new_state(arrays, allowed.argmax(axis=2).astype(np.uint8))
    is_free = (state.grid == OFF) & (allowed.sum(axis=2) > 1)
    has_wish, wishes = _wishes(arrays, allowed)
    days_of = _masks(np.stack([is_free, has_wish, has_wish & (wishes == OFF)], axis=1))
    counts, nurses = _Counts(arrays, state.totals), []
    for nurse, hers in enumerate(days_of):
        nurses.append((*hers, *counts.add(nurse, allowed[nurse])))
    ceilings = _ceilings(arrays, surplus)
    open_lines = _open_lines(arrays, state.heads < ceilings)
    return Rules(
        nurses=np.array(nurses, NURSE),
        start=state.grid,
        start_masks=state.masks[:, 0].copy(),
        start_heads=state.heads,
        toggles=arrays.member[:values] ^ arrays.member[OFF],
        allowed=_masks(allowed.transpose(0, 2, 1)),
        wishes=(wishes * WORD + np.arange(days)).astype(np.uint16),
        sums=np.array(counts.sums, SUM),
        amounts=_by_gene(np.reshape([*counts.tables], (-1, days, values))),
        shapes=np.array(counts.shapes, SHAPE),
        ceilings=ceilings,
        open_lines=_by_gene(open_lines),
        wanted=_masks(open_lines.transpose(0, 2, 1) > 0),
    )


class _Counts:
    """Sorts the counts of one nurse after another into sums, bars and gaps."""

    def __init__(self, arrays: Arrays, totals: Ints) -> None:
        self.arrays, self.totals, self.is_firm = arrays, totals, firm_counts(arrays)
        self.sums: list[tuple[int, ...]] = []
        self.shapes: list[tuple[int, ...]] = []
        self.tables: dict[tuple[int, ...], int] = {}  # each once, so that they stay in the cache

    def add(self, nurse: int, allowed: Bools) -> tuple[int, ...]:
        """Returns where her sums begin and end, and where her bars begin and her gaps do both."""
        arrays, first_sum, first_bar, gaps = self.arrays, len(self.sums), len(self.shapes), []
        for piece in arrays.pieces[arrays.pieces_from[nurse] : arrays.pieces_from[nurse + 1]]:
            count, is_firm = arrays.counts[piece["count"]], self.is_firm[piece["count"]]
            if not (is_firm or count["minimum"]):
                continue
            terms = arrays.terms[piece["first"] : piece["stop"]]
            steps = [arrays.steps[term["first"] : term["stop"]] for term in terms]
            if all(len(found) == 1 for found in steps):
                self._add_sum(piece["count"], _amounts(arrays, terms, steps), allowed)
            elif is_firm and count["maximum"] < UNBOUNDED:
                takes_off = [(arrays.member[OFF, found["set"]] != 0).tolist() for found in steps]
                shape = piece["first"], piece["stop"], count["maximum"] - count["credit"]
                if not any(map(any, takes_off)):
                    self.shapes.append(shape)
                elif not any(map(all, takes_off)):  # a long break is no reason to refuse a shift
                    gaps.append(shape)
        first_gap = len(self.shapes)
        self.shapes += gaps
        return first_sum, len(self.sums), first_bar, first_gap, len(self.shapes)

    def _add_sum(self, number: int, amounts: Ints, allowed: Bools) -> None:
        count, start = self.arrays.counts[number], self.totals[number]
        table = self.tables.setdefault(tuple(amounts.ravel().tolist()), len(self.tables))
        maximum = int(count["maximum"]) if self.is_firm[number] else UNBOUNDED
        least = np.where(allowed, amounts, UNBOUNDED)[:, 1:].min(axis=1, initial=UNBOUNDED)
        full_above = maximum - int(least[least > 0].min(initial=UNBOUNDED))
        days = int(_masks(least > 0))
        self.sums.append((table, start, start, count["minimum"], maximum, full_above, days))


def _amounts(arrays: Arrays, terms: Records, steps: Sequence[Records]) -> Ints:
    """[day, value]: what each shift adds to a sum, in place of a day off."""
    days, values = arrays.allowed.shape[1:]
    table = np.zeros((days, values), np.int64)
    for term, (step,) in zip(terms, steps, strict=True):
        on = (term["starts"] << np.uint64(step["offset"]) >> np.arange(days, dtype="u8")) & 1
        table += term["weight"] * np.outer(on != 0, arrays.member[:values, step["set"]] != 0)
    return table - table[:, :1]


def _wishes(arrays: Arrays, allowed: Bools) -> tuple[Bools, Ints]:
    """Where she has one, and which: off, if every shift costs more, or the one cheapest shift."""
    prices = np.where(allowed, cell_prices(arrays), np.inf)
    is_best = prices == prices.min(axis=2, keepdims=True)
    has_choice = (allowed & ~is_best).any(axis=2)
    shifts = is_best[..., 1:].sum(axis=2)
    last_best = is_best.shape[2] - 1 - is_best[..., ::-1].argmax(axis=2)
    return has_choice & (shifts <= 1), last_best


def _ceilings(arrays: Arrays, surplus: int) -> Ints:
    """Each line takes what it asks for. A shift's main line takes a surplus too, if it is free."""
    costs = cover_costs(arrays)
    met = costs.argmin(axis=1)
    free = (costs == costs.min(axis=1, keepdims=True)).sum(axis=1) - 1
    return met + np.minimum(free, surplus) * arrays.covers["balanced"] * (met > 0)


def _open_lines(arrays: Arrays, has_room: Bools) -> Ints:
    """[group, day, value]"""
    covers, (days, values) = arrays.covers[has_room], arrays.allowed.shape[1:]
    lines = np.zeros((arrays.qualified.shape[1], days, values), np.int64)
    np.add.at(lines, (covers["group"], covers["day"]), arrays.member[:values, covers["set"]].T != 0)
    return lines


def _by_gene(tables: Ints) -> Shorts:
    """From [table, day, value] to [table, gene]."""
    count, days, values = tables.shape
    spread = np.zeros((count, values, WORD), np.int32)
    spread[..., :days] = tables.transpose(0, 2, 1)
    return spread.reshape(count, values * WORD)


def _masks(days: Bools) -> Words:
    """The last axis, as the bits of a word."""
    bits = days.astype("u8") << np.arange(days.shape[-1], dtype="u8")
    return np.asarray(bits.sum(axis=-1), order="C")
