"""Runs one solver on one ward in a process of its own, and remembers the outcome."""

import json
import multiprocessing
import resource
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

from benchmarks.experiments import public_data, ward_named
from solvers import Candidate, Result, Stop, check, lower, solve, warm_up

CPSAT, PEER = "cp-sat", "peer"

# The peer's own default. With fewer workers, CP-SAT leaves out some of its strategies.
CPSAT_WORKERS = 8

# No trial is cut short in this first part of its time, in which the engine works on its bound.
_PROVING = 0.2


class Trial(NamedTuple):
    solver: str
    ward: str
    seconds: float
    seed: int = 0
    objectives: str = "total"  # between commas; none for the ward's defaults
    best_known: float | None = None  # a trial that has reached this is cut short


class Outcome(NamedTuple):
    penalty: float | None  # None if there is no roster that keeps the hard rules
    trace: list[tuple[float, float]]
    bound: float | None = None
    points: tuple[list[float], ...] = ()
    seconds: float = 0  # until the candidates were returned and scored
    megabytes: float = 0

    @property
    def found_after(self) -> str:
        return next((f"{at:.1f}" for at, penalty in self.trace if penalty == self.penalty), "")


class Trials:
    def __init__(self, path: Path) -> None:
        self._path = path
        lines = map(json.loads, path.read_text().splitlines() if path.exists() else ())
        self._known = {Trial(*trial): Outcome(*outcome) for trial, outcome in lines}

    def __call__(self, trial: Trial) -> Outcome:
        if trial not in self._known:
            # OR-Tools and highspy each bring a HiGHS of their own, and cannot share a process.
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
                self._known[trial] = outcome = process.submit(_run, trial).result()
            print(*trial, "->", outcome.penalty, file=sys.stderr)
            self._path.parent.mkdir(exist_ok=True)
            with self._path.open("a") as file:
                print(json.dumps([trial, outcome]), file=file)
        return self._known[trial]


def _run(trial: Trial) -> Outcome:
    return {CPSAT: _run_baseline, PEER: _run_peer}.get(trial.solver, _run_engine)(trial)


def _run_engine(trial: Trial) -> Outcome:
    problem = lower(ward_named(trial.ward), trial.objectives.split(",") if trial.objectives else ())
    leaders: dict[Candidate, float] = {}

    def watch(result: Result) -> None:
        if result.candidates:
            leaders.setdefault(result.candidates[0], result.seconds)

    def has_reached_the_best() -> bool:
        if not (
            trial.best_known and leaders and time.monotonic() - began > _PROVING * trial.seconds
        ):
            return False
        score = next(reversed(leaders)).score
        return not score.hard and score.penalty <= trial.best_known

    warm_up(trial.solver)
    began, stop = time.monotonic(), Stop(seconds=trial.seconds, cancelled=has_reached_the_best)
    result = solve(problem, stop, engine=trial.solver, seed=trial.seed, progress=watch)
    legal = [candidate.score for candidate in result.candidates if not candidate.score.hard]
    seconds = time.monotonic() - began
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    watch(result)
    # Scored only now, so as to take no time from the search; and ever more sparsely.
    trace: list[tuple[float, float]] = []
    for leader, at in leaders.items():
        is_due = not trace or at > 1.1 * trace[-1][0] or leader is result.candidates[0]
        if is_due and not leader.score.hard:
            trace.append((at, leader.score.penalty))
    points = tuple(list(score.objectives.values()) for score in legal)
    penalty = legal[0].penalty if legal else None
    return Outcome(penalty, trace, result.bound, points, seconds, megabytes)


def _run_baseline(trial: Trial) -> Outcome:
    from benchmarks.engine import cpsat

    problem = lower(ward_named(trial.ward))
    grid, trace = cpsat.solve(problem, trial.seconds, CPSAT_WORKERS, trial.seed)
    if grid is None:
        return Outcome(None, [])
    score = check(problem, problem.decode(grid))
    assert not score.hard, score.hard
    return Outcome(score.penalty, trace)


def _run_peer(trial: Trial) -> Outcome:
    """The published integer model, as an independent script beside the data states it."""
    data = public_data()
    script, instance = data.parent / "tools/nrp_cpsat.py", data / f"curtois/{trial.ward}.txt"
    arguments = script, instance, trial.seconds, CPSAT_WORKERS, trial.seed
    found = json.loads(subprocess.check_output([sys.executable, "-B", *map(str, arguments)]))
    return Outcome(found["penalty"], found["trace"])
