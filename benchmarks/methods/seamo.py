"""SEAMO-R against its forerunners, on QMC-2's nurses and requests under the paper's rules."""

import operator
from collections.abc import Iterator
from statistics import fmean
from typing import NamedTuple

import moocore

from benchmarks.experiments import print_table, ward_named
from benchmarks.methods.setting import scaled, trial_of
from solvers import Problem, Stop, check, lower
from solvers.engines.seamo_r import Options
from solvers.engines.seamo_r.measures import PRIORITIES, pick, satisfaction, similarity
from solvers.engines.seamo_r.method import evolve
from solvers.primitives import HEAVY

SEEDS, EVALUATIONS = 10, 1_500_000

OPTIMISED, REFERENCE = PRIORITIES[:3], (100, 100, 3)
DEMAND = {None: (4, 3, 2), "RegisteredNurse": (1, 1, 0), "EyeTrained": (1, 1, 1)}
FULL_TIME, LEAST_FOR_PAIRED_NIGHTS = 37.5, 20


def papers_problem() -> Problem:
    """The file marks annual leave as a day off with a heavy weight."""
    ward = ward_named("QMC-2")
    rules: list[dict[str, object]] = [
        {"kind": "max_days_on", "days": 6},
        {"kind": "succession", "first": ["N"], "then": ["E"]},
        {"kind": "complete_weekends", "weight": 1},
        {"kind": "max_weekends", "count": 3, "weight": 1},
    ]
    for contract in ward.contracts:
        hours, hers = contract.hours_per_week or 0, {"contract": contract.id}
        if hours == FULL_TIME:
            rules.append({"kind": "max_hours", "hours": 2 * hours, "per": "fortnight", **hers})
            rules.append({"kind": "min_days_on", "days": 2, **hers})
        else:
            rules.append({"kind": "max_hours", "hours": hours, "per": "week", **hers})
        if hours >= LEAST_FOR_PAIRED_NIGHTS:
            rules.append({"kind": "no_lone_night", "weight": 1, **hers})
    demand = [
        {"shifts": [shift], "skill": skill, "minimum": heads, "weights": {"below_minimum": 1}}
        for skill, line in DEMAND.items()
        for shift, heads in zip("ELN", line, strict=True)
        if heads
    ]
    requests = [
        {"nurse": r.nurse, "date": r.date, "kind": "leave"} if r.weight == HEAVY else r
        for r in ward.requests
    ]
    options = {"forgive_requested": True, "day_off_is_no_refusal": True}
    ward = ward.replace(rules=rules, demand=demand, requests=requests, options=options)
    return lower(ward, PRIORITIES)


class Figures(NamedTuple):
    """Of the non-dominated rosters in a final population."""

    rosters: float
    patterns: float
    cover: float
    balance: float
    granted: float
    similarity: float
    hypervolume: float
    picked_patterns: float
    picked_cover: float

    def row(self) -> list[str]:
        forms = ".1f", ".1f", ".1f", ".3f", ".1%", ".1%", ".1%", ".1f", ".1f"
        return list(map(format, self, forms))


def measure(problem: Problem, options: Options, evaluations: int, seed: int) -> Figures:
    grids = evolve(trial_of(problem, Stop(iterations=evaluations), seed), options)
    rosters = [problem.decode(grid.tolist()) for grid in grids]
    scores = [check(problem, roster) for roster in rosters]
    assert not any(score.hard for score in scores)
    points = [[score.objectives[name] for name in OPTIMISED] for score in scores]
    patterns, cover, balance = map(fmean, zip(*points, strict=True))
    whole = moocore.hypervolume([[0, 0, 0]], ref=REFERENCE)
    return Figures(
        len(scores),
        *(patterns, cover, balance),
        fmean(satisfaction(problem, score) for score in scores),
        similarity(rosters),
        moocore.hypervolume(points, ref=REFERENCE) / whole,
        *points[pick(scores)][:2],
    )


def _rows(evaluations: int) -> Iterator[list[object]]:
    problem, leaders = papers_problem(), None
    for options in Options(), Options(variant="seamo2"), Options(variant="seamo"):
        runs = [measure(problem, options, evaluations, seed) for seed in range(SEEDS)]
        volumes = [figures.hypervolume for figures in runs]
        leaders = leaders or volumes
        mean = Figures(*map(fmean, zip(*runs, strict=True)))
        spread = f"{min(volumes):.1%} to {max(volumes):.1%}"
        yield [options.variant, *mean.row(), spread, sum(map(operator.lt, volumes, leaders))]


def run(scale: float) -> None:
    header = [name.replace("_", " ") for name in Figures._fields]
    header += ["worst to best", "seeds behind SEAMO-R"]
    print_table(["", *header], _rows(scaled(EVALUATIONS, scale)))
