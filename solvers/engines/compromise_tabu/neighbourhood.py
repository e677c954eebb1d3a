"""The moves of one day: a shift goes from one nurse to another, who gives back what she had."""

import numpy as np

from solvers.engines.published.numbers import whole
from solvers.engines.published.weighing import NOBODY, cover_change
from solvers.jit import inline, lean_kernel
from solvers.kernels.bits import uniform
from solvers.kernels.layout import Arrays, Bools, Floats, Grid, Ints, Words

# Distances that differ by less are equal. Noise below this settles ties at random.
TOLERANCE = 1e-7


@lean_kernel
def best_move(
    arrays: Arrays,
    heads: Ints,
    grid: Grid,
    changes: Floats,
    is_tabu: Bools,
    aspiration: float,
    rng: Words,
) -> tuple[int, int, int, int]:
    """A nurse, whom she exchanges with, the day, and her new value. Either nurse may be NOBODY.

    A move is passed over if it gives a nurse a tabu value, unless it does better than `aspiration`.
    """
    nurses, days, values = changes.shape
    lowest, chosen = np.inf, (NOBODY, NOBODY, 0, 0)
    for day in range(days):
        for nurse in range(nurses):
            old = whole(grid[nurse, day])
            for source in range(-values, nurse):  # first each value alone, then each colleague's
                other = max(source, NOBODY)
                new = source + values if other == NOBODY else whole(grid[other, day])
                delta = changes[nurse, day, new]
                delta += 0.0 if other == NOBODY else changes[other, day, old]
                if new == old or delta == np.inf:
                    continue
                delta += _cover(arrays, heads, nurse, other, day, old, new)
                if delta > lowest:
                    continue
                delta += TOLERANCE * uniform(rng) / 2
                is_barred = is_tabu[nurse, day, new] or (other >= 0 and is_tabu[other, day, old])
                if delta < lowest and (delta < aspiration or not is_barred):
                    lowest, chosen = delta, (nurse, other, day, new)
    return chosen


@lean_kernel
def price_exchanges(arrays: Arrays, heads: Ints, grid: Grid, nurse: int, prices: Floats) -> None:
    """[other, day]: the change in the cost of cover if she and the other exchange that day."""
    for other in range(grid.shape[0]):
        for day in range(grid.shape[1]):
            old, new = whole(grid[nurse, day]), whole(grid[other, day])
            prices[other, day] = _cover(arrays, heads, nurse, other, day, old, new)


@inline
def _cover(
    arrays: Arrays, heads: Ints, nurse: int, other: int, day: int, old: int, new: int
) -> int:
    if other != NOBODY and arrays.team[nurse] == arrays.team[other]:
        return 0
    return cover_change(arrays, heads, nurse, other, day, old, new)
