"""Builds a part of the roster by letting nurses answer prices, one after another.

Each line of cover pays for a nurse, more while it is short and less while it is full: an augmented
Lagrangian. A nurse holds a blend of rows, and on her turn moves it toward her cheapest row at those
prices. A reward for keeping to her own blend rises from sweep to sweep until each blend is one row.
This does for a large ward what a dive on the linear programme does for a small one, at a cost that
grows only in step with the ward.
"""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from solvers.engines.auto.lines import Lines, pay_nurse
from solvers.engines.auto.part import Part
from solvers.jit import inline, lean_kernel
from solvers.kernels.layout import Bytes, Floats, Ints
from solvers.rowgraph.batch import Batch
from solvers.rowgraph.pricing import Workspace, price

# A negotiation has three acts. Prices are found under high pressure; the blends firm up under low
# pressure; and pressure returns to settle the last quarrels. Between these marks in its time, each
# figure below moves geometrically.
_MARKS = (0, 0.25, 0.85, 1)
# In units of the scale: what a line pays more for each nurse that it lacks.
_PRESSURE = (1e9, 1, 1.5, 8)
# In units of the scale: the reward for a cell that is wholly her own.
_LOYALTY = (0.01, 0.02, 0.4, 1)
# How far a blend moves on a turn.
_STEP = (0.2, 0.1, 0.2, 0.3)

# How far a line's standing price moves toward what it pays, each sweep.
_MEMORY = 0.2

# After so many sweeps in which no row changes and no price moves by this part of the pressure,
# none will.
_SETTLED, _STILL = 10, 0.002

# In a long period the beam can miss every legal row. Each miss corrects her multipliers.
_MOST_TRIES = 4


class Length(NamedTuple):
    """The schedule goes by sweeps, unless the clock is ahead of them."""

    sweeps: float
    most_seconds: float


class _Table(NamedTuple):
    days: Ints
    blends: Floats  # [nurse, day, value]
    heads: Floats  # [line]
    standing: Floats  # [line]
    offers: Floats  # [nurse, day, value]: the prices on her last turn
    rows: Bytes
    costs: Floats
    bounds: Floats


def negotiate(
    part: Part, standing: Floats, scale: float, length: Length, draws: np.random.Generator
) -> Iterator[Bytes]:
    """Yields the rows after the later sweeps. `standing` has the lines' prices, and learns."""
    optimiser, clock, lines = part.optimiser, part.clock, part.lines
    blends = np.eye(part.prices.shape[2])[optimiser.rows]
    heads = lines.met_by(part.everyone, optimiser.rows).sum(axis=0).astype(float)
    results = optimiser.rows, optimiser.costs, optimiser.bounds
    table = _Table(part.days, blends, heads, standing, part.prices.copy(), *results)
    # At half of the highest reward, two nurses too few already earn all that a line can pay.
    highest = max(np.abs(lines.rewards).max(initial=0) / 2, scale)
    pressures = np.minimum(np.multiply(_PRESSURE, scale), highest)
    schedules = np.log(np.array([pressures, np.multiply(_LOYALTY, scale), _STEP]))
    began, unchanged = clock.now, 0
    for sweep in count():
        done = max(sweep / length.sweeps, (clock.now - began) / length.most_seconds)
        if done >= 1 or unchanged == _SETTLED:
            break
        pressure, loyalty, step = (np.exp(np.interp(done, _MARKS, each)) for each in schedules)
        before = optimiser.rows.copy(), standing.copy()
        for nurses in part.slices(draws.permutation(part.everyone)):
            if not clock.left:
                return
            terms = pressure, loyalty, step
            _take_turns(optimiser.batch, optimiser.space, lines, table, part.prices, nurses, *terms)
        _learn(lines, table, pressure, _MEMORY)
        clock.tick(part.effort)
        if not np.array_equal(before[0], optimiser.rows):
            unchanged = 0
            if done > _MARKS[1]:
                yield optimiser.rows
        elif np.abs(before[1] - standing).max(initial=0) < _STILL * pressure and done > _MARKS[1]:
            unchanged += 1
    yield optimiser.rows


@lean_kernel
def _take_turns(
    batch: Batch,
    space: Workspace,
    lines: Lines,
    table: _Table,
    prices: Floats,
    nurses: Ints,
    pressure: float,
    loyalty: float,
    step: float,
) -> None:
    values = prices.shape[2]
    for turn in range(len(nurses)):
        nurse = nurses[turn]
        blend, offer, days = table.blends[nurse], table.offers[nurse], table.days
        for day in days:
            for value in range(values):
                offer[day, value] = prices[nurse, day, value] - loyalty * blend[day, value]
        for line in range(len(lines.day)):
            if lines.counted[nurse, line]:
                day, hers = lines.day[line], 0.0
                for value in range(values):
                    hers += blend[day, value] * lines.sets[lines.counted[nurse, line], value]
                # The line as it would be halfway through her step.
                heads = table.heads[line] + step * (0.5 - hers)
                pay = _pay(lines, line, table.standing[line], pressure, heads)
                pay_nurse(lines, nurse, line, pay, offer)
                table.heads[line] -= step * hers
        alone = nurses[turn : turn + 1]
        for _ in range(_MOST_TRIES):
            price(batch, space, alone, table.offers, 1, table.rows, table.costs, table.bounds)
            if table.costs[nurse] < np.inf:
                break
        for line in range(len(lines.day)):
            value = table.rows[nurse, lines.day[line]]
            table.heads[line] += step * lines.sets[lines.counted[nurse, line], value]
        for day in days:
            for value in range(values):
                blend[day, value] += step * ((table.rows[nurse, day] == value) - blend[day, value])


@lean_kernel
def _learn(lines: Lines, table: _Table, pressure: float, memory: float) -> None:
    for line in range(len(lines.day)):
        today = _pay(lines, line, table.standing[line], pressure, table.heads[line])
        table.standing[line] += memory * (today - table.standing[line])


@inline
def _pay(lines: Lines, line: int, standing: float, pressure: float, heads: float) -> float:
    """The line's rewards, with the drop at each level spread into a slope."""
    pay = lines.rewards[line, 0]
    for level in range(lines.levels.shape[1]):
        sloped = standing + pressure * (lines.levels[line, level] - heads)
        pay = min(pay, max(sloped, lines.rewards[line, level + 1]))
    return float(pay)
