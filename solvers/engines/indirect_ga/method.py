"""Evolves orders of nurses, from which a greedy decoder builds a week. An iteration is one such."""

import numpy as np

from solvers.engines.indirect_ga import Options
from solvers.engines.indirect_ga.climbing import climb
from solvers.engines.indirect_ga.decoder import Decoder
from solvers.engines.indirect_ga.operators import cross, mutate, select
from solvers.engines.patterns.schedule import Model, Outcome, cost_and_shortfall
from solvers.engines.patterns.weeks import GoesOn, week_by_week
from solvers.engines.published.trial import Trial, on_each_thread
from solvers.search import Search

WARM_UP_ITERATIONS = 300
WARM_UP_OPTIONS = Options(population=4, patience=1, hill_climb=True)


def search(search: Search, options: Options) -> None:
    def method(trial: Trial) -> None:
        week_by_week(
            trial,
            options.patterns,
            lambda model, goes_on: evolve(model, options, trial.draws, goes_on),
        )

    on_each_thread(search, method)


def evolve(model: Model, options: Options, draws: np.random.Generator, goes_on: GoesOn) -> Outcome:
    """One run on one week."""
    decoder = Decoder(model, options, draws)
    nurses = np.arange(len(model.qualified))
    population = draws.permuted(np.tile(nurses, (options.population, 1)), axis=1)
    fitness = decoder.decode(population)
    elite = round(options.elite * options.population)
    stale, decoded = 0, len(population)
    while stale < options.patience and goes_on(decoded):
        best_before = decoder.best.fitness
        ranked = np.argsort(fitness, kind="stable")
        mothers, fathers = population[select(ranked, len(population) - elite, draws)]
        children = cross(mothers, fathers, options.crossover, options.pux_share, draws)
        mutate(children, options.mutation, draws)
        population = np.vstack([population[ranked[:elite]], children])
        fitness = np.append(fitness[ranked[:elite]], decoder.decode(children))
        stale, decoded = 0 if decoder.best.fitness < best_before else stale + 1, len(children)
    if not options.hill_climb:
        return decoder.outcome()
    schedule = climb(model, decoder.outcome().chosen, draws, goes_on)
    cost, shortfall = cost_and_shortfall(model, schedule)
    return Outcome(schedule.chosen, cost + options.penalty * shortfall)
