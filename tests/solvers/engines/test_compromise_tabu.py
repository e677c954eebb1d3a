import math

import numpy as np
import pytest

from solvers import InputError, lower
from solvers.engines.compromise_tabu import Options
from solvers.engines.compromise_tabu.criteria import criteria_of
from solvers.engines.compromise_tabu.method import compromise
from solvers.engines.compromise_tabu.space import Space
from solvers.engines.compromise_tabu.steps import TabuSearch
from tests.support.random_wards import random_ward
from tests.support.tiny_wards import daily, grid_of, on, rows_of, tiny_problem, trial_of


@pytest.mark.parametrize(
    ("rule", "worst"),
    [
        ({"kind": "max_shifts", "count": 10}, 4),  # full
        ({"kind": "max_hours", "hours": 100}, 40),  # full, of the longest shift
        ({"kind": "max_days_on", "days": 5}, 9),
        ({"kind": "max_weekends", "count": 1}, 1),
        ({"kind": "min_hours", "hours": 60}, 60),  # empty
        ({"kind": "max_days_off", "days": 4}, 10),
        ({"kind": "min_days_on", "days": 2}, 6),  # alternating, and the ends do not count
        ({"kind": "min_days_off", "days": 2}, 6),
        ({"kind": "succession", "first": ["N"], "then": ["E"]}, 7),  # the sequence, repeated
        ({"kind": "days_off_after_nights", "days": 2}, 14),  # a night and an early, which cost 2
        ({"kind": "complete_weekends"}, 2),  # every Saturday, and no Sunday
        ({"kind": "same_weekend_shift"}, 2),
        ({"kind": "keep_apart", "nurse": "A", "other": "B"}, 14),  # both full
    ],
)
def test_the_worst_values_of_the_papers_table_1_in_a_fortnight(rule, worst):
    problem = tiny_problem("AB", days=14, rules=[rule | {"id": "rule", "weight": 1}])
    criteria = criteria_of(problem, Options())
    assert criteria.worst[0, criteria.names.index("rule")] == worst


def two_rules(nurses="A", **parts):
    rules = [
        {"kind": "max_shifts", "count": 3, "weight": 6},
        {"kind": "complete_weekends", "weight": 4},
    ]
    return tiny_problem(nurses, "E", rules=rules, **parts)


def space_of(problem, rows, **options):
    settings = Options(**options)
    return Space(criteria_of(problem, settings), float(settings.p), grid_of(problem, *rows))


@pytest.mark.parametrize(
    ("options", "distance"),
    [
        ({"p": 1}, 7),
        ({"p": 2}, 5),
        ({"p": "infinity"}, 4),
        ({"weights": "equal"}, math.hypot(0.5, 1)),
        ({"p": 1, "raised_rule": "max_shifts", "raised_by": 10}, 34),
    ],
)
def test_the_distance_is_taken_for_each_nurse_and_summed(options, distance):
    """Two shifts too many of a possible four make 6 x 2/4, and the split weekend makes 4."""
    space = space_of(two_rules("AB"), ["EEEE.E.", "EEEE..E"], **options)
    assert space.total == pytest.approx(2 * distance)


def test_raising_a_rule_that_the_ward_lacks_is_refused():
    with pytest.raises(InputError, match="no soft rule with the id or kind 'min_rest'"):
        criteria_of(two_rules(), Options(raised_rule="min_rest"))


def test_raising_a_rule_moves_the_breach_to_the_other():
    rules = [
        {"kind": "min_shifts", "count": 7, "weight": 2},
        {"kind": "max_shifts", "count": 0, "weight": 1},
    ]
    problem = tiny_problem("A", "E", rules=rules)

    def row(**options):
        return rows_of(problem, compromise(trial_of(problem, 30), Options(p=1, **options)))[0]

    assert (row(), row(raised_rule="max_shifts")) == ("EEEEEEE", ".......")


def search_of(problem, *rows):
    return TabuSearch(trial_of(problem), space_of(problem, rows), tenure=10)


def exactly(heads):
    return [line | {"maximum": line["minimum"]} for line in daily("E", heads)]


def test_a_shift_moves_to_a_qualified_nurse_and_may_not_come_straight_back():
    problem = tiny_problem(
        [{"id": "A", "skills": ["eye"]}, {"id": "B"}, {"id": "C", "skills": ["eye"]}],
        "E",
        days=1,
        skills=[{"id": "eye"}],
        demand=daily("E", [1], skill="eye") + exactly([1]),
        requests=[{"nurse": "A", "kind": "day_off", "date": on(1)}],
    )
    search = search_of(problem, "E", ".", ".")
    assert search.take_best_move()
    assert rows_of(problem, search.space.grid) == [".", ".", "E"]
    assert not search.take_best_move()
    assert rows_of(problem, search.space.grid)[0] == "."


def test_a_split_weekend_goes_whole_to_one_nurse():
    problem = two_rules("AB", demand=exactly([0, 0, 0, 0, 0, 1, 1]))
    search = search_of(problem, "EEEEEE.", "......E")
    search.complete_weekend(0, 5)
    assert rows_of(problem, search.space.grid) == ["EEEEE..", ".....EE"]


def test_the_worst_off_nurse_hands_over_a_block():
    problem = two_rules("AB", demand=exactly([1] * 6 + [0]))
    search = search_of(problem, "EEEEEE.", ".......")
    assert search.improve_schedule(0)
    assert search.space.total == 4  # three shifts each, and the Saturday is still alone
    assert not search.improve_schedule(0)


@pytest.mark.parametrize("seed", range(5))
def test_the_table_of_changes_stays_true_as_the_search_moves(seed):
    problem = lower(random_ward(seed, rules=20, hard=0))
    trial, criteria = trial_of(problem), criteria_of(problem, Options())
    search = TabuSearch(trial, Space(criteria, 2.0, trial.hand_in(trial.arrays.rest * 0)), 5)
    for _ in range(20):
        search.take_best_move()
    fresh = Space(criteria, 2.0, search.space.grid)
    assert search.space.total == pytest.approx(fresh.total)
    np.testing.assert_allclose(search.space.changes, fresh.changes)
