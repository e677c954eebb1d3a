"""Legal rows, made by drawing a row at random and correcting it until no firm rule is broken."""

import numpy as np

from solvers.engines.published.numbers import whole
from solvers.engines.published.trial import Trial
from solvers.engines.published.views import firm, without_cover
from solvers.engines.published.weighing import keep_within
from solvers.jit import inline, lean_kernel
from solvers.kernels.bits import below
from solvers.kernels.layout import Arrays, Bools, Bytes, Grid, Words
from solvers.kernels.moves import Move, begin, change, new_move
from solvers.kernels.state import State, evaluate_row, new_state

# A row that so many corrections a day leave illegal is given up, as in the paper's step 13.
_CORRECTIONS_A_DAY = 30
_ROWS_A_ROUND = 20


def legal_patterns(trial: Trial, fallback: Grid, wanted: int, until: float) -> list[Bytes]:
    """For each nurse, up to `wanted` distinct rows; or her row of `fallback` if none is found."""
    arrays = without_cover(firm(trial.arrays))
    arrays = arrays._replace(pairs=arrays.pairs[:0])
    state, move = new_state(arrays, fallback), new_move(arrays)
    found: list[dict[bytes, None]] = [{} for _ in fallback]
    rows = np.zeros((_ROWS_A_ROUND, fallback.shape[1]), np.uint8)
    is_legal = np.zeros(_ROWS_A_ROUND, bool)
    for _ in range(0, 2 * wanted, _ROWS_A_ROUND):  # half of the draws may fail
        for nurse, hers in enumerate(found):
            if len(hers) < wanted:
                _draw(arrays, state, move, nurse, rows, is_legal, trial.rng)
                hers.update(dict.fromkeys(map(bytes, rows[is_legal][: wanted - len(hers)])))
                trial.iterations += len(rows)
        if not trial.goes_on(until=until):
            break
    return [
        np.frombuffer(b"".join(hers) or bytes(row), np.uint8).reshape(-1, len(row))
        for hers, row in zip(found, fallback, strict=True)
    ]


@lean_kernel
def _draw(
    arrays: Arrays, state: State, move: Move, nurse: int, rows: Bytes, is_legal: Bools, rng: Words
) -> None:
    row, days = state.grid[nurse], state.grid.shape[1]
    for made in range(len(rows)):
        for day in range(days):
            row[day] = _any_value(arrays, nurse, day, rng)
        evaluate_row(arrays, state, nurse, state.costs)
        for _ in range(_CORRECTIONS_A_DAY * days):
            if not state.row_costs[nurse]:
                break
            _correct(arrays, state, move, nurse, rng)
        is_legal[made] = not state.row_costs[nurse]
        for day in range(days):
            rows[made, day] = row[day]


@inline
def _correct(arrays: Arrays, state: State, move: Move, nurse: int, rng: Words) -> None:
    """Clear a day or two, or extend a neighbouring shift, or redraw; unless that does harm."""
    days = state.grid.shape[1]
    day, way = below(rng, days), below(rng, 4)
    if way == 0:
        value = 0
    elif way == 1:
        value = _any_value(arrays, nurse, day, rng)
    else:
        value = whole(state.grid[nurse, max(day - 1, 0) if way == 2 else min(day + 1, days - 1)])
    begin(move, nurse, nurse, False)
    for changed in range(day, min(day + 1 + below(rng, 2), days)):
        change(state, move, 0, changed, value)
    keep_within(arrays, state, move, 0.0)


@inline
def _any_value(arrays: Arrays, nurse: int, day: int, rng: Words) -> int:
    chosen = seen = 0
    for value in range(arrays.allowed.shape[2]):
        if arrays.allowed[nurse, day, value]:
            seen += 1
            chosen = value if below(rng, seen) == 0 else chosen
    return chosen
