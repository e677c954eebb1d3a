"""A ward's arrays with some rules left out, for the steps of a method that look at no others."""

import numpy as np

from solvers.kernels.layout import HARD, Arrays, Bools, Floats, Records
from solvers.kernels.state import new_state
from solvers.primitives import HEAVY


def without_cover(arrays: Arrays) -> Arrays:
    return arrays._replace(
        covers=arrays.covers[:0], lines_from=np.zeros_like(arrays.lines_from), balance_weight=0.0
    )


def firm(arrays: Arrays) -> Arrays:
    """Cover, and the rules that the papers would call hard: ours, and the heavy ones."""
    counts = firm_counts(arrays)
    kept = counts[arrays.pieces["count"]]
    prices = cell_prices(arrays)
    return arrays._replace(
        allowed=prices < prices.min(axis=2, keepdims=True) + HEAVY,
        cells=_only(arrays.cells, _is_firm(arrays.cells)),
        counts=_only(arrays.counts, counts),
        pairs=_only(arrays.pairs, _is_firm(arrays.pairs)),
        pieces=arrays.pieces[kept],
        pieces_from=np.append(0, kept.cumsum())[arrays.pieces_from].astype(np.uint32),
        balance_weight=0.0,
    )


def firm_counts(arrays: Arrays) -> Bools:
    """A count is heavy if one match too many is, as one shift is under a price for each hour."""
    largest = np.zeros(len(arrays.counts))
    for piece in arrays.pieces[arrays.counts["unit"][arrays.pieces["count"]] > 1]:
        largest[piece["count"]] = arrays.terms["weight"][piece["first"] : piece["stop"]].max()
    one_match = arrays.counts["weight"] * largest / arrays.counts["unit"]
    return _is_firm(arrays.counts) | (one_match >= HEAVY)


def _is_firm(records: Records) -> Bools:
    return (records["channel"] == HARD) | (records["weight"] >= HEAVY)


def _only(records: Records, is_kept: Bools) -> Records:
    copy = records.copy()
    copy["weight"] *= is_kept
    return copy


def cell_prices(arrays: Arrays) -> Floats:
    """[nurse, day, value]: what her requests make it cost, and infinity where it is banned."""
    return new_state(arrays, np.zeros_like(arrays.rest)).cell_prices


def cover_costs(arrays: Arrays) -> Floats:
    """[cover, heads]: its cost with each number on duty, up to one more than the ward has."""
    cover, heads = arrays.covers[:, None], np.arange(len(arrays.rest) + 2.0)
    return (
        cover["below_minimum"] * np.maximum(cover["minimum"] - heads, 0)
        + cover["below_preferred"] * np.maximum(cover["preferred"] - heads, 0)
        + cover["above_preferred"] * np.maximum(heads - cover["preferred"], 0)
        + cover["above_maximum"] * np.maximum(heads - cover["maximum"], 0)
    )
