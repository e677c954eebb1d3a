"""Compromise tabu search on the BCV wards: each p, and one rule's weight raised."""

from collections import Counter
from statistics import fmean

from benchmarks.methods.setting import print_table, public_ward, scaled, score_of, trial_of
from solvers import Problem, Score, Stop, lower
from solvers.engines.compromise_tabu import Options
from solvers.engines.compromise_tabu.method import compromise

WARDS = "BCV-1.8.1", "BCV-3.46.2", "BCV-4.13.1", "BCV-5.4.1", "BCV-A.12.1"
SEEDS, STEPS = 2, 1_500
METRICS, RAISES = ("1", "2", "infinity"), (10, 50)


def _scores(problem: Problem, steps: int, **options: object) -> list[Score]:
    settings = Options.model_validate(options)
    trials = (trial_of(problem, Stop(iterations=steps), seed) for seed in range(SEEDS))
    return [score_of(problem, compromise(trial, settings)) for trial in trials]


def _by_metric(name: str, steps: int) -> list[object]:
    problem = lower(public_ward(name))
    runs = (_scores(problem, steps, p=p) for p in METRICS)
    return [name, *(f"{fmean(score.penalty for score in scores):.0f}" for scores in runs)]


def _breaches(scores: list[Score]) -> Counter[str]:
    found = Counter[str]()
    for violation in (violation for score in scores for violation in score.violations):
        found[violation.source.kind] += violation.excess
    return found


def _by_weight(name: str, steps: int) -> list[object]:
    """As the paper does: start with equal weights, and raise the kind that is broken most."""
    problem = lower(public_ward(name))
    runs = [_breaches(_scores(problem, steps, weights="equal"))]
    kind = max((kind for kind in runs[0] if kind != "demand"), key=runs[0].__getitem__)
    for by in RAISES:
        runs.append(
            _breaches(_scores(problem, steps, weights="equal", raised_rule=kind, raised_by=by))
        )
    cells = (f"{n[kind] / SEEDS:.1f} ({(n.total() - n[kind]) / SEEDS:.1f})" for n in runs)
    return [name, f"`{kind}`", *cells]


def run(scale: float) -> None:
    steps = scaled(STEPS, scale)
    print_table(["ward", *(f"p = {p}" for p in METRICS)], (_by_metric(w, steps) for w in WARDS))
    header = ["ward", "rule", *(f"weight {by}" for by in (1, *RAISES))]
    print_table(header, (_by_weight(ward, steps) for ward in WARDS))
