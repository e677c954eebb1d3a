"""Each soft rule as a criterion, scaled for each nurse by its value in her worst schedule."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle, islice
from typing import NamedTuple

import numpy as np

from solvers.engines.compromise_tabu import Options
from solvers.errors import InputError
from solvers.flatten import channel_names, flatten
from solvers.jit import lean_kernel
from solvers.kernels.layout import REFUSED, Arrays, Bytes, Floats
from solvers.kernels.state import State, evaluate_row, new_state
from solvers.primitives import OFF, Values
from solvers.problem import Problem, Row
from solvers.words import _


class Criteria(NamedTuple):
    arrays: Arrays  # with a channel for each rule, and one for requests
    names: list[str]  # [channel]
    worst: Floats  # [nurse, channel]: its cost in her worst schedule
    scales: Floats  # [nurse, channel]: from its cost to its coordinate in the preference space


def criteria_of(problem: Problem, options: Options) -> Criteria:
    soft = [source for source in dict.fromkeys(problem.sources()) if source.weight is not None]
    by_rule = replace(problem, objectives=tuple(dict.fromkeys(source.id for source in soft)))
    arrays, names = flatten(by_rule), channel_names(by_rule)
    raised = {source.id for source in soft if options.raised_rule in (source.id, source.kind)}
    if options.raised_rule and not raised:
        cause = _("the ward has no soft rule with the id or kind {!r}")
        raise InputError("option raised_rule", cause.format(options.raised_rule))

    worst, weights = worst_values(problem, arrays), np.zeros((len(problem.rows), len(names)))
    channels = {name: channel for channel, name in enumerate(names)}
    for nurse, row in enumerate(problem.rows):
        pairs = (pair for pair in problem.pairs if nurse in (pair.nurse, pair.other))
        sources = {cell.source for cell in row.cells} | {count.source for count in row.counts}
        for source in sources | {pair.source for pair in pairs}:
            if source.weight:
                weight = float(source.weight if options.weights == "ward" else 1)
                weight *= options.raised_by if source.id in raised else 1
                at = nurse, channels[source.id]
                weights[at], worst[at] = max(weights[at], weight), max(worst[at], source.weight)
    return Criteria(arrays, names, worst, weights / np.maximum(worst, 1))


def worst_values(problem: Problem, arrays: Arrays) -> Floats:
    """[nurse, channel]: the most that any of her worst schedules costs."""
    days, values = arrays.allowed.shape[1:]
    state, worst = new_state(arrays, arrays.rest * 0), np.zeros((len(arrays.rest), arrays.channels))
    for nurse, row in enumerate(problem.rows):
        schedules = np.array([*set(worst_schedules(row, days, values - 1))], np.uint8)
        costs = np.zeros((len(schedules), arrays.channels))
        _cost_each(arrays, state, nurse, schedules, costs)
        worst[nurse] = costs.max(axis=0)
        # Cells and pairs can all be broken at once, which the paper does by pairing full and empty.
        cells = arrays.cells[
            arrays.cells_from[nurse * days] : arrays.cells_from[(nurse + 1) * days]
        ]
        broken = np.bincount(cells["channel"], cells["weight"], arrays.channels)
        ties = arrays.ties[arrays.ties_from[nurse] : arrays.ties_from[nurse + 1]]
        pairs = arrays.pairs[ties]
        np.maximum.at(
            broken, pairs["channel"], pairs["weight"] * arrays.pair_days[ties].sum(axis=1)
        )
        worst[nurse] = np.maximum(worst[nurse], broken)
    worst[:, : REFUSED + 1] = 0
    return worst


def worst_schedules(row: Row, days: int, shifts: int) -> Iterator[tuple[int, ...]]:
    """The paper's table: empty, full, and each unwanted sequence over and over.

    The last gives its alternating days, its nights between free days, and its split weekends.
    """
    yield from ((value,) * days for value in range(shifts + 1))
    sequences = set()
    for count in row.counts:
        for pattern in count.patterns if count.source.weight else ():
            if len(pattern.steps) > 1 and pattern.starts:
                sequence, first = tuple(map(_example, pattern.steps)), max(pattern.starts)
                sequences.add((sequence, first % len(sequence)))
                sequences.update((sequence[:-1], at) for at in range(2))  # its ends may overlap
                if len(sequence) <= 7:  # it may start on one weekday only
                    sequences.add(((*sequence, *[OFF] * 7)[:7], first % 7))
    for sequence, first in sequences:
        skipped = -first % len(sequence)
        yield tuple(islice(cycle(sequence), skipped, skipped + days))


def _example(values: Values) -> int:
    return min((value for value in values if value >= OFF), default=OFF)


@lean_kernel
def _cost_each(arrays: Arrays, state: State, nurse: int, rows: Bytes, costs: Floats) -> None:
    for row in range(len(rows)):
        for day in range(rows.shape[1]):
            state.grid[nurse, day] = rows[row, day]
        evaluate_row(arrays, state, nurse, costs[row])
