"""The decodings are those of the paper's section 5, whose shifts are numbered from 1 to 21."""

import numpy as np
import pytest

from solvers import Score, check
from solvers.engines.seamo_r import Options
from solvers.engines.seamo_r.measures import pick, satisfaction, similarity
from solvers.engines.seamo_r.method import Colony, evolve
from solvers.engines.seamo_r.population import cycle_crossover, whom_the_child_replaces
from solvers.kernels.bits import generator
from tests.support.tiny_wards import daily, grid_of, on, rows_of, tiny_problem, trial_of

NIGHT_THEN_EARLY = {"kind": "succession", "first": ["N"], "then": ["E"]}
NO_LONE_DAY = {"kind": "min_days_on", "days": 2}
DEMAND = [{"shifts": [shift], "minimum": 1} for shift in "ELN"]
FIGURE_1 = [7, 3, 1, 8, 13, 2, 15, 4, 12, 17, 18, 14, 21, 5, 16, 10, 19, 20, 9, 6, 11]


def decoded(permutation, hours, rules=(), wishes=(), probability=0):
    """Her row, and her permutation after its self-mutation."""
    requests = [
        {"nurse": "A", "date": on(day), "kind": "shift" if shift else "day_off", "shifts": [*shift]}
        for day, shift in dict(wishes).items()
    ]
    rules = [NIGHT_THEN_EARLY, {"kind": "max_hours", "hours": hours}, *rules]
    problem = tiny_problem(rules=rules, demand=DEMAND, requests=requests)
    colony = Colony(trial_of(problem), Options(population=2, request_probability=probability))
    genes = colony.population.genes[0, 0]
    genes[:] = colony.genes[np.array(permutation) - 1]
    colony.decode(np.arange(1))
    (row,) = rows_of(problem, colony.population.grids[0])
    return row, [colony.genes.tolist().index(gene) + 1 for gene in genes]


def starting(*genes):
    return [*genes, *(gene for gene in range(1, 22) if gene not in genes)]


def swapped(permutation, *pairs):
    partners = dict(pairs) | {second: first for first, second in pairs}
    return [partners.get(gene, gene) for gene in permutation]


def test_shifts_are_taken_in_order_until_her_hours_are_full():
    assert decoded(FIGURE_1, 25) == ("N.E.E..", FIGURE_1)


def test_a_broken_succession_is_mended_from_the_permutation_which_then_learns_it():
    assert decoded(FIGURE_1, 40) == ("NLEEE..", swapped(FIGURE_1, (4, 5), (12, 10)))


def test_a_broken_succession_is_mended_from_her_requests():
    genes = swapped(FIGURE_1, (5, 6))  # now the permutation would give a night on day 2
    assert decoded(genes, 32.5, wishes={2: "L"}, probability=1) == (
        "NLE.E..",
        swapped(genes, (4, 5)),
    )


def test_a_lone_day_gets_the_first_suitable_neighbour_in_the_permutation():
    genes = starting(12, 13, 9, 7)  # 13, an early after the night, does not suit
    assert decoded(genes, 20, [NO_LONE_DAY])[0] == "..NN..."
    genes = starting(12, 7, 9)
    assert decoded(
        genes, 20, [NO_LONE_DAY, NIGHT_THEN_EARLY | {"first": ["E"], "then": ["N"]}]
    ) == (
        "..NN...",
        swapped(genes, (7, 9)),
    )


def test_a_lone_day_gets_the_neighbour_that_she_asked_for():
    genes = starting(18, 19, 21)
    found = decoded(genes, 17.5, [NO_LONE_DAY], wishes={7: "L"}, probability=1)
    assert found == (".....NL", swapped(genes, (19, 20)))


def test_a_requested_neighbour_that_does_not_suit_gives_way_to_the_permutation():
    genes = starting(18, 19, 21)
    found = decoded(genes, 20, [NO_LONE_DAY], wishes={7: "E"}, probability=1)
    assert found == (".....NN", swapped(genes, (19, 21)))


@pytest.mark.parametrize(("probability", "row"), [(0, "..E...."), (1, "L......")])
def test_a_requested_day_off_is_followed_by_the_probability_and_mutates_nothing(probability, row):
    genes = starting(7, 2)
    assert decoded(genes, 7.5, wishes={3: ""}, probability=probability) == (row, genes)


def test_a_nurse_below_her_minimum_is_given_shifts_that_cover_does_not_need():
    problem = tiny_problem(rules=[{"kind": "min_shifts", "count": 3}])
    (grid, *_) = evolve(trial_of(problem, 2), Options(population=2))
    assert np.count_nonzero(grid) == 3


@pytest.mark.parametrize(
    ("start", "genes"), [(0, [1, 2, 3, 4, 7, 6, 9, 8, 5]), (4, [4, 1, 2, 8, 5, 6, 7, 3, 9])]
)
def test_cycle_crossover_takes_one_cycle_from_the_mother(start, genes):
    mother, father = np.arange(1, 10, dtype="u2"), np.array([4, 1, 2, 8, 7, 6, 9, 3, 5], "u2")
    child = np.zeros_like(mother)
    cycle_crossover(mother, father, child, np.zeros(10, "u2"), start)
    assert child.tolist() == genes


@pytest.mark.parametrize(
    ("child", "variant", "loser"),
    [
        ((0, 3, 7), "seamo-r", 0),
        ((0, 7, 3), "seamo-r", 1),
        ((0, 9, 0), "seamo-r", 0),  # a new best, though it dominates nobody
        ((0, 6, 6), "seamo-r", -1),
        ((0, 6, 6), "seamo2", 2),
        ((0, 1, 1), "seamo-r", -1),  # a duplicate
        ((1, 0, 0), "seamo-r", -1),  # below the target for satisfaction
    ],
)
def test_whom_a_child_replaces(child, variant, loser):
    colony = Colony(trial_of(tiny_problem(demand=DEMAND)), Options(population=4, variant=variant))
    colony.population.points[:] = [(0, 4, 8), (0, 8, 4), (0, 7, 7), (0, 1, 1), child]
    colony.population.best[:] = 0, 1, 1
    assert whom_the_child_replaces(colony.population, 0, 1, generator(0)) == loser


def test_a_target_for_satisfaction_is_met_at_the_expense_of_cover():
    requests = [{"nurse": "A", "kind": "day_off", "date": on(day)} for day in range(1, 5)]
    problem = tiny_problem("A", "E", demand=daily("E", [1] * 7), requests=requests)

    def granted(target):
        grids = evolve(trial_of(problem, 500), Options(population=20, target=target))
        return min(satisfaction(problem, check(problem, problem.decode(g))) for g in grids)

    assert (granted(0), granted(0.75)) == (0, 0.75)


def test_balance_is_the_variance_in_the_papers_table_2():
    demand = [{"shifts": [s], "minimum": heads} for s, heads in zip("ELN", (4, 3, 2), strict=True)]
    problem = tiny_problem("ABCDEFGHI", days=1, demand=demand, objectives=["balance"])
    roster = problem.decode(grid_of(problem, *"EEEELLLLN"))
    assert check(problem, roster).objectives["balance"] == pytest.approx(2 / 3)


def test_similarity_ignores_the_days_that_are_off_in_both():
    one, other = {"A": ["E", "L", None, None]}, {"A": ["E", "N", "N", None]}
    assert similarity([one, other]) == pytest.approx(1 / 3)
    assert similarity([one, other, one]) == pytest.approx(5 / 9)


def test_the_pick_goes_by_patterns_then_cover_then_balance_then_requests():
    names = "patterns", "cover", "balance", "requests"
    points = (3, 0, 0, 0), (2, 6, 0.1, 0), (2, 5, 0.3, 1), (2, 5, 0.2, 9)
    scores = [Score(0, dict(zip(names, point, strict=True)), (), ()) for point in points]
    assert pick(scores) == 3
