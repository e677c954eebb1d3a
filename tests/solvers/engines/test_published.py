"""What every published method promises, whatever its algorithm."""

import subprocess
import sys

import pytest

from solvers import InputError, Stop, check, lower, pareto, solve
from solvers.engines.published.staffing import repair_cover
from tests.support.random_wards import random_ward
from tests.support.tiny_wards import daily, grid_of, on, rows_of, tiny_problem, trial_of

ITERATIONS = {
    "seamo-r": 3_000,
    "indirect-ga": 5_000,
    "chee": 5_000,
    "pareto-annealing": 60_000,
    "compromise-tabu": 150,
}
every_method = pytest.mark.parametrize("engine", ITERATIONS)


def strict_problem():
    """Six nurses who can cover it exactly, under hard rules of each sort."""
    rules = [
        {"kind": "min_rest", "hours": 11},
        {"kind": "max_days_on", "days": 5},
        {"kind": "min_days_on", "days": 2},
        {"kind": "min_shifts", "count": 5},
        {"kind": "max_hours", "hours": 75},
        {"kind": "complete_weekends", "weight": 5},
    ]
    return tiny_problem(
        "ABCDEF",
        days=14,
        rules=rules,
        demand=[{"shifts": [shift], "minimum": 1} for shift in "ELN"],
        requests=[
            {"nurse": "A", "kind": "leave", "date": on(3)},
            *({"nurse": nurse, "kind": "day_off", "weekday": "sat"} for nurse in "ABCD"),
        ],
        pins=[{"nurse": "B", "date": on(9), "shift": "N"}],
    )


def rosters(problem, engine, share=1, **arguments):
    stop = Stop(iterations=int(ITERATIONS[engine] * share))
    result = solve(problem, stop, engine=engine, **{"threads": 1} | arguments)
    return [candidate.roster for candidate in result.candidates]


@every_method
def test_it_returns_a_legal_and_nearly_covered_front(engine):
    problem = strict_problem()
    scores = [check(problem, roster) for roster in rosters(problem, engine)]
    assert [score.hard for score in scores] == [[]] * len(scores)
    assert scores[0].objectives["cover"] <= 400  # an empty roster has 4,200
    points = [list(score.objectives.values()) for score in scores]
    assert len(pareto.non_dominated(points)) == len(points)


@every_method
def test_a_seed_repeats_and_another_differs(engine):
    problem = strict_problem()
    first = rosters(problem, engine, 0.3, seed=1)
    assert rosters(problem, engine, 0.3, seed=1) == first
    assert rosters(problem, engine, 0.3, seed=2) != first


@every_method
def test_it_reports_progress_and_stops_when_told(engine):
    reports = []
    stop = Stop(seconds=3_600, cancelled=lambda: any(report.candidates for report in reports))
    result = solve(strict_problem(), stop, engine=engine, threads=2, progress=reports.append)
    assert not any(c.score.hard for found in (*reports, result) for c in found.candidates)
    assert result.candidates
    assert result.seconds < 600


@every_method
def test_one_iteration_is_enough_for_a_legal_roster(engine):
    result = solve(strict_problem(), Stop(iterations=1), engine=engine, threads=1)
    assert result.candidates[0].score.hard == []


@every_method
def test_it_does_no_worse_than_the_roster_it_is_given(engine):
    problem = tiny_problem("AB", "E", demand=daily("E", [1] * 7, preferred=1, maximum=1))
    perfect = {"A": ["E"] * 7, "B": [None] * 7}
    result = solve(problem, Stop(iterations=1), engine=engine, threads=1, initial=[perfect])
    assert result.candidates[0].score.penalty == 0


@every_method
@pytest.mark.parametrize("seed", range(6))
def test_it_keeps_the_hard_rules_of_a_random_ward_where_the_default_engine_does(engine, seed):
    problem = lower(random_ward(seed, days=(3, 14, 30)[seed % 3], shifts=1 + seed // 2, hard=0.1))

    def own_breaches(roster):
        broken = (v for v in check(problem, roster).violations if v.hard)
        return {v.nurse for v in broken if v.source.kind not in ("work_together", "keep_apart")}

    usual = solve(problem, Stop(iterations=20_000), threads=1).candidates[0].roster
    assert own_breaches(rosters(problem, engine, 0.1)[0]) <= own_breaches(usual)


@every_method
@pytest.mark.parametrize("parts", [{}, {"shifts": ""}, {"days": 1}, {"days": 64}])
def test_a_ward_with_no_demand_and_no_rules_gets_a_roster(engine, parts):
    assert rosters(tiny_problem(**parts), engine, 0.1)


@every_method
def test_a_period_beyond_it_is_refused(engine):
    with pytest.raises(InputError, match="at most 150 nurses and 64 days; choose 'auto'"):
        rosters(tiny_problem(days=65), engine)


def test_the_options_can_be_read_without_loading_numba():
    code = "import sys, solvers.engines; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize(
    ("before", "heads", "after"),
    [
        ("EEE....", [1, 1, 0, 0, 0, 0, 0], "EE....."),
        (".EE....", [0, 0, 0, 0, 0, 0, 0], "......."),
        (".EE....", [0, 1, 1, 1, 0, 0, 0], ".EEE..."),
        (".......", [0, 0, 1, 1, 0, 0, 0], "..EE..."),
        (".EEE...", [0, 0, 1, 1, 1, 0, 0], "..EEE.."),
        (".......", [0, 0, 1, 0, 0, 0, 0], "......."),
    ],
)
def test_the_repair_of_cover_moves_one_shift_or_two_and_leaves_no_lone_day(before, heads, after):
    exact = [line | {"maximum": line["minimum"]} for line in daily("E", heads)]
    weights = {"weights": {"above_maximum": 150}}
    rules = [{"kind": "min_days_on", "days": 2}, {"kind": "max_shifts", "count": 3}]
    problem = tiny_problem("A", "E", rules=rules, demand=[line | weights for line in exact])
    assert rows_of(problem, repair_cover(trial_of(problem), grid_of(problem, before))) == [after]
