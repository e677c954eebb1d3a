"""Pareto annealing on ORTEC01: as its file scores it, and with the paper's nine goals."""

import moocore
import numpy as np

from benchmarks.experiments import print_table, ward_named
from benchmarks.methods.setting import scaled, score_of, trial_of
from solvers import Problem, Score, Stop, lower, solve
from solvers.engines.pareto_annealing import Options
from solvers.engines.pareto_annealing.method import runs
from solvers.kernels.front import OBJECTIVES

TRIES = 5_000_000

GOALS = [f"goal {number}" for number in range(1, 10)]
GOAL_WEIGHTS = 1000, 1000, 100, 10, 10, 10, 10, 10, 5
# By contract: the most shifts in the month, and the fewest and most in a week.
SHIFTS = {"standard36": (20, 4, 5), "standard32": (18, 4, 5), "standard20": (11, 2, 3)}


def nine_goals(weights: tuple[int, ...]) -> Problem:
    """The paper's hard constraints and goals, with the file's nurses, demand and bounds."""
    hard: list[dict[str, object]] = [
        *({"kind": "max_shifts", "contract": c, "count": n[0]} for c, n in SHIFTS.items()),
        {"kind": "max_weekends", "count": 3},
        {"kind": "max_shifts", "shifts": ["N"], "count": 3},
        {"kind": "no_lone_night"},
        {"kind": "days_off_after_nights", "days": 2},
        {"kind": "max_days_on", "days": 6},
        {"kind": "never_work", "nurse": "13", "shifts": ["L"]},
    ]
    weekly = [({"contract": c, "per": "week"}, n) for c, n in SHIFTS.items()]
    goals: list[list[dict[str, object]]] = [
        [{"kind": "complete_weekends"}],
        [{"kind": "min_days_on", "days": 2}],
        [{"kind": "min_days_off", "days": 2}],
        [{"kind": "max_shift_run", "shifts": [shift], "days": 3} for shift in "EL"],
        [{"kind": "min_shift_run", "shifts": [shift], "days": 2} for shift in "EL"],
        [{"kind": "max_shifts", "count": n[2], **scope} for scope, n in weekly],
        [{"kind": "min_shifts", "count": n[1], **scope} for scope, n in weekly],
        [{"kind": "max_days_on", "contract": "standard20", "days": 3}],
        [{"kind": "succession", "first": [a], "then": [b]} for a, b in ("DE", "LE", "LD", "EN")],
    ]
    soft = [
        {**rule, "objective": name, "weight": weight}
        for name, weight, rules in zip(GOALS, weights, goals, strict=True)
        for rule in rules
    ]
    ward = ward_named("ORTEC01")
    nurses = [{"id": nurse.id, "contract": nurse.contract} for nurse in ward.nurses]
    return lower(ward.replace(nurses=nurses, rules=hard + soft, requests=[]), GOALS)


def has_exact_cover(score: Score) -> bool:
    return not any(violation.source.kind == "demand" for violation in score.violations)


def best_on_the_file(stop: Stop, seed: int) -> Score:
    problem = lower(ward_named("ORTEC01"))
    result = solve(problem, stop, engine="pareto-annealing", seed=seed, threads=1)
    return result.candidates[0].score


def _on_the_goals(options: Options, tries: int) -> list[object]:
    """Domination has no use for weights, and heavy ones would make two of the goals hard."""
    problem = nine_goals((1,) * 9 if options.acceptance == "domination" else GOAL_WEIGHTS)
    fronts = [*runs(trial_of(problem, Stop(iterations=tries), 0), options)]
    exact = [
        front.points[:-1][front.is_used, OBJECTIVES:]
        for front in fronts
        if has_exact_cover(score_of(problem, front.grids[front.is_used.argmax()]))
    ]
    points = moocore.filter_dominated(np.vstack(exact)) if exact else np.zeros((0, 9))
    penalties = (
        points @ np.array(GOAL_WEIGHTS) if options.acceptance == "domination" else points.sum(1)
    )
    lowest = f"{penalties.min(initial=np.inf):.0f}"
    return [options.acceptance, f"{len(exact)} of {len(fronts)}", len(points), lowest]


def run(scale: float) -> None:
    settings = Options(), Options(acceptance="domination")
    print_table(
        ["acceptance", "runs with exact cover", "non-dominated rosters", "lowest weighted sum"],
        (_on_the_goals(options, scaled(TRIES, scale)) for options in settings),
    )
