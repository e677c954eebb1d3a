"""Every method, with its defaults, on the demo ward and the public wards of up to a month."""

from benchmarks.experiments import print_table, ward_named
from benchmarks.methods.setting import scaled
from solvers import Stop, lower, solve

REAL = "QMC-1 QMC-2 ORTEC01 ORTEC02 GPost BCV-1.8.1 BCV-3.46.2 BCV-4.13.1 BCV-5.4.1 BCV-A.12.1"
CURTOIS = 1, 2, 3, 4, 5, 7, 8, 10, 12, 13

# Each is a second or two on a ward of twenty.
ITERATIONS = {
    "seamo-r": 30_000,
    "indirect-ga": 50_000,
    "chee": 100_000,
    "pareto-annealing": 3_000_000,
    "compromise-tabu": 2_000,
}


def _row(name: str, scale: float) -> list[object]:
    problem, row = lower(ward_named(name)), [name]
    for engine, iterations in ITERATIONS.items():
        result = solve(
            problem, Stop(iterations=scaled(iterations, scale)), engine=engine, threads=1
        )
        score = result.candidates[0].score
        row.append("illegal" if score.hard else f"{score.penalty:.0f}")
    return [*row]


def run(scale: float) -> None:
    names = "demo", *REAL.split(), *(f"Instance{number}" for number in CURTOIS)
    print_table(["ward", *(f"`{e}`" for e in ITERATIONS)], (_row(name, scale) for name in names))
