"""A hill-climber for a decoded week, which can reach weeks that no order of nurses decodes to."""

from itertools import combinations

import numpy as np

from solvers.engines.patterns.schedule import (
    CONTRIBUTION,
    Model,
    Schedule,
    assign,
    best_pattern,
    cost_and_shortfall,
    release,
    schedule_of,
)
from solvers.engines.patterns.weeks import GoesOn
from solvers.engines.published.numbers import whole
from solvers.jit import lean_kernel
from solvers.kernels.bits import below, generator
from solvers.kernels.layout import Ints, Words

# Rounds of all the pairs without progress. Equal weeks are taken, so a later round may find more.
_PATIENCE = 8

# Cover comes first: no two patterns cost as much.
_UNCOVERED = 1_000.0


def climb(model: Model, chosen: Ints, draws: np.random.Generator, goes_on: GoesOn) -> Schedule:
    """Give each pair of nurses in turn their best two patterns, until that no longer helps."""
    # With these weights, the Contribution rule scores a pattern by just what it saves.
    model = model._replace(grade_weights=np.full_like(model.grade_weights, _UNCOVERED))
    schedule, rng = schedule_of(model, chosen), generator(int(draws.integers(2**63)))
    lowest, stale = np.inf, 0
    while stale < _PATIENCE:
        cost = lowest
        for nurse, other in combinations(draws.permutation(len(chosen)).tolist(), 2):
            if not goes_on(1):
                return schedule
            cost = _improve_pair(model, schedule, nurse, other, rng)
        stale, lowest = 0 if cost < lowest else stale + 1, min(cost, lowest)
    return schedule


@lean_kernel
def _improve_pair(model: Model, schedule: Schedule, nurse: int, other: int, rng: Words) -> float:
    """Try each of her patterns with the other's best reply. Returns the week's cost."""
    first, stop = whole(model.patterns_from[nurse]), whole(model.patterns_from[nurse + 1])
    start = below(rng, stop - first)
    others_start = below(rng, model.patterns_from[other + 1] - model.patterns_from[other])
    lowest, hers, others = np.inf, first, first
    for step in range(stop - first):
        pattern = first + (start + step) % (stop - first)
        release(model, schedule, nurse)
        release(model, schedule, other)
        assign(model, schedule, nurse, pattern)
        rule = whole(CONTRIBUTION)
        reply, _score = best_pattern(model, schedule, other, rule, 1.0, np.inf, others_start)
        assign(model, schedule, other, reply)
        cost, shortfall = cost_and_shortfall(model, schedule)
        if cost + _UNCOVERED * shortfall < lowest:
            lowest, hers, others = cost + _UNCOVERED * shortfall, pattern, reply
    release(model, schedule, nurse)
    release(model, schedule, other)
    assign(model, schedule, nurse, hers)
    assign(model, schedule, other, others)
    return lowest
