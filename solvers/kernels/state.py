"""A roster under search, with the running sums that make a move cheap to weigh."""

from typing import NamedTuple

import numpy as np

from solvers.jit import inline, lean_kernel, subroutine
from solvers.kernels.bits import ONE
from solvers.kernels.costs import balance_cost, count_cost, cover_cost, matches, pair_cost
from solvers.kernels.layout import HARD, WORD, Arrays, Floats, Grid, Ints, Words

# Dearer than anything that one move could save, and still exact when added to small costs.
HARD_WEIGHT = 1e9


class State(NamedTuple):
    weights: Floats  # [channel]: what the search minimises is `weights @ costs`
    costs: Floats  # [channel]
    grid: Grid
    masks: Words  # [nurse, tile, set]
    partials: Ints  # [piece]: its weighted matches
    totals: Ints  # [count]
    row_costs: Floats  # [nurse]: the weighted cost of her counts
    heads: Ints  # [cover]
    surplus: Ints  # the sum, and the sum of squares, over the balanced covers
    cell_prices: Floats  # [nurse, day, value]: weighted, and infinite where not allowed


def new_state(arrays: Arrays, grid: Grid, weights: Floats | None = None) -> State:
    """By default a search minimises the sum of all the parts, and hard rules above all."""
    if weights is None:
        weights = np.array([HARD_WEIGHT, 0] + [1] * (arrays.channels - 2))
    state = State(
        weights=np.array(weights, np.float64),
        costs=np.zeros(arrays.channels),
        grid=np.array(grid, np.uint8, order="C"),
        masks=np.zeros((len(grid), arrays.tiles, arrays.member.shape[1]), np.uint64),
        partials=np.zeros(len(arrays.pieces), np.int64),
        totals=np.zeros(len(arrays.counts), np.int64),
        row_costs=np.zeros(len(grid)),
        heads=np.zeros(len(arrays.covers), np.int64),
        surplus=np.zeros(2, np.int64),
        cell_prices=np.zeros(arrays.allowed.shape),
    )
    reweigh(arrays, state, state.weights)
    return state


def reweigh(arrays: Arrays, state: State, weights: Floats) -> None:
    state.weights[:] = weights
    state.cell_prices[:] = np.where(arrays.allowed, 0, np.inf)
    _price_cells(arrays, state)
    evaluate(arrays, state)


def load(arrays: Arrays, state: State, grid: Grid) -> None:
    state.grid[:] = grid
    evaluate(arrays, state)


@lean_kernel
def _price_cells(arrays: Arrays, state: State) -> None:
    nurses, days, values = state.cell_prices.shape
    for nurse in range(nurses):
        for day in range(days):
            place = nurse * days + day
            for c in range(arrays.cells_from[place], arrays.cells_from[place + 1]):
                cell = arrays.cells[c]
                price = cell["weight"] * state.weights[cell["channel"]]
                for value in range(values):
                    if arrays.member[value, cell["set"]] and cell["channel"] != HARD:
                        state.cell_prices[nurse, day, value] += price


@lean_kernel
def evaluate(arrays: Arrays, state: State) -> None:
    """Work out all of the state from its grid."""
    nurses, days = state.grid.shape
    for line in range(len(state.heads)):
        state.heads[line] = 0
    for nurse in range(nurses):
        _write_masks(arrays, state, nurse)
        for day in range(days):
            count_heads(arrays, state.heads, nurse, day, state.grid[nurse, day], 1)
    add_up(arrays, state)


@subroutine
def add_up(arrays: Arrays, state: State) -> None:
    """Work out the rest of the state from its grid, masks and heads."""
    nurses, days = state.grid.shape
    for channel in range(arrays.channels):
        state.costs[channel] = 0
    for nurse in range(nurses):
        _add_up_row(arrays, state, nurse, state.costs)
    total = squares = 0
    for line in range(len(state.heads)):
        cover = arrays.covers[line]
        state.costs[cover["channel"]] += cover_cost(cover, state.heads[line])
        surplus = (state.heads[line] - cover["wanted"]) * cover["balanced"]
        total, squares = total + surplus, squares + surplus * surplus
    state.surplus[0], state.surplus[1] = total, squares
    if arrays.balance_weight:
        state.costs[arrays.balance_channel] += balance_cost(arrays, total, squares)
    for p in range(len(arrays.pairs)):
        pair = arrays.pairs[p]
        for day in range(days):
            if arrays.pair_days[p, day]:
                mine, hers = state.grid[pair["nurse"], day], state.grid[pair["other"], day]
                state.costs[pair["channel"]] += pair_cost(arrays, pair, mine, hers)


@lean_kernel
def evaluate_row(arrays: Arrays, state: State, nurse: int, costs: Floats) -> None:
    """Refresh her masks and totals from the grid, and add her cells and counts to `costs`."""
    _write_masks(arrays, state, nurse)
    _add_up_row(arrays, state, nurse, costs)


@inline
def _write_masks(arrays: Arrays, state: State, nurse: int) -> None:
    days, sets = state.grid.shape[1], arrays.member.shape[1]
    for tile in range(arrays.tiles):
        masks, first = state.masks[nurse, tile], tile * arrays.stride
        for s in range(sets):
            masks[s] = 0
        for day in range(first, min(first + WORD, days)):
            value = seen(arrays, nurse, day, state.grid[nurse, day])
            for s in range(sets):
                masks[s] |= arrays.member[value, s] & (ONE << np.uint64(day - first))


@inline
def _add_up_row(arrays: Arrays, state: State, nurse: int, costs: Floats) -> None:
    days = state.grid.shape[1]
    for day in range(days):
        add_cell_costs(arrays, costs, nurse * days + day, state.grid[nurse, day], 1)
    for c in range(arrays.counts_from[nurse], arrays.counts_from[nurse + 1]):
        state.totals[c] = arrays.counts[c]["credit"]
    for tile in range(arrays.tiles):
        place = nurse * arrays.tiles + tile
        for p in range(arrays.pieces_from[place], arrays.pieces_from[place + 1]):
            state.partials[p] = matches(arrays, arrays.pieces[p], state.masks[nurse, tile])
            state.totals[arrays.pieces[p]["count"]] += state.partials[p]
    state.row_costs[nurse] = 0
    for c in range(arrays.counts_from[nurse], arrays.counts_from[nurse + 1]):
        count = arrays.counts[c]
        cost = count_cost(count, state.totals[c])
        costs[count["channel"]] += cost
        state.row_costs[nurse] += cost * state.weights[count["channel"]]


@inline
def seen(arrays: Arrays, nurse: int, day: int, value: int) -> int:
    """The row of `member` for a cell: on leave or a duty, patterns do not see a day off."""
    return value if value else arrays.rest[nurse, day]


@inline
def add_cell_costs(arrays: Arrays, costs: Floats, place: int, value: int, sign: int) -> None:
    for c in range(arrays.cells_from[place], arrays.cells_from[place + 1]):
        cell = arrays.cells[c]
        costs[cell["channel"]] += sign * cell["weight"] * (arrays.member[value, cell["set"]] & ONE)


@inline
def count_heads(arrays: Arrays, heads: Ints, nurse: int, day: int, value: int, sign: int) -> None:
    place = day * arrays.allowed.shape[2] + value
    for at in range(arrays.lines_from[place], arrays.lines_from[place + 1]):
        line = arrays.lines[at]
        if arrays.qualified[nurse, arrays.covers[line]["group"]]:
            heads[line] += sign
