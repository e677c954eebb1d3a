"""The figures that depend on the machine. Run it alone on a quiet one; it uses one core."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from statistics import fmean

from benchmarks.experiments import print_table
from benchmarks.methods import annealing, seamo, weekly
from benchmarks.methods.setting import scaled
from benchmarks.methods.weeks import week
from solvers import Stop, warm_up
from solvers.engines import chee, indirect_ga, seamo_r

ORTEC_SECONDS, ORTEC_SEEDS = 60, 3


def _seconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def _rows(scale: float) -> Iterator[tuple[str, str]]:
    warm_up("seamo-r")
    problem, evaluations = seamo.papers_problem(), scaled(seamo.EVALUATIONS, scale)
    seconds = _seconds(partial(seamo.measure, problem, seamo_r.Options(), evaluations, 0))
    yield f"SEAMO-R, {evaluations:,} evaluations", f"{seconds:.0f} s"

    weeks = [week(number) for number in range(scaled(weekly.WEEKS, scale))]
    settings: dict[str, weekly.Options] = {
        "Indirect GA, a run": indirect_ga.Options(),
        "the same, climbing": weekly.CLIMBING_GA,
        "CHEE, a run": chee.Options(),
        "the same, returning": weekly.RETURNING_CHEE,
    }
    for name, options in settings.items():
        weekly.cost_of_run(weeks[0], options, 0)  # compiles
        each = [_seconds(partial(weekly.cost_of_run, one, options, 0)) for one in weeks]
        yield name, f"{fmean(each):.2f} s, at most {max(each):.2f} s"

    stop = Stop(seconds=ORTEC_SECONDS * scale)
    scores = [annealing.best_on_the_file(stop, seed) for seed in range(ORTEC_SEEDS)]
    penalties = ", ".join(f"{score.penalty:.0f}" for score in scores)
    exact = sum(map(annealing.has_exact_cover, scores))
    name = f"Pareto annealing, ORTEC01 in {stop.seconds:.0f} s"
    yield name, f"{penalties}; {exact} with exact cover"


def run(scale: float) -> None:
    print_table(["", "here"], _rows(scale))
