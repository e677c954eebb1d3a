"""A move changes some cells of one or two nurses, and at times of two more who follow them.

Build it with `begin` and `change`, then `weigh` it. Weighing writes to the state's sums, so
follow it with `undo`; or with `measure` and then `commit`, if it was weighed to the end.
"""

from typing import NamedTuple

import numpy as np

from solvers.jit import inline
from solvers.kernels.bits import ONE, ZERO
from solvers.kernels.costs import balance_cost, count_cost, cover_cost, matches, tie_cost
from solvers.kernels.layout import WORD, Arrays, Floats, Indices, Records, Words
from solvers.kernels.state import State, add_cell_costs, seen

FOLLOWER = 2  # the side of the first of those two
_SIDES = 4
_SHARED_BIT = ONE << np.uint64(WORD - 1)

_STATUS = np.dtype(
    [
        ("pieces", "u4"),  # entries in each journal
        ("lines", "u4"),
        ("sides", "u4"),
        ("surplus", "i8"),
        ("squares", "i8"),
    ]
)
_SIDE = np.dtype(
    [
        ("nurse", "u4"),
        ("size", "u2"),
        ("is_swap", "u2"),  # each changed day is an exchange with the side beside this one
        ("row_change", "f8"),
    ]
)
_CHANGE = np.dtype([("day", "u2"), ("old", "u1"), ("new", "u1")])
_ENTRY = np.dtype([("at", "u4"), ("by", "i4"), ("cost", "f8")])


class Move(NamedTuple):
    status: Records  # one record
    sides: Records  # [side]
    changes: Records  # [side, change]
    masks: Words  # [set]: one tile of one nurse, as it would be
    piece_journal: Records
    line_journal: Records
    pair_costs: Floats  # [channel]
    change_in_costs: Floats  # [channel], after `measure`


def new_move(arrays: Arrays) -> Move:
    days = arrays.allowed.shape[1]
    most_pieces = _widest(arrays.pieces_from[:: arrays.tiles])
    return Move(
        status=np.zeros(1, _STATUS),
        sides=np.zeros(_SIDES, _SIDE),
        changes=np.zeros((_SIDES, days), _CHANGE),
        masks=np.zeros(arrays.member.shape[1], np.uint64),
        piece_journal=np.zeros(_SIDES * most_pieces, _ENTRY),
        line_journal=np.zeros(_SIDES * 2 * days * _widest(arrays.lines_from), _ENTRY),
        pair_costs=np.zeros(arrays.channels),
        change_in_costs=np.zeros(arrays.channels),
    )


def _widest(offsets: Indices) -> int:
    return int(np.diff(offsets).max(initial=0))


@inline
def begin(move: Move, nurse: int, other: int, is_swap: bool) -> None:
    """Side 0 is `nurse` and side 1 is `other`. A move of one nurse changes nothing on side 1."""
    status = move.status[0]
    status["pieces"] = status["lines"] = 0
    status["sides"] = 0
    bring_in(move, nurse, other, is_swap)


@inline
def bring_in(move: Move, nurse: int, other: int, is_swap: bool) -> None:
    """Add two sides. No nurse may have changes on more than one."""
    first = move.status[0]["sides"]
    one, two = move.sides[first], move.sides[first + 1]
    one["nurse"], two["nurse"] = nurse, other
    one["size"] = two["size"] = 0
    one["is_swap"] = two["is_swap"] = is_swap
    move.status[0]["sides"] = first + 2


@inline
def change(state: State, move: Move, side: int, day: int, value: int) -> None:
    """Give one side's nurse a value on a day. A move may name each of her days only once."""
    who = move.sides[side]
    entry = move.changes[side, who["size"]]
    entry["day"], entry["old"], entry["new"] = day, state.grid[who["nurse"], day], value
    who["size"] += entry["old"] != value


@inline
def _sides(move: Move) -> np.int64:
    return np.int64(move.status[0]["sides"])


@inline
def is_empty(move: Move) -> bool:
    return bool(move.sides[0]["size"] + move.sides[1]["size"] == 0)


@inline
def weigh(arrays: Arrays, state: State, move: Move, limit: float) -> float:
    """The change in weighted cost; or infinity, as soon as it is clear that it passes `limit`."""
    delta = hope = 0.0  # `hope` is the most that the counts not yet weighed could give back
    for side in range(_sides(move)):
        nurse = move.sides[side]["nurse"]
        for at in range(move.sides[side]["size"]):
            entry = move.changes[side, at]
            delta += state.cell_prices[nurse, entry["day"], entry["new"]]
            old = state.cell_prices[nurse, entry["day"], entry["old"]]
            delta -= old if old < np.inf else 0.0
        hope += state.row_costs[nurse] if move.sides[side]["size"] else 0.0
    if delta == np.inf:
        return np.inf
    delta += _weigh_covers(arrays, state, move)
    if len(arrays.pairs):
        delta += _weigh_pairs(arrays, state, move)
    for side in range(_sides(move)):
        if delta - hope > limit:
            return np.inf
        move.sides[side]["row_change"] = 0
        if move.sides[side]["size"]:
            hope -= state.row_costs[move.sides[side]["nurse"]]
            delta += _weigh_counts(arrays, state, move, side, limit - delta + hope)
    return delta


@inline
def _weigh_covers(arrays: Arrays, state: State, move: Move) -> float:
    status, values = move.status[0], arrays.allowed.shape[2]
    total, squares = state.surplus[0], state.surplus[1]
    delta = 0.0
    for side in range(_sides(move)):
        nurse = move.sides[side]["nurse"]
        beside = move.sides[side ^ 1]["nurse"]
        if move.sides[side]["is_swap"] and arrays.team[nurse] == arrays.team[beside]:
            continue
        for half in range(2 * move.sides[side]["size"]):
            entry = move.changes[side, half >> 1]
            value, by = (entry["new"], 1) if half & 1 else (entry["old"], -1)
            place = entry["day"] * values + value
            for at in range(arrays.lines_from[place], arrays.lines_from[place + 1]):
                line = arrays.lines[at]
                cover, heads = arrays.covers[line], state.heads[line]
                if not arrays.qualified[nurse, cover["group"]]:
                    continue
                cost = cover_cost(cover, heads + by) - cover_cost(cover, heads)
                delta += cost * state.weights[cover["channel"]]
                total += by * cover["balanced"]
                squares += (2 * by * (heads - cover["wanted"]) + 1) * cover["balanced"]
                state.heads[line] += by
                _note(move.line_journal, status["lines"], line, by, cost)
                status["lines"] += 1
    status["surplus"], status["squares"] = total, squares
    if arrays.balance_weight:
        delta += _balance_change(arrays, state, move) * state.weights[arrays.balance_channel]
    return delta


@inline
def _weigh_counts(arrays: Arrays, state: State, move: Move, side: int, limit: float) -> float:
    status, nurse = move.status[0], move.sides[side]["nurse"]
    delta, hope = 0.0, state.row_costs[nurse]
    for tile in range(arrays.tiles):
        days, sets = _write_masks(arrays, move, side, tile, state.masks[nurse, tile], move.masks)
        place = nurse * arrays.tiles + tile
        for p in range(arrays.pieces_from[place], arrays.pieces_from[place + (days != 0)]):
            piece = arrays.pieces[p]
            if not (piece["days"] & days and piece["sets"] & sets):
                continue
            by = matches(arrays, piece, move.masks) - state.partials[p]
            if by == 0:
                continue
            count, total = arrays.counts[piece["count"]], state.totals[piece["count"]]
            before, weight = count_cost(count, total), state.weights[count["channel"]]
            cost = count_cost(count, total + by) - before
            delta += cost * weight
            if arrays.tiles == 1:  # in a longer row, the count may come up again
                hope -= before * weight
            if delta - hope > limit:
                return np.inf
            state.partials[p] += by
            state.totals[piece["count"]] += by
            _note(move.piece_journal, status["pieces"], p, by, cost)
            status["pieces"] += 1
    move.sides[side]["row_change"] = delta
    return delta


@inline
def _write_masks(
    arrays: Arrays, move: Move, side: int, tile: int, before: Words, after: Words
) -> tuple[np.uint64, np.uint64]:
    """Make a side's changes to one tile. Returns the days and the sets that they touch."""
    nurse, days, sets = move.sides[side]["nurse"], ZERO, _SHARED_BIT
    for at in range(move.sides[side]["size"]):
        entry = move.changes[side, at]
        offset = np.uint64(entry["day"] - tile * arrays.stride)  # wraps if before the tile
        if offset < WORD:
            old = seen(arrays, nurse, entry["day"], entry["old"])
            new = seen(arrays, nurse, entry["day"], entry["new"])
            source, bit = after if days else before, ONE << offset
            for s in range(len(after)):
                after[s] = source[s] ^ ((arrays.member[old, s] ^ arrays.member[new, s]) & bit)
            days |= bit
            sets |= arrays.member_bits[old] ^ arrays.member_bits[new]
    return days, sets


@inline
def _weigh_pairs(arrays: Arrays, state: State, move: Move) -> float:
    delta = 0.0
    for channel in range(arrays.channels):
        move.pair_costs[channel] = 0
    for side in range(_sides(move)):
        nurse = move.sides[side]["nurse"]
        for tie in range(arrays.ties_from[nurse], arrays.ties_from[nurse + 1]):
            pair = arrays.pairs[arrays.ties[tie]]
            partner = pair["other"] if nurse == pair["nurse"] else pair["nurse"]
            for at in range(move.sides[side]["size"]):
                entry = move.changes[side, at]
                if arrays.pair_days[arrays.ties[tie], entry["day"]]:
                    hers = _value_before(state, move, side, partner, entry["day"])
                    cost = tie_cost(arrays, pair, nurse, entry["new"], hers)
                    cost -= tie_cost(arrays, pair, nurse, entry["old"], hers)
                    move.pair_costs[pair["channel"]] += cost
                    delta += cost * state.weights[pair["channel"]]
    return delta


@inline
def _value_before(state: State, move: Move, side: int, nurse: int, day: int) -> int:
    """Each side is weighed as if those before it had been made."""
    for earlier in range(side):
        if nurse == move.sides[earlier]["nurse"]:
            for at in range(move.sides[earlier]["size"]):
                if move.changes[earlier, at]["day"] == day:
                    return int(move.changes[earlier, at]["new"])
    return int(state.grid[nurse, day])


@inline
def _balance_change(arrays: Arrays, state: State, move: Move) -> float:
    after = balance_cost(arrays, move.status[0]["surplus"], move.status[0]["squares"])
    return after - balance_cost(arrays, state.surplus[0], state.surplus[1])


@inline
def _note(journal: Records, place: int, at: int, by: int, cost: float) -> None:
    entry = journal[place]
    entry["at"], entry["by"], entry["cost"] = at, by, cost


@inline
def undo(arrays: Arrays, state: State, move: Move) -> None:
    status = move.status[0]
    for at in range(status["lines"]):
        state.heads[move.line_journal[at]["at"]] -= move.line_journal[at]["by"]
    for at in range(status["pieces"]):
        entry = move.piece_journal[at]
        state.partials[entry["at"]] -= entry["by"]
        state.totals[arrays.pieces[entry["at"]]["count"]] -= entry["by"]
    status["pieces"] = status["lines"] = 0


@inline
def measure(arrays: Arrays, state: State, move: Move) -> None:
    """Fill in `change_in_costs` for a move that has been weighed to the end."""
    status, costs = move.status[0], move.change_in_costs
    for channel in range(len(costs)):
        costs[channel] = move.pair_costs[channel]
    for side in range(_sides(move)):
        for at in range(move.sides[side]["size"]):
            entry = move.changes[side, at]
            place = move.sides[side]["nurse"] * state.grid.shape[1] + entry["day"]
            add_cell_costs(arrays, costs, place, entry["old"], -1)
            add_cell_costs(arrays, costs, place, entry["new"], 1)
    for at in range(status["lines"]):
        costs[arrays.covers[move.line_journal[at]["at"]]["channel"]] += move.line_journal[at][
            "cost"
        ]
    for at in range(status["pieces"]):
        count = arrays.counts[arrays.pieces[move.piece_journal[at]["at"]]["count"]]
        costs[count["channel"]] += move.piece_journal[at]["cost"]
    if arrays.balance_weight:
        costs[arrays.balance_channel] += _balance_change(arrays, state, move)


@inline
def commit(arrays: Arrays, state: State, move: Move) -> None:
    """Keep a move that has been measured."""
    for side in range(_sides(move)):
        nurse = move.sides[side]["nurse"]
        for tile in range(arrays.tiles):
            masks = state.masks[nurse, tile]
            _write_masks(arrays, move, side, tile, masks, masks)
        for at in range(move.sides[side]["size"]):
            state.grid[nurse, move.changes[side, at]["day"]] = move.changes[side, at]["new"]
        state.row_costs[nurse] += move.sides[side]["row_change"]
    for channel in range(len(state.costs)):
        state.costs[channel] += move.change_in_costs[channel]
    state.surplus[0], state.surplus[1] = move.status[0]["surplus"], move.status[0]["squares"]
