"""The indirect GA and CHEE on 52 weeks, against the optima."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from benchmarks.methods.setting import print_table, scaled
from benchmarks.methods.weeks import Week, week
from solvers.engines import chee, indirect_ga
from solvers.engines.chee.method import improve
from solvers.engines.indirect_ga.method import evolve
from solvers.engines.patterns.schedule import cost_and_shortfall, schedule_of

WEEKS, RUNS, FEWER_RUNS = 52, 20, 2

# What a week counts for where no cover was found, as in the CHEE paper.
CENSORED = 255

Options = indirect_ga.Options | chee.Options


def cost_of_run(week: Week, options: Options, seed: int) -> float:
    """Infinite if a shift is left uncovered. As in its paper, CHEE stops at the optimum."""
    draws = np.random.default_rng(seed)
    if isinstance(options, chee.Options):
        outcome = improve(week.model, options, draws, lambda _: True, week.optimum)
    else:
        outcome = evolve(week.model, options, draws, lambda _: True)
    cost, shortfall = cost_and_shortfall(week.model, schedule_of(week.model, outcome.chosen))
    return np.inf if shortfall else cost


@cache
def _cost(number: int, options: Options, seed: int) -> float:
    return cost_of_run(week(number), options, seed)


def _rows(settings: dict[str, Options], runs: int, scale: float) -> Iterator[list[object]]:
    weeks = range(scaled(WEEKS, scale))
    optima = np.array([week(number).optimum for number in weeks])
    for name, options in settings.items():
        costs = np.array([[_cost(n, options, seed) for seed in range(runs)] for n in weeks])
        censored = np.where(np.isfinite(costs), costs, CENSORED)
        best = censored.min(axis=1)
        yield [
            name,
            f"{np.isfinite(costs).mean():.1%}",
            f"{censored.mean():.1f}",
            f"{best.mean():.1f}",
            f"{best.mean() / optima.mean() - 1:.1%}",
            (best == optima).sum(),
        ]
    yield ["HiGHS", "", "", f"{optima.mean():.1f}", "", len(optima)]


def _compare(default: Options, changes: dict[str, dict[str, object]], scale: float) -> None:
    variants = {name: default.model_copy(update=change) for name, change in changes.items()}
    for runs, others in ((RUNS, {}), (FEWER_RUNS, variants)):
        header = "feasible runs", "mean cost", f"best of {runs}", "above optimum", "weeks optimal"
        print_table(["", *header], _rows({"the defaults": default, **others}, runs, scale))


def run_indirect_ga(scale: float) -> None:
    changes: dict[str, dict[str, object]] = {
        "Cover decoder": {"decoder": "cover"},
        "Contribution decoder": {"decoder": "contribution"},
    }
    _compare(indirect_ga.Options(), changes, scale)


def run_chee(scale: float) -> None:
    changes: dict[str, dict[str, object]] = {
        "first elimination only": {"random_elimination": 0},
        "second elimination only": {"eliminate_unfit": False},
    }
    _compare(chee.Options(), changes, scale)
