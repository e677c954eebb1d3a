"""The one-nurse optimiser, against enumeration with the plain checker."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from solvers import lower
from solvers.checker import check_row
from solvers.flatten import flatten
from solvers.rowgraph import build
from solvers.rowgraph.optimiser import Graphs, Optimiser
from tests.support.random_wards import random_ward


def cost_of_counts(problem, values):
    violations = list(check_row(problem, replace(problem.rows[0], cells=()), values))
    return np.inf if any(v.hard for v in violations) else sum(v.cost for v in violations)


@pytest.mark.parametrize("folding", [True, False])
@pytest.mark.parametrize("gap", [0, 27])
@pytest.mark.parametrize("seed", range(12))
def test_its_row_is_the_cheapest_and_its_bound_is_no_higher(seed, gap, folding, monkeypatch):
    """With a gap, the free days are in two stretches."""
    if not folding:  # every sum is then relaxed, and left to the beam
        monkeypatch.setattr(build, "_WORK_A_DAY", 0)
    period = range(12 + gap)
    problem = lower(random_ward(seed, nurses=1, days=len(period), shifts=2, rules=16, hard=0.03))
    arrays, draws = flatten(problem), np.random.default_rng(seed)
    allowed, days = arrays.allowed[0], seed % 8 + np.array([0, 1, 2, 3 + gap, 4 + gap])
    row = (allowed * (1 + draws.random(allowed.shape))).argmax(axis=1).astype(np.uint8)
    prices = draws.normal(0, 30, allowed.shape)
    choices = [np.flatnonzero(allowed[day]) if day in days else [row[day]] for day in period]
    prices[[day not in days for day in period]] = 0

    def cost(values):
        return cost_of_counts(problem, values) + prices[period, values].sum()

    costs = {values: cost(values) for values in itertools.product(*choices)}
    least = min(costs.values())
    part = Graphs(problem, arrays).build(0, row, days, lambda _source: 1, np.inf)
    if part is None:
        assert least == np.inf
        return
    optimiser = Optimiser([part], row[None])
    optimiser.price(np.arange(1), prices[None], passes=30)
    if least < np.inf:
        # A window's graph leaves out what lies wholly beyond it, so its costs differ by a constant.
        assert costs[tuple(optimiser.rows[0])] == pytest.approx(least)
        assert optimiser.bounds[0] <= optimiser.costs[0] + 1e-6
        legal = np.array([values for values in costs if costs[values] < np.inf], np.uint8)
        priced = optimiser.cost(np.zeros(len(legal), np.int64), legal, prices[None])
        assert priced - optimiser.costs[0] == pytest.approx(
            [costs[tuple(v)] - least for v in legal], abs=1e-6
        )
