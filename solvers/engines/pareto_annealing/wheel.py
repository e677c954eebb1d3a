"""The improved squeaky wheel, which picks one row for each nurse to come near the demand."""

import numpy as np

from solvers.engines.pareto_annealing import Options
from solvers.engines.patterns.model import Modeller
from solvers.engines.patterns.schedule import (
    SHIFT_SHORT,
    SHORTFALL,
    Model,
    Schedule,
    assign,
    best_pattern,
    contribution,
    cost_and_shortfall,
    random_schedule,
    release,
)
from solvers.engines.published.numbers import whole
from solvers.engines.published.trial import Trial
from solvers.jit import lean_kernel
from solvers.kernels.layout import Bytes, Floats, Grid, Ints


def squeaky_wheel(trial: Trial, patterns: list[Bytes], options: Options, until: float) -> Grid:
    modeller, draws = Modeller(trial.problem, trial.arrays), trial.draws
    days = range(trial.problem.ward.days)
    model = modeller.model(days, patterns, [np.zeros(len(hers)) for hers in patterns])
    schedule = random_schedule(model, draws)
    best, lowest, stale = schedule.chosen.copy(), np.inf, 0
    while True:
        fitness = analyse(model, schedule)
        is_unfit = fitness <= draws.random()
        is_mutated = draws.random(len(fitness)) < options.wheel_mutation
        worst_first = fitness.argsort(kind="stable")
        _construct(model, schedule, worst_first[(is_unfit | is_mutated)[worst_first]])
        surplus, shortfall = cost_and_shortfall(model, schedule)
        stale += 1
        if (distance := shortfall + surplus / SHIFT_SHORT) < lowest:
            best, lowest, stale = schedule.chosen.copy(), distance, 0
        if not trial.goes_on(len(fitness), until) or stale >= options.wheel_patience or not lowest:
            return modeller.cells(model, best)


def analyse(model: Model, schedule: Schedule) -> Floats:
    """From 0, for the nurse whom cover would miss least, to 1."""
    needed = np.zeros(len(schedule.chosen))
    _contributions(model, schedule, needed)
    return (needed - needed.min()) / max(np.ptp(needed), 1)


@lean_kernel
def _contributions(model: Model, schedule: Schedule, needed: Floats) -> None:
    for nurse in range(len(needed)):
        needed[nurse] = contribution(model, schedule, nurse)


@lean_kernel
def _construct(model: Model, schedule: Schedule, nurses: Ints) -> None:
    for nurse in nurses:
        release(model, schedule, nurse)
    for nurse in nurses:
        pattern, _score = best_pattern(
            model, schedule, nurse, whole(SHORTFALL), 0.0, np.inf, whole(0)
        )
        assign(model, schedule, nurse, pattern)
