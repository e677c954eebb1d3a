"""The indirect GA and CHEE on 52 weeks, against the optima."""

from statistics import fmean

import numpy as np

from benchmarks.experiments import print_table
from benchmarks.methods.setting import scaled
from benchmarks.methods.weeks import Week, week
from solvers.engines import chee, indirect_ga
from solvers.engines.chee.method import improve
from solvers.engines.indirect_ga.method import evolve
from solvers.engines.patterns.schedule import cost_and_shortfall, schedule_of

WEEKS, RUNS, FEWER_RUNS = 52, 20, 4

# What a week counts for where no cover was found, as in the CHEE paper.
CENSORED = 255

Options = indirect_ga.Options | chee.Options

# What a second a run allows. They were chosen on weeks 100 to 115, which are not among the 52.
CLIMBING_GA = indirect_ga.Options(
    population=250, mutation=0.01, preference_weight=0.65, penalty=30, hill_climb=True
)
RETURNING_CHEE = chee.Options(iterations=120_000, random_order=True, return_after=8)


def cost_of_run(week: Week, options: Options, seed: int) -> float:
    """Infinite if a shift is left uncovered. As in its paper, CHEE stops at the optimum."""
    draws = np.random.default_rng(seed)
    if isinstance(options, chee.Options):
        outcome = improve(week.model, options, draws, lambda _: True, week.optimum)
    else:
        outcome = evolve(week.model, options, draws, lambda _: True)
    cost, shortfall = cost_and_shortfall(week.model, schedule_of(week.model, outcome.chosen))
    return np.inf if shortfall else cost


def _row(name: str, options: Options, runs: int, weeks: list[Week]) -> list[object]:
    costs = np.array([[cost_of_run(one, options, seed) for seed in range(runs)] for one in weeks])
    censored = np.where(np.isfinite(costs), costs, CENSORED)
    row: list[object] = [name, runs, f"{np.isfinite(costs).mean():.1%}", f"{censored.mean():.1f}"]
    if runs < RUNS:
        return [*row, "", "", ""]
    best, optima = censored.min(axis=1), np.array([one.optimum for one in weeks])
    gap, is_covered = f"{best.sum() / optima.sum() - 1:.1%}", best < CENSORED
    if not is_covered.all():
        on_covered = best[is_covered].sum() / optima[is_covered].sum() - 1
        gap += f" ({on_covered:.1%} on the {is_covered.sum()} covered)"
    return [*row, f"{best.mean():.1f}", gap, (best == optima).sum()]


def _compare(whole: dict[str, Options], in_part: dict[str, Options], scale: float) -> None:
    weeks = [week(number) for number in range(scaled(WEEKS, scale))]
    print(f"The mean optimum of {len(weeks)} weeks is {fmean(w.optimum for w in weeks):.1f}.\n")
    header = "runs", "feasible", "mean cost", f"best of {RUNS}", "above optimum", "weeks optimal"
    rows = (
        _row(name, options, runs, weeks)
        for settings, runs in ((whole, RUNS), (in_part, FEWER_RUNS))
        for name, options in settings.items()
    )
    print_table(["", *header], rows)


def run_indirect_ga(scale: float) -> None:
    decoders: dict[str, Options] = {
        "Cover decoder": indirect_ga.Options(decoder="cover"),
        "Contribution decoder": indirect_ga.Options(decoder="contribution"),
    }
    _compare({"the defaults": indirect_ga.Options(), "climbing": CLIMBING_GA}, decoders, scale)


def run_chee(scale: float) -> None:
    eliminations: dict[str, Options] = {
        "first elimination only": chee.Options(random_elimination=0),
        "second elimination only": chee.Options(eliminate_unfit=False),
    }
    _compare({"the defaults": chee.Options(), "returning": RETURNING_CHEE}, eliminations, scale)
