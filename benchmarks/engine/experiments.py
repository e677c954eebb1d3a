"""Each experiment prints its table for `docs/engine.md`."""

import math
from collections.abc import Sequence
from statistics import mean

import moocore
import numpy as np

from benchmarks.engine.instances import CURTOIS, EXACT_FRONT, WARDS
from benchmarks.engine.trials import CPSAT, PEER, Outcome, Trial, Trials
from benchmarks.experiments import print_table
from solvers.engines import ENGINES

SECONDS, QUICK_SECONDS, LARGE_SECONDS, FRONT_SECONDS = 30, 3, 60, 10
SEEDS = (0, 1, 2)
SMALL, MEDIUM, LARGE = range(1, 13), range(13, 20), range(20, 25)
PUBLISHED = [name for name in ENGINES if name != "auto"]


def curtois(run: Trials) -> None:
    rows, gaps = [], {}
    for number in (number for number in CURTOIS if number not in LARGE):
        name, best = f"Instance{number}", CURTOIS[number]
        seeds = three_seeds(run, name, SECONDS, best)
        gaps[number] = _value(seeds[1]) / best - 1
        rows.append(
            [
                *(number, best, seeds[1].penalty, f"{gaps[number]:.1%}", _span(seeds)),
                *(seeds[1].bound, seeds[1].found_after),
                three_seeds(run, name, QUICK_SECONDS, best)[1].penalty if number in SMALL else "",
                run(Trial(CPSAT, name, SECONDS)).penalty,
            ]
        )
    head = "instance|best known|auto|gap|three seeds|bound|found after, s|auto in 3 s|CP-SAT"
    print_table(head.split("|"), rows)
    for family in (SMALL, MEDIUM):
        gap = mean(gaps[number] for number in gaps if number in family)
        print(f"Mean gap on {family[0]} to {family[-1]}: {gap:.2%}\n")


def large(run: Trials) -> None:
    rows = []
    for number in (number for number in CURTOIS if number in LARGE):
        name, best = f"Instance{number}", CURTOIS[number]
        found = run(Trial("auto", name, LARGE_SECONDS))
        halfway = min((penalty for at, penalty in found.trace if at <= SECONDS), default=None)
        rows.append(
            [
                *(number, best, found.penalty, f"{_value(found) / best - 1:.1%}"),
                f"{found.trace[0][0]:.1f}" if found.trace else None,
                *(f"{found.seconds:.1f}", round(found.megabytes), halfway),
                run(Trial(CPSAT, name, SECONDS)).penalty,
            ]
        )
    head = "instance|best known|auto|gap|legal after, s|ended after, s|MB|auto at 30 s|CP-SAT, 30 s"
    print_table(head.split("|"), rows)


def wards(run: Trials) -> None:
    rows = []
    for name, (best, reference) in WARDS.items():
        seeds = three_seeds(run, name, SECONDS, best)
        median, rival = seeds[1], "not run"
        if _value(median) > max(median.bound or 0, best or 0):  # else there is no more to be had
            rivals = {engine: run(Trial(engine, name, SECONDS)) for engine in PUBLISHED}
            engine = min(rivals, key=lambda engine: _value(rivals[engine]))
            rival = f"{rivals[engine].penalty} (`{engine}`)"
        figures = median.penalty, _span(seeds), median.bound, median.found_after
        rows.append([name, best or "", *figures, reference, rival])
    head = "ward|best known|auto|three seeds|bound|found after, s|reference search|best of the five"
    print_table(head.split("|"), rows)


def fronts(run: Trials) -> None:
    for seed in SEEDS:
        found = run(Trial("auto", "Instance1", FRONT_SECONDS, seed, "cover,requests")).points
        exact = EXACT_FRONT & set(map(tuple, found))
        print(f"Instance1, seed {seed}: {len(exact)} of the exact front, {len(found)} in all\n")
    rows = []
    for name in ("demo", "QMC-2", "ORTEC01"):
        outcomes = [run(Trial(engine, name, FRONT_SECONDS, objectives="")) for engine in ENGINES]
        alone = run(Trial("auto", name, FRONT_SECONDS))
        volumes = (f"{volume:.3f}" for volume in _hypervolumes(outcomes))
        rows.append([name, *volumes, len(outcomes[0].points), outcomes[0].penalty, alone.penalty])
    print_table(["ward", *ENGINES, "auto's points", "its best", "`total` alone"], rows)


def peer(run: Trials) -> None:
    names = [f"Instance{number}" for number in (8, 12)]
    rows = [
        [name, *(run(Trial(s, name, SECONDS)).penalty for s in (CPSAT, PEER))] for name in names
    ]
    print_table(["instance", "our baseline", "the published model"], rows)


def three_seeds(run: Trials, ward: str, seconds: float, best: float | None) -> list[Outcome]:
    """From the lowest penalty, so that the second is the median."""
    return sorted(
        (run(Trial("auto", ward, seconds, s, best_known=best)) for s in SEEDS), key=_value
    )


def _hypervolumes(outcomes: Sequence[Outcome]) -> list[float]:
    """As parts of the box from the best of all engines' points to a tenth beyond the worst."""
    union = np.array([point for outcome in outcomes for point in outcome.points])
    least, size = union.min(axis=0), 1.1 * np.maximum(np.ptp(union, axis=0), 1)
    fronts = ((np.reshape(o.points, (-1, len(least))) - least) / size for o in outcomes)
    return [moocore.hypervolume(f, ref=np.ones(len(least))) if len(f) else 0 for f in fronts]


def _value(outcome: Outcome) -> float:
    return math.inf if outcome.penalty is None else outcome.penalty


def _span(seeds: Sequence[Outcome]) -> str:
    return " to ".join(dict.fromkeys(str(seed.penalty) for seed in (seeds[0], seeds[-1])))
