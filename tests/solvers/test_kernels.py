"""The compiled kernels give the checker's figures, from scratch and after many moves."""

import numpy as np
import pytest

from solvers import check, lower
from solvers.archive import Archive
from solvers.flatten import flatten
from solvers.kernels.annealing import anneal, no_cap
from solvers.kernels.bits import generator
from solvers.kernels.front import OBJECTIVES, PENALTY
from solvers.kernels.layout import HARD, REFUSED
from solvers.kernels.moves import new_move
from solvers.kernels.state import new_state
from tests.support.random_wards import random_ward
from tests.support.tiny_wards import daily, grid_of, rows_of, tiny_problem

EVERY_OBJECTIVE = ("cover", "requests", "patterns", "fairness", "balance", "changes", "min_rest")


def assert_agrees(problem, state):
    score = check(problem, problem.decode(state.grid.tolist()))
    point = Archive(problem).point(state.costs)
    assert point[PENALTY] == pytest.approx(score.penalty, abs=1e-4)
    assert point[OBJECTIVES:] == pytest.approx(list(score.objectives.values()), abs=1e-4)
    assert (state.costs[HARD] > 0) == bool(score.hard)
    assert state.costs[REFUSED] == sum(v.source.request is not None for v in score.violations)


@pytest.mark.parametrize("days", [1, 9, 28, 64, 65, 150])
@pytest.mark.parametrize("seed", range(10))
def test_kernels_equal_the_checker_on_random_wards(seed, days):
    ward = random_ward(seed * 1000 + days, days=days, rules=20, hard=0.1 * (seed % 2))
    has_rest_rule = any(rule.kind == "min_rest" for rule in ward.rules)
    problem = lower(ward, EVERY_OBJECTIVE if has_rest_rule else EVERY_OBJECTIVE[:-1])
    arrays = flatten(problem)
    grid = np.random.default_rng(seed).integers(0, 4, arrays.rest.shape)
    state = new_state(arrays, grid, np.ones(arrays.channels))
    assert_agrees(problem, state)

    front, nurses = Archive(problem).front(), np.arange(len(grid))
    anneal(
        arrays, state, new_move(arrays), front, generator(seed), nurses, no_cap(arrays), 30.0, 3000
    )
    assert (state.grid != grid).any()
    assert_agrees(problem, state)
    afresh = new_state(arrays, state.grid, state.weights)
    for kept, expected in zip(state, afresh, strict=True):
        np.testing.assert_allclose(kept, expected, atol=1e-6)


@pytest.mark.parametrize("exact", [False, True], ids=["alone", "with stand-ins"])
def test_two_nurses_who_must_work_together_move_together(exact):
    """Both want Monday off and both must work one shift, so neither can take a step alone."""
    rules = [
        {"kind": "work_together", "nurse": "A", "other": "B"},
        {"kind": "work_together", "nurse": "B", "other": "A"},
        {"kind": "min_shifts", "count": 1},
        {"kind": "max_shifts", "count": 1},
    ]
    requests = [{"nurse": nurse, "kind": "day_off", "weekday": "mon"} for nurse in "AB"]
    demand = daily("E", [2, 2]) if exact else []
    problem = tiny_problem("ABCD", "E", 2, rules=rules, requests=requests, demand=demand)
    arrays = flatten(problem)
    state = new_state(arrays, grid_of(problem, "E.", "E.", ".E", ".E"))
    tools = new_move(arrays), Archive(problem).front(), generator(0), np.arange(4), no_cap(arrays)
    anneal(arrays, state, *tools, 0.01, 5000)
    assert rows_of(problem, state.grid)[:2] == [".E", ".E"]
    assert not state.costs.any()
    assert_agrees(problem, state)
