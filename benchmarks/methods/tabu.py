"""Compromise tabu search on the BCV wards: each p, and one rule's weight raised."""

from collections import Counter
from statistics import fmean

from benchmarks.experiments import print_table, ward_named
from benchmarks.methods.setting import scaled, score_of, trial_of
from solvers import Problem, Score, Stop, lower
from solvers.engines.compromise_tabu import Options
from solvers.engines.compromise_tabu.method import compromise

WARDS = "BCV-1.8.1", "BCV-3.46.2", "BCV-4.13.1", "BCV-5.4.1", "BCV-A.12.1"
SEEDS, STEPS_A_NURSE = 3, 150
METRICS, RAISES = ("1", "2", "infinity"), (10, 50)


def _scores(problem: Problem, scale: float, **options: object) -> list[Score]:
    stop = Stop(iterations=scaled(STEPS_A_NURSE * len(problem.rows), scale))
    settings = Options.model_validate(options)
    grids = (compromise(trial_of(problem, stop, seed), settings) for seed in range(SEEDS))
    return [score_of(problem, grid) for grid in grids]


def _breaches(scores: list[Score]) -> Counter[str]:
    return Counter(violation.source.kind for score in scores for violation in score.violations)


def _by_metric(name: str, scale: float) -> list[str]:
    problem, row = lower(ward_named(name)), [name]
    for p in METRICS:
        scores = _scores(problem, scale, p=p)
        penalty = fmean(score.penalty for score in scores)
        row.append(f"{_breaches(scores).total() / SEEDS:.0f} ({penalty:.0f})")
    return row


def _by_weight(name: str, scale: float) -> list[str]:
    """As the paper does: start with equal weights, and raise the kind that is broken most."""
    problem = lower(ward_named(name))
    runs = [_breaches(_scores(problem, scale, weights="equal"))]
    kind = max((kind for kind in runs[0] if kind != "demand"), key=runs[0].__getitem__)
    for by in RAISES:
        scores = _scores(problem, scale, weights="equal", raised_rule=kind, raised_by=by)
        runs.append(_breaches(scores))
    cells = (f"{n[kind] / SEEDS:.1f} ({(n.total() - n[kind]) / SEEDS:.1f})" for n in runs)
    return [name, f"`{kind}`", *cells]


def run(scale: float) -> None:
    print_table(["ward", *(f"p = {p}" for p in METRICS)], (_by_metric(w, scale) for w in WARDS))
    header = ["ward", "rule", *(f"weight {by}" for by in (1, *RAISES))]
    print_table(header, (_by_weight(ward, scale) for ward in WARDS))
