"""Every method, with its defaults, on the demo ward and the public wards of up to a month."""

from benchmarks.methods.setting import print_table, public_ward, scaled
from solvers import Stop, lower, solve
from solvers.samples import demo_ward

REAL = "QMC-1 QMC-2 ORTEC01 ORTEC02 GPost BCV-1.8.1 BCV-3.46.2 BCV-4.13.1 BCV-5.4.1 BCV-A.12.1"
CURTOIS = 1, 2, 3, 4, 5, 7, 8, 10, 12, 13

# Each is about half a second on a ward of twenty.
ITERATIONS = {
    "seamo-r": 5_000,
    "indirect-ga": 20_000,
    "chee": 40_000,
    "pareto-annealing": 2_000_000,
    "compromise-tabu": 1_000,
}


def _row(name: str, scale: float) -> list[object]:
    problem, row = lower(demo_ward() if name == "demo" else public_ward(name)), [name]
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
