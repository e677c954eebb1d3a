"""Improves one week by removing its unfit patterns and rebuilding. An iteration does so once."""

from typing import NamedTuple

import numpy as np

from solvers.engines.chee import Options
from solvers.engines.patterns.schedule import (
    COMBINED,
    COUNT,
    Model,
    Outcome,
    Schedule,
    assign,
    assign_all,
    best_pattern,
    contribution,
    cost_and_shortfall,
    random_schedule,
    release,
)
from solvers.engines.patterns.weeks import GoesOn, week_by_week
from solvers.engines.published.numbers import whole
from solvers.engines.published.order import shuffle
from solvers.engines.published.trial import Trial, on_each_thread
from solvers.jit import inline, lean_kernel
from solvers.kernels.bits import below, generator, uniform
from solvers.kernels.layout import Floats, Ints, Words
from solvers.search import Search

WARM_UP_ITERATIONS = 100

_BETWEEN_CHECKS = 200

# The Cover rule ignores costs. At this weight they only settle its ties, which the paper leaves
# open. Chance settles the rest.
_TIE_BREAK = 1e-4


class Rates(NamedTuple):
    eliminate_unfit: float
    random_elimination: float
    cover_rule: float
    random_rule: float
    preference_share: float
    random_order: float
    return_after: float
    preference_weight: float
    penalty: float


class Run(NamedTuple):
    schedule: Schedule
    best: Ints  # [nurse]: her pattern in the fittest schedule so far
    fitness: Floats  # [nurse]
    order: Ints  # in which nurses are rebuilt
    worse: Ints  # one number: the iterations since it last stood at the best


def search(search: Search, options: Options) -> None:
    def method(trial: Trial) -> None:
        week_by_week(
            trial,
            options.patterns,
            lambda model, goes_on: improve(model, options, trial.draws, goes_on),
        )

    on_each_thread(search, method)


def improve(
    model: Model, options: Options, draws: np.random.Generator, goes_on: GoesOn, optimum: float = 0
) -> Outcome:
    """One run on one week, from a random schedule. It ends early at a known `optimum`."""
    rates = Rates(*(float(getattr(options, name)) for name in Rates._fields))
    rng, schedule = generator(int(draws.integers(2**63))), random_schedule(model, draws)
    nurses, lowest = len(schedule.chosen), np.inf
    run = Run(schedule, schedule.chosen.copy(), np.zeros(nurses), np.arange(nurses), np.array([0]))
    for done in range(0, options.iterations, _BETWEEN_CHECKS):
        iterations = min(_BETWEEN_CHECKS, options.iterations - done)
        lowest = _iterate(model, run, rates, rng, iterations, lowest)
        if not goes_on(iterations) or lowest <= optimum:
            break
    return Outcome(run.best, lowest)


@lean_kernel
def _iterate(
    model: Model, run: Run, rates: Rates, rng: Words, iterations: int, lowest: float
) -> float:
    schedule = run.schedule
    for _ in range(iterations):
        evaluate_components(model, schedule, rates.preference_share, run.fitness)
        if rates.eliminate_unfit:
            _eliminate_unfit(model, schedule, run.fitness, uniform(rng))
        _eliminate_at_random(model, schedule, rates.random_elimination, rng)
        if rates.random_order:
            shuffle(rng, run.order)
        _reconstruct(model, schedule, run.order, rates, rng)
        cost, shortfall = cost_and_shortfall(model, schedule)
        run.worse[0] += 1
        if cost + rates.penalty * shortfall <= lowest:
            lowest, run.worse[0] = cost + rates.penalty * shortfall, 0
            for nurse in range(len(run.best)):
                run.best[nurse] = schedule.chosen[nurse]
        elif run.worse[0] == rates.return_after:
            run.worse[0] = 0
            assign_all(model, schedule, run.best)
    return lowest


@lean_kernel
def evaluate_components(model: Model, schedule: Schedule, share: float, fitness: Floats) -> None:
    """Each nurse's fitness, from 0 to 1: how cheap her pattern is, and how much it is needed."""
    cheapest = least = np.inf
    dearest = most = -np.inf
    for nurse in range(len(fitness)):
        cost = model.costs[schedule.chosen[nurse]]
        fitness[nurse] = contribution(model, schedule, nurse)
        cheapest, dearest = min(cheapest, cost), max(dearest, cost)
        least, most = min(least, fitness[nurse]), max(most, fitness[nurse])
    for nurse in range(len(fitness)):
        cheapness = _standing(model.costs[schedule.chosen[nurse]], dearest, cheapest)
        fitness[nurse] = share * cheapness + (1 - share) * _standing(fitness[nurse], least, most)


@inline
def _standing(value: float, worst: float, best: float) -> float:
    return 0.5 if worst == best else (value - worst) / (best - worst)


@inline
def _eliminate_unfit(model: Model, schedule: Schedule, fitness: Floats, threshold: float) -> None:
    for nurse in range(len(fitness)):
        if fitness[nurse] <= threshold:
            release(model, schedule, nurse)


@inline
def _eliminate_at_random(model: Model, schedule: Schedule, rate: float, rng: Words) -> None:
    for nurse in range(len(schedule.chosen)):
        if schedule.chosen[nurse] >= 0 and uniform(rng) <= rate:
            release(model, schedule, nurse)


@inline
def _reconstruct(model: Model, schedule: Schedule, order: Ints, rates: Rates, rng: Words) -> None:
    for nurse in order:
        if schedule.chosen[nurse] >= 0:
            continue
        first, stop = model.patterns_from[nurse], model.patterns_from[nurse + 1]
        draw, any_one = uniform(rng), below(rng, stop - first)
        if draw <= rates.random_rule:
            pattern = whole(first) + any_one
        else:
            by_cover = draw <= rates.random_rule + rates.cover_rule
            rule, weight = (COUNT, _TIE_BREAK) if by_cover else (COMBINED, rates.preference_weight)
            start = any_one if by_cover or rates.random_order else 0
            pattern, _score = best_pattern(model, schedule, nurse, rule, weight, np.inf, start)
        assign(model, schedule, nurse, pattern)
