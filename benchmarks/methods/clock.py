"""The figures that depend on the machine. Run it alone on a quiet one; it uses one core."""

import time
from collections.abc import Iterator

from benchmarks.methods import annealing, seamo, weekly
from benchmarks.methods.setting import print_table, scaled
from benchmarks.methods.weeks import week
from solvers import Stop, warm_up
from solvers.engines import chee, indirect_ga, seamo_r

EVALUATIONS, ORTEC_SECONDS = 1_500_000, 60


def _rows(scale: float) -> Iterator[tuple[str, str]]:
    warm_up("seamo-r")
    problem, evaluations = seamo.papers_problem(), scaled(EVALUATIONS, scale)
    began = time.perf_counter()
    found = seamo.measure(problem, seamo_r.Options(), evaluations, 0)
    quality = f"patterns {found.patterns:.1f}, cover {found.cover:.1f}, {found.granted:.1%} granted"
    yield (
        f"SEAMO-R, {evaluations:,} evaluations",
        f"{time.perf_counter() - began:.0f} s ({quality})",
    )

    weeks = [week(number) for number in range(scaled(weekly.WEEKS, scale))]
    for name, options in (("Indirect GA", indirect_ga.Options()), ("CHEE", chee.Options())):
        weekly.cost_of_run(weeks[0], options, 0)  # compiles
        seconds = []
        for one in weeks:
            began = time.perf_counter()
            weekly.cost_of_run(one, options, 0)
            seconds.append(time.perf_counter() - began)
        yield f"{name}, a run", f"{sum(seconds) / len(weeks):.2f} s, at most {max(seconds):.2f} s"

    score = annealing.best_on_the_file(Stop(seconds=ORTEC_SECONDS * scale), 0)
    cover = "exact cover" if annealing.has_exact_cover(score) else "cover not exact"
    name = f"Pareto annealing, ORTEC01 in {ORTEC_SECONDS * scale:.0f} s"
    yield name, f"{score.penalty:.0f}, {cover}"


def run(scale: float) -> None:
    print_table(["", "here"], _rows(scale))
