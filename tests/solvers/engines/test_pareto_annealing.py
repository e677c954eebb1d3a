import numpy as np
import pytest

from solvers import Stop, check, solve
from solvers.engines.pareto_annealing import Options
from solvers.engines.pareto_annealing.generation import legal_patterns
from solvers.engines.pareto_annealing.wheel import analyse, squeaky_wheel
from solvers.engines.patterns.model import Modeller
from solvers.engines.patterns.schedule import schedule_of
from tests.support.tiny_wards import daily, grid_of, rows_of, tiny_problem, trial_of


def test_generated_rows_are_distinct_and_keep_the_papers_hard_constraints():
    rules = [
        {"kind": "max_shifts", "count": 18},
        {"kind": "max_weekends", "count": 3},
        {"kind": "max_shifts", "shifts": ["N"], "count": 3},
        {"kind": "no_lone_night"},
        {"kind": "days_off_after_nights", "days": 2},
        {"kind": "max_days_on", "days": 6, "weight": 1000},
        {"kind": "never_work", "shifts": ["L"]},
    ]
    problem = tiny_problem(days=28, rules=rules)
    (rows,) = legal_patterns(trial_of(problem), grid_of(problem, "." * 28), 50, 1.0)
    assert len(set(rows_of(problem, rows))) == 50
    assert any("N" in row for row in rows_of(problem, rows))
    assert not any(check(problem, problem.decode([row])).violations for row in rows)


def test_the_nurse_whom_cover_would_miss_most_is_the_fittest():
    problem = tiny_problem("ABC", "E", demand=daily("E", [1] * 7))
    rows = grid_of(problem, "EEEEE..", "E....E.", "E......")
    modeller = Modeller(problem, trial_of(problem).arrays)
    model = modeller.model(range(7), rows[:, None], np.zeros((3, 1)))
    assert analyse(model, schedule_of(model, np.arange(3))).tolist() == [1, 0.25, 0]


def test_the_squeaky_wheel_finds_the_rows_that_fit_together():
    problem = tiny_problem("AB", "E", demand=daily("E", [1] * 7))
    patterns = [
        grid_of(problem, "EE.....", "EEEE...", "...EEE."),
        grid_of(problem, "EEE....", "....EEE"),
    ]
    grid = squeaky_wheel(trial_of(problem), patterns, Options(), 1.0)
    assert rows_of(problem, grid) == ["EEEE...", "....EEE"]


@pytest.mark.parametrize("acceptance", ["weighted-sum", "domination"])
def test_nine_goals_stay_nine_objectives_and_swaps_keep_the_cover(acceptance):
    """Each of nine nurses has a goal of a free day, and one of them must work it."""
    nurses = "ABCDEFGHI"
    rules = [{"kind": "max_shifts", "count": 0, "weight": 1, "nurse": n, "id": n} for n in nurses]
    demand = daily("E", [1], maximum=1, weights={"below_minimum": 1000, "above_maximum": 1000})
    problem = tiny_problem(nurses, "E", days=1, rules=rules, demand=demand, objectives=nurses)
    options = {"acceptance": acceptance, "patterns": 2, "iterations": 1_000}
    stop = Stop(iterations=50_000)
    result = solve(problem, stop, engine="pareto-annealing", threads=1, options=options)
    points = sorted(list(candidate.score.objectives.values()) for candidate in result.candidates)
    assert points == sorted(np.eye(9).tolist())
