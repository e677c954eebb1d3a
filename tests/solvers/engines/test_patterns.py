"""The weekly pattern model, and the two methods that search it."""

import numpy as np
import pytest
from pydantic import ValidationError

from solvers.engines import chee, indirect_ga
from solvers.engines.chee.method import evaluate_components, improve
from solvers.engines.indirect_ga.decoder import Decoder, search_order
from solvers.engines.indirect_ga.method import evolve
from solvers.engines.indirect_ga.operators import cross, inherit, mutate, select
from solvers.engines.patterns.model import Modeller
from solvers.engines.patterns.schedule import (
    COMBINED,
    CONTRIBUTION,
    COUNT,
    DEEPEST,
    SHORTFALL,
    best_pattern,
    new_schedule,
    schedule_of,
)
from solvers.engines.patterns.weeks import Weeks
from solvers.flatten import flatten
from tests.support.tiny_wards import daily, grid_of, on, rows_of, tiny_problem, trial_of

# The papers' (-4, 0, +1, -3, -1, -2, 0), as the nurses still needed.
SHORT_BY = [4, 0, 0, 3, 1, 2, 0]
GRADES = [{"id": grade} for grade in "123"]
GRADED = [{"id": grade, "grade": grade} for grade in "123"]


def model_of(problem, *nurses):
    """Each nurse is given as {pattern: cost}."""
    patterns = [grid_of(problem, *hers) for hers in nurses]
    costs = [np.array([*hers.values()], float) for hers in nurses]
    return Modeller(problem, flatten(problem)).model(range(7), patterns, costs)


def choice(model, rule, preference=0.0, bound=np.inf, start=0):
    return best_pattern(model, new_schedule(model), 0, rule, preference, bound, start)


def first_of_four(patterns, demand):
    return model_of(tiny_problem("ABCD", "EN", demand=demand), patterns, *[{"." * 7: 0}] * 3)


@pytest.mark.parametrize(("rule", "score"), [(COUNT, 3), (SHORTFALL, 8)])
def test_five_nights_are_worth_3_to_chee_and_8_to_the_squeaky_wheel(rule, score):
    assert choice(first_of_four({"NNNNN..": 0}, daily("N", SHORT_BY)), rule) == (0, score)


@pytest.mark.parametrize(("rule", "cover"), [(CONTRIBUTION, 8 + 2 + 1), (COMBINED, 8 + 2 * 2 + 3)])
def test_a_score_weighs_the_grades_8_2_1(rule, cover):
    demand = [daily("E", [int(grade)], grade=grade)[0] for grade in "123"]
    problem = tiny_problem(GRADED, "EN", grades=GRADES, demand=demand)
    model = model_of(problem, *[{"EE.....": 10}] * 3)
    assert choice(model, rule, 0.5) == (0, 0.5 * 90 + cover)


@pytest.mark.parametrize("rule", [DEEPEST, COUNT])
def test_the_cover_rules_keep_a_senior_nurse_for_her_own_grade(rule):
    demand = daily("E", [3, 3, 0], grade="3") + daily("E", [0, 0, 1], grade="1")
    problem = tiny_problem(GRADED, "EN", grades=GRADES, demand=demand)
    assert choice(model_of(problem, *[{"EE.....": 0, "..EE...": 0}] * 3), rule)[0] == 1


def test_the_cover_decoder_chooses_days_or_nights_by_the_deepest_shortfall():
    demand = daily("E", [2, 2, 2]) + daily("N", [3, 0, 1])
    model = first_of_four({"EEE....": 0, "NN.....": 0, "N.N....": 90}, demand)
    assert choice(model, DEEPEST)[0] == 2


def test_the_simple_bound_passes_over_dear_patterns():
    model = first_of_four({"E......": 0, "N......": 4}, daily("N", [4]))
    assert [choice(model, COMBINED, 0.5, bound)[0] for bound in (4.0, 3.0)] == [1, 0]


def test_a_tie_goes_to_the_first_pattern_from_where_she_starts_to_look():
    model = first_of_four({"E......": 0, ".E.....": 0, "..E....": 0}, daily("E", [1, 1]))
    assert [choice(model, COUNT, start=start)[0] for start in range(3)] == [0, 1, 0]


def weekly_costs(problem, rows, days=range(7), limit=1000):
    weeks = Weeks(trial_of(problem), limit)
    model = weeks.model(grid_of(problem, *rows), days)
    cells = weeks.modeller.cells(model, np.arange(model.patterns_from[1]))
    return dict(zip(rows_of(problem, cells), model.costs.tolist(), strict=False))


def test_a_contract_of_five_days_has_21_patterns():
    rules = [{"kind": kind, "count": 5} for kind in ("min_shifts", "max_shifts")]
    assert len(weekly_costs(tiny_problem("A", "E", rules=rules), ["EEEEE.."])) == 21


def test_costs_carry_history_and_end_at_100():
    """A shift short costs the ward 100, and the model 20."""
    problem = tiny_problem(
        "A",
        "E",
        days=14,
        rules=[{"kind": "max_weekends", "count": 1, "weight": 50}],
        requests=[{"nurse": "A", "kind": "day_off", "date": on(8), "priority": 501}],
        demand=[{"shifts": ["E"], "minimum": 1}],
    )
    rested = weekly_costs(problem, ["." * 14], range(7, 14))
    tired = weekly_costs(problem, [".....EE......."], range(7, 14))
    assert (rested[".....EE"], tired[".....EE"], tired[".EE...."]) == (0, 10, 0)
    assert "E......" not in rested


def test_too_many_patterns_are_sampled_and_her_present_one_stays():
    costs = weekly_costs(tiny_problem(), ["NELNE.L"], limit=30)
    assert len(costs) == 30
    assert "NELNE.L" in costs


def test_pmx_fills_by_place_and_the_others_by_order():
    mother, father = np.array([[0, 1, 2, 3, 4]]), np.array([[2, 4, 0, 1, 3]])
    kept = np.isin([range(5)], [1, 2])
    assert inherit(mother, father, kept, True).tolist() == [[0, 1, 2, 4, 3]]
    assert inherit(mother, father, kept, False).tolist() == [[4, 1, 2, 0, 3]]


@pytest.mark.parametrize(
    ("crossover", "in_place"),
    [("order", 0.33), ("c1", 0.5), ("uniform", 0.5), ("pux", 0.66), ("pmx", 0.33)],
)
def test_a_crossover_leaves_the_papers_share_of_genes_in_place(crossover, in_place):
    draws = np.random.default_rng(0)
    mothers, fathers = draws.permuted(np.tile(np.arange(100), (2, 500, 1)), axis=2)
    children = cross(mothers, fathers, crossover, 0.66, draws)
    assert (children == mothers).mean() == pytest.approx(in_place, abs=0.04)
    mutate(children, 0.015, draws)
    assert (np.sort(children) == np.arange(100)).all()


def test_parents_are_drawn_in_proportion_to_rank():
    drawn = select(np.array([2, 0, 1]), 6_000, np.random.default_rng(0))
    assert np.bincount(drawn.ravel()) / drawn.size == pytest.approx([2 / 6, 1 / 6, 3 / 6], abs=0.02)


def test_the_search_orders():
    model = first_of_four({"N......": 1, ".E.....": 0, "E......": 2, ".N.....": 0}, [])
    draws = np.random.default_rng(0)

    def orders(order):
        return [tuple(search_order(model, order, draws)[:4].tolist()) for _ in range(200)]

    def days_first(order):
        return np.mean([{*found[:2]} == {1, 2} for found in orders(order)])

    assert {*orders("lexico")} == {(2, 1, 0, 3)}
    assert {*orders("cheapest")} == {(1, 3, 0, 2)}
    assert {*orders("random-cost")} == {(1, 3, 0, 2), (3, 0, 2, 1), (0, 2, 1, 3), (2, 1, 3, 0)}
    assert (days_first("random"), days_first("biased")) == pytest.approx((0.5, 0.75), abs=0.1)


def trap():
    """Only B can work Monday for nothing, and only A can work Tuesday."""
    problem = tiny_problem("AB", "EN", demand=daily("E", [1, 1]))
    return model_of(problem, {"E......": 0, ".E.....": 1}, {"E......": 0, "..E....": 0})


def test_the_order_of_nurses_decides_the_fitness():
    decoder = Decoder(trap(), indirect_ga.Options(), np.random.default_rng(0))
    assert decoder.decode(np.array([[0, 1], [1, 0]])).tolist() == [20, 1]


@pytest.mark.parametrize(
    ("method", "options"),
    [
        *((evolve, indirect_ga.Options(decoder=d)) for d in ("cover", "contribution", "combined")),
        (improve, chee.Options(iterations=500)),
        (improve, chee.Options(iterations=500, eliminate_unfit=False)),
        (improve, chee.Options(iterations=500, random_order=True, return_after=3)),
    ],
)
def test_both_methods_find_the_only_covered_week(method, options):
    outcome = method(trap(), options, np.random.default_rng(0), lambda _: True)
    assert (outcome.chosen.tolist(), outcome.fitness) == ([1, 2], 1)


def test_the_hill_climber_finds_a_week_that_no_order_of_nurses_decodes_to():
    """Whoever goes first takes her free pattern, and the other will not pay 9 to fill the week."""
    problem = tiny_problem("AB", "E", demand=daily("E", [1] * 4))
    first = {"EE.....": 0, "E.E....": 1, "E..E...": 9}
    model = model_of(problem, first, {".EE....": 0, ".E.E...": 1, "..EE...": 9})

    def cost(**options):
        options = indirect_ga.Options(penalty=100, **options)
        return evolve(model, options, np.random.default_rng(0), lambda _: True).fitness

    assert (cost(), cost(hill_climb=True)) == (100, 2)


def test_without_eliminations_chee_never_leaves_its_random_start():
    options = chee.Options(iterations=500, eliminate_unfit=False, random_elimination=0)
    runs = (improve(trap(), options, np.random.default_rng(s), lambda _: True) for s in range(20))
    assert {outcome.fitness for outcome in runs} == {1, 200, 201}


def test_chee_keeps_what_it_has_gained_if_it_goes_back_to_its_best_week():
    """Rebuilt by chance alone, 20 nurses all have their free pattern once in a million weeks."""
    model = model_of(tiny_problem([*map(str, range(20))], "E"), *[{"E......": 1, "." * 7: 0}] * 20)
    blind = {"iterations": 2_000, "eliminate_unfit": False, "cover_rule": 0, "random_rule": 1}

    def cost(**options):
        options = chee.Options(**blind, **options)
        return improve(model, options, np.random.default_rng(0), lambda _: True).fitness

    assert cost() > cost(return_after=1) == 0


def test_chee_finds_a_week_that_only_another_order_of_nurses_builds():
    always_all = {"iterations": 50, "random_elimination": 1, "cover_rule": 0, "random_rule": 0}

    def cost(**options):
        options = chee.Options(**always_all, preference_weight=0.5, **options)
        return improve(trap(), options, np.random.default_rng(0), lambda _: True).fitness

    assert (cost(), cost(random_order=True)) == (200, 1)


def test_a_components_fitness_is_half_its_cheapness_and_half_its_need():
    problem = tiny_problem("ABC", "EN", demand=daily("E", [1, 1, 1]))
    model = model_of(problem, {"EEE....": 8}, {"E......": 0}, {"...E...": 2})
    fitness = np.zeros(3)
    evaluate_components(model, schedule_of(model, np.arange(3)), 0.5, fitness)
    assert fitness.tolist() == [0 + 0.5, 0.5 + 0, 0.375 + 0]


def test_chees_rates_may_not_add_up_to_more_than_one():
    with pytest.raises(ValidationError, match="add up to more than 1"):
        chee.Options(cover_rule=0.9, random_rule=0.2)
