"""The default engine, against enumeration on wards small enough for it."""

import datetime as dt
import itertools
import subprocess
import sys
from unittest.mock import Mock

import numpy as np
import pytest

from solvers import Stop, WardDocument, lower, pareto, solve, warm_up
from solvers.engines.auto import bounds, steps
from solvers.flatten import flatten
from solvers.kernels.layout import HARD
from solvers.kernels.state import load, new_state
from solvers.samples import demo_ward
from tests.support.processes import CHECKOUT
from tests.support.random_wards import SHIFTS, random_ward

TIME_FOR_A_BOUND = 1_000_000  # iterations; a much shorter search does not try for one


@pytest.fixture(autouse=True)
def _warm():
    """Or a test that runs first would have the warm-up search go through its patches."""
    warm_up()


def search(problem, iterations=600_000, **settings):
    return solve(problem, Stop(iterations=iterations), threads=1, **settings)


def legal_rosters(problem):
    """Every roster that keeps the hard rules, with its cost in each channel."""
    arrays = flatten(problem)
    state = new_state(arrays, np.zeros_like(arrays.rest))
    days = [np.flatnonzero(values) for row in arrays.allowed for values in row]
    for cells in itertools.product(*days):
        load(arrays, state, np.reshape(cells, arrays.rest.shape))
        if not state.costs[HARD]:
            yield state.grid.tolist(), state.costs[2:].copy()


def tiny_ward(seed):
    shape = (
        {"nurses": 2, "days": 6, "shifts": 1} if seed % 2 else {"nurses": 2, "days": 4, "shifts": 2}
    )
    return random_ward(seed, rules=8, hard=0.15, **shape)


def tiny_ward_with_pairs(seed):
    ward = tiny_ward(seed).model_dump(mode="json", exclude_defaults=True)
    ward["rules"] = [
        {"kind": "work_together", "nurse": "n0", "other": "n1", "weight": ["must", 35][seed % 2]},
        {"kind": "keep_apart", "nurse": "n1", "other": "n0", "weight": 9, "by_times": seed > 3},
    ]
    ward["requests"] = [request for request in ward["requests"] if request["priority"] != "must"]
    return WardDocument.parse(ward)


@pytest.mark.parametrize(("ward", "seeds"), [(tiny_ward, 24), (tiny_ward_with_pairs, 8)])
def test_it_finds_the_optimum_and_its_bound_never_exceeds_it(ward, seeds):
    proved = 0
    for seed in range(seeds):
        problem = lower(ward(seed), ["total"])
        optimum = min((costs.sum() for _grid, costs in legal_rosters(problem)), default=None)
        result = search(problem, TIME_FOR_A_BOUND)
        score = result.candidates[0].score
        if optimum is None:
            assert score.hard, seed
            continue
        assert (score.penalty, score.hard) == (pytest.approx(optimum, abs=1e-4), []), seed
        assert (result.bound or 0) <= optimum + 1e-6, seed
        proved += result.bound == score.penalty
    assert proved > seeds / 2


def two_nurses(**parts):
    """A week of Early shifts. Each nurse may work three, so one day goes short."""
    return WardDocument.parse(
        {
            "start": "2027-03-01",
            "days": 7,
            "shift_types": SHIFTS[:1],
            "nurses": [{"id": "Ann"}, {"id": "Bea"}],
            "rules": [{"kind": "max_shifts", "count": 3}],
            "demand": [{"shifts": ["E"], "minimum": 1}],
            **parts,
        }
    )


BOTH_WANT_THREE_DAYS_OFF = [
    {"nurse": nurse, "kind": "day_off", "weekday": day}
    for nurse in ("Ann", "Bea")
    for day in ("fri", "sat", "sun")
]


def test_it_stops_early_when_it_meets_its_bound():
    result = solve(lower(two_nurses(), ["total"]), Stop(seconds=3600), threads=2)
    assert result.candidates[0].score.penalty == result.bound == 100


def test_it_proves_how_many_shifts_must_go_short():
    result = search(lower(two_nurses(requests=BOTH_WANT_THREE_DAYS_OFF)), 3_000_000)
    assert result.bounds == {"total": 120, "shifts_short": 1}


def test_it_returns_the_whole_front_lowest_penalty_first():
    result = search(lower(two_nurses(requests=BOTH_WANT_THREE_DAYS_OFF)))
    points = [tuple(candidate.score.objectives.values()) for candidate in result.candidates]
    assert points == [(100, 20), (200, 10), (300, 0)]


def test_a_floor_on_granted_requests_holds_for_every_candidate():
    ward = two_nurses(requests=BOTH_WANT_THREE_DAYS_OFF, options={"min_granted": 0.8})
    result = search(lower(ward))
    assert [c.score.objectives["requests"] for c in result.candidates] == [10, 0]


def test_it_trades_changes_against_cover():
    baseline = {"Ann": ["E", "E", "E", None, None, None, None], "Bea": [None] * 7}
    problem = lower(two_nurses(baseline=baseline), ["changes", "cover"])
    result = search(problem, initial=[baseline])
    points = [tuple(candidate.score.objectives.values()) for candidate in result.candidates]
    assert points == [(3, 100), (2, 200), (1, 300), (0, 400)]


def test_the_same_seed_gives_the_same_front_and_another_seed_does_not():
    problem = lower(random_ward(3, nurses=6, hard=0))
    first, again, other = ([c.key for c in search(problem, seed=s).candidates] for s in (1, 1, 2))
    assert first == again != other


def test_a_long_period_gets_legal_rows():
    rules = [
        {"kind": "min_shifts", "count": 150},
        {"kind": "max_days_on", "days": 5},
        {"kind": "min_days_off", "days": 2},
        {"kind": "max_weekends", "count": 18},
    ]
    score = search(lower(two_nurses(days=240, rules=rules))).candidates[0].score
    assert (score.penalty, score.hard) == (0, [])


def test_shifts_move_to_the_far_end_of_a_long_period_if_they_are_needed_there(monkeypatch):
    monkeypatch.setattr(steps, "_MOST_CELLS", 0)  # as if it were too large to build whole
    monkeypatch.setattr(steps, "anneal", lambda *_: None)
    rules = [{"kind": "min_shifts", "count": 7}, {"kind": "max_shifts", "count": 7}]
    last_week = [dt.date(2027, 3, 1) + dt.timedelta(day) for day in range(161, 168)]
    demand = [{"shifts": ["E"], "date": date, "minimum": 2} for date in last_week]
    problem = lower(two_nurses(days=168, rules=rules, demand=demand), ["total"])
    early = dict.fromkeys(["Ann", "Bea"], ["E"] * 7 + [None] * 161)
    [best] = search(problem, 30_000_000, initial=[early]).candidates
    assert best.roster == dict.fromkeys(["Ann", "Bea"], [None] * 161 + ["E"] * 7)


@pytest.mark.parametrize(("kind", "beas"), [("work_together", 2), ("keep_apart", 3)])
def test_the_bound_counts_what_pairs_must_cost(kind, beas):
    """Ann works three days of five. Bea's two cannot cover them, nor her three avoid them."""
    rules = [
        {"kind": kind, "nurse": "Ann", "other": "Bea", "weight": 30},
        {"kind": "min_shifts", "nurse": "Ann", "count": 3},
        *({"kind": limit, "nurse": "Bea", "count": beas} for limit in ("min_shifts", "max_shifts")),
    ]
    result = search(lower(two_nurses(days=5, rules=rules, demand=[]), ["total"]), TIME_FOR_A_BOUND)
    assert result.candidates[0].score.penalty == result.bound == 30


def test_a_ward_with_very_many_pairs_is_bounded_without_them(monkeypatch):
    """Six shifts cannot cover seven days, and Ann's three cost 30 each without Bea."""
    monkeypatch.setattr(bounds, "_MOST_PAIR_LINES", 0)
    pair = {"kind": "work_together", "nurse": "Ann", "other": "Bea", "weight": 30}
    ward = two_nurses(rules=[{"kind": "max_shifts", "count": 3}, pair])
    result = search(lower(ward, ["total"]), TIME_FOR_A_BOUND)
    assert (result.candidates[0].score.penalty, result.bound) == (190, 100)


@pytest.mark.parametrize("settles", [True, False])
def test_it_melts_the_roster_only_where_negotiation_does_not_settle(settles, monkeypatch):
    melt = Mock(wraps=steps.melt)
    monkeypatch.setattr(steps, "melt", melt)
    monkeypatch.setattr(bounds, "is_met", lambda _search: False)
    if not settles:
        monkeypatch.setattr(steps, "negotiate", lambda climber, *_: 0 * climber.best)
    result = search(lower(two_nurses(), ["total"]), 10_000_000)
    assert (result.candidates[0].score.penalty, melt.called) == (100, not settles)


COUNT_COMPILATIONS = """
import gc
from numba.core.registry import CPUDispatcher
from solvers import Stop, lower, solve, warm_up
from solvers.samples import demo_ward

for step in (warm_up, lambda: solve(lower(demo_ward()), Stop(iterations=8_000_000), threads=1)):
    step()
    print(sum(len(o.signatures) for o in gc.get_objects() if type(o) is CPUDispatcher))
"""


def test_after_warming_up_a_search_compiles_nothing():
    warm_up()  # so that the fresh process finds it cached
    output = subprocess.check_output([sys.executable, "-c", COUNT_COMPILATIONS], cwd=CHECKOUT)
    warm, after = map(int, output.split())
    assert after == warm > 0


def test_the_demo_ward_gets_a_legal_front():
    scores = [c.score for c in search(lower(demo_ward()), 15_000_000).candidates]
    assert len(scores) >= 5
    assert not any(score.hard for score in scores)
    assert len(pareto.non_dominated([list(s.objectives.values()) for s in scores])) == len(scores)


def test_a_cancelled_search_keeps_what_it_has_reported():
    problem, seen = lower(demo_ward()), []
    stop = Stop(seconds=3600, cancelled=lambda: any(result.candidates for result in seen))
    result = solve(problem, stop, threads=2, progress=seen.append)
    assert result.candidates[0].score.penalty <= seen[-1].candidates[0].score.penalty


@pytest.mark.parametrize("missing", ["nurses", "shift_types", "demand"])
def test_an_empty_ward_gets_a_roster(missing):
    ward = two_nurses(**{"demand": [], missing: []})
    (candidate,) = search(lower(ward)).candidates
    assert candidate.roster.keys() == {nurse.id for nurse in ward.nurses}
