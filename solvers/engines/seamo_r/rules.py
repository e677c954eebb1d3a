"""The ward's rules, sorted into the tables that the decoder reads.

A gene is a shift on a day, numbered `day * values + value`. The paper's hard constraints are
three sorts of count, and any rule that is hard or heavy is taken as one of them:

- a *sum* adds up single days (MaxHours);
- a *bar* matches only worked days, so that no further shift can cure it (Succession, MaxDaysOn);
- a *gap* needs a day off to match, so that a shift on the next day may cure it (MinDaysOn).
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.engines.published.views import cell_prices, cover_costs, firm, firm_counts
from solvers.engines.seamo_r.row import NONE, Genes
from solvers.kernels.bits import ONE
from solvers.kernels.layout import UNBOUNDED, WORD, Arrays, Bools, Bytes, Grid, Ints, Records, Words
from solvers.kernels.state import new_state
from solvers.primitives import OFF

SUM = np.dtype(
    [
        ("start", "i4"),  # its total before any gene is read
        ("total", "i4"),  # and as they are read: so each thread has its own rules
        ("minimum", "i4"),
        ("maximum", "i4"),
        ("full_above", "i8"),  # the paper's threshold: past this, not even a short shift fits
        ("days", "u8"),  # those on which every shift adds to it
    ]
)
SHAPE = np.dtype([("first", "u4"), ("stop", "u4"), ("room", "i8")])  # terms, and matches allowed
NURSE = np.dtype(
    [
        ("settled", "u8"),  # the days that no gene may change
        ("groups", "u8"),  # a bit for each group that she is in
        *((end, "i8") for end in ("first_sum", "stop_sum", "first_bar", "first_gap", "stop_gap")),
    ]
)


class Rules(NamedTuple):
    day_of: Bytes  # [gene]
    nurses: Records
    start: Grid  # the hard requests
    start_masks: Words  # [nurse, set]
    toggles: Words  # [value, set]: all ones where a shift and a day off differ
    allowed: Bools  # [nurse, gene]
    wishes: Ints  # [nurse, day]: the value that she asked for
    sums: Records
    amounts: NDArray[np.int32]  # [sum, gene]: what the gene adds
    shapes: Records  # bars and gaps
    steps: Records  # the ward's, with sets numbered among those that the shapes look at
    room: Ints  # [cover]: the nurses that it takes besides the hard requests
    wanted_by: Words  # [gene]: a bit for each group that it has that room for


def all_genes(arrays: Arrays) -> Genes:
    days, values = arrays.allowed.shape[1:]
    return np.flatnonzero(np.arange(days * values) % values).astype(np.uint16)


def decoding_rules(arrays: Arrays, surplus: int) -> Rules:
    allowed, is_firm = firm(arrays).allowed, firm_counts(arrays)
    days, values = allowed.shape[1:]
    state = new_state(arrays, allowed.argmax(axis=2).astype(np.uint8))
    is_settled = (state.grid > 0) | (allowed.sum(axis=2) == 1)
    group_bits = ONE << np.arange(arrays.qualified.shape[1], dtype="u8") % np.uint64(WORD)
    nurses, sums, amounts = [], list[Any](), []
    shapes, is_seen = list[Any](), np.zeros(arrays.member.shape[1], bool)
    for nurse, (first, stop) in enumerate(pairwise(arrays.pieces_from)):
        first_sum, first_bar, gaps = len(sums), len(shapes), list[Any]()
        for piece in arrays.pieces[first:stop]:
            count, is_kept = arrays.counts[piece["count"]], is_firm[piece["count"]]
            if not (is_kept or count["minimum"]):
                continue
            terms = arrays.terms[piece["first"] : piece["stop"]]
            steps = [arrays.steps[term["first"] : term["stop"]] for term in terms]
            if all(len(found) == 1 for found in steps):
                amounts.append(_amounts(arrays, terms, steps))
                able = np.where(allowed[nurse], amounts[-1], UNBOUNDED)[:, 1:]
                sums.append(_sum(count, state.totals[piece["count"]], able, is_kept))
            elif is_kept and count["maximum"] < UNBOUNDED:
                takes_off = [(arrays.member[OFF, found["set"]] != 0).tolist() for found in steps]
                shape = piece["first"], piece["stop"], count["maximum"] - count["credit"]
                if not any(map(all, takes_off)):  # too long a break is no reason to refuse a shift
                    (gaps if any(map(any, takes_off)) else shapes).append(shape)
                    is_seen[np.concatenate(steps)["set"]] = True
        groups = np.bitwise_or.reduce(group_bits[arrays.qualified[nurse]])
        ends = first_sum, len(sums), first_bar, len(shapes), len(shapes) + len(gaps)
        nurses.append((_mask(is_settled[nurse]), groups, *ends))
        shapes += gaps
    renumbered = arrays.steps.copy()
    renumbered["set"] = (is_seen.cumsum() - is_seen)[arrays.steps["set"]]
    room = _ceilings(arrays, surplus) - state.heads
    wanting = group_bits[arrays.covers["group"]] * (room > 0)
    lines = (arrays.lines[first:stop] for first, stop in pairwise(arrays.lines_from))
    return Rules(
        day_of=np.arange(days, dtype=np.uint8).repeat(values),
        nurses=np.array(nurses, NURSE),
        start=state.grid,
        start_masks=state.masks[:, 0].compress(is_seen, axis=1),
        toggles=(arrays.member[:values] ^ arrays.member[OFF]).compress(is_seen, axis=1),
        allowed=allowed.reshape(len(allowed), -1),
        wishes=_wishes(arrays, allowed),
        sums=np.array(sums, SUM),
        amounts=np.array(amounts, np.int32).reshape(len(sums), days * values),
        shapes=np.array(shapes, SHAPE),
        steps=renumbered,
        room=room,
        wanted_by=np.array([np.bitwise_or.reduce(wanting[found]) for found in lines], np.uint64),
    )


def _amounts(arrays: Arrays, terms: Records, steps: Sequence[Records]) -> Ints:
    """[day, value]: what each shift adds to a sum, in place of a day off."""
    days, values = arrays.allowed.shape[1:]
    table = np.zeros((days, values), np.int64)
    for term, (step,) in zip(terms, steps, strict=True):
        on = (term["starts"] << np.uint64(step["offset"]) >> np.arange(days, dtype="u8")) & 1
        table += term["weight"] * np.outer(on != 0, arrays.member[:values, step["set"]] != 0)
    return table - table[:, :1]


def _sum(count: Any, start: int, amounts: Ints, is_kept: bool) -> tuple[int, ...]:
    maximum = int(count["maximum"]) if is_kept else UNBOUNDED
    least = amounts.min(axis=1, initial=UNBOUNDED)
    full_above = maximum - int(least[least > 0].min(initial=UNBOUNDED))
    return start, start, count["minimum"], maximum, full_above, _mask(least > 0)


def _wishes(arrays: Arrays, allowed: Bools) -> Ints:
    """A day off, if no value is cheaper and every shift costs; or the one shift that does not."""
    prices = np.where(allowed, cell_prices(arrays), np.inf)
    is_best = prices == prices.min(axis=2, keepdims=True)
    has_choice = (allowed & ~is_best).any(axis=2)
    shifts = is_best[..., 1:].sum(axis=2)
    last_best = is_best.shape[2] - 1 - is_best[..., ::-1].argmax(axis=2)
    return np.where(has_choice & (shifts <= 1), last_best, NONE)


def _ceilings(arrays: Arrays, surplus: int) -> Ints:
    """Each line takes what it asks for. A shift's main line takes a surplus too, if it is free."""
    costs = cover_costs(arrays)
    met = costs.argmin(axis=1)
    free = (costs == costs.min(axis=1, keepdims=True)).sum(axis=1) - 1
    return met + np.minimum(free, surplus) * arrays.covers["balanced"] * (met > 0)


def _mask(days: Bools) -> int:
    return sum(1 << day for day in np.flatnonzero(days).tolist())
