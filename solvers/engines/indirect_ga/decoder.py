"""From an order of nurses to a week: each in turn takes the pattern that scores highest."""

from itertools import pairwise

import numpy as np

from solvers.engines.indirect_ga import Options, Order
from solvers.engines.patterns.schedule import (
    COMBINED,
    CONTRIBUTION,
    DEEPEST,
    Model,
    Outcome,
    Schedule,
    assign,
    best_pattern,
    cost_and_shortfall,
    new_schedule,
)
from solvers.engines.published.numbers import whole
from solvers.jit import lean_kernel
from solvers.kernels.layout import Floats, Ints

_RULES = {"cover": DEEPEST, "contribution": CONTRIBUTION, "combined": COMBINED}

# The hospital needed three nurses by day for each one by night.
_DAYS_FIRST = {"random": 0.5, "biased": 0.75}


class Decoder:
    """Decodes for one run, and remembers the fittest week and the cheapest covered one."""

    def __init__(self, model: Model, options: Options, draws: np.random.Generator) -> None:
        # The Cover decoder goes through the days in order, and cannot see costs.
        is_blind = options.decoder == "cover"
        self.order = search_order(model, "lexico" if is_blind else options.order, draws)
        self.model = model._replace(slots=model.slots[self.order], costs=model.costs[self.order])
        self.options, self.schedule = options, new_schedule(model)
        self.preference = 0.0 if is_blind else float(options.preference_weight)
        self.best = self.best_covered = Outcome(self.schedule.chosen, np.inf)

    def decode(self, orders: Ints) -> Floats:
        """The fitness of each order: its week's cost, and a penalty for each uncovered shift."""
        rule = _RULES[self.options.decoder]
        bound = self.best_covered.fitness if self.options.simple_bound else np.inf
        chosen, costs, short = np.empty_like(orders), np.empty(len(orders)), np.empty(len(orders))
        _build(
            self.model, self.schedule, orders, rule, self.preference, bound, chosen, costs, short
        )
        fitness = costs + self.options.penalty * short
        self.best = _fitter(self.best, chosen, fitness)
        self.best_covered = _fitter(self.best_covered, chosen, np.where(short, np.inf, costs))
        return fitness

    def outcome(self) -> Outcome:
        found = self.best_covered if self.best_covered.fitness < np.inf else self.best
        return found._replace(chosen=self.order[found.chosen])


def _fitter(best: Outcome, chosen: Ints, fitness: Floats) -> Outcome:
    at = fitness.argmin()
    return Outcome(chosen[at], float(fitness[at])) if fitness[at] < best.fitness else best


def search_order(model: Model, order: Order, draws: np.random.Generator) -> Ints:
    """The model's patterns, with each nurse's in the order that she will look through them."""
    spans = pairwise(model.patterns_from.tolist())
    return np.concatenate([_arranged(model, np.arange(*span), order, draws) for span in spans])


def _arranged(model: Model, patterns: Ints, order: Order, draws: np.random.Generator) -> Ints:
    if order in _DAYS_FIRST:
        patterns = draws.permutation(patterns)
        is_later = model.is_night[patterns] == (draws.random() < _DAYS_FIRST[order])
        return patterns[is_later.argsort(kind="stable")]
    slots = model.slots[patterns]
    is_off = slots % ((len(model.lines_from) - 1) // slots.shape[1]) == 0
    patterns = patterns[np.lexsort((*slots.T[::-1], *is_off.T[::-1], model.is_night[patterns]))]
    if order == "lexico":
        return patterns
    patterns = patterns[model.costs[patterns].argsort(kind="stable")]
    return patterns if order == "cheapest" else np.roll(patterns, draws.integers(len(patterns)))


@lean_kernel
def _build(
    model: Model,
    schedule: Schedule,
    orders: Ints,
    rule: int,
    preference: float,
    bound: float,
    chosen: Ints,
    costs: Floats,
    shortfalls: Floats,
) -> None:
    for member in range(len(orders)):
        for line in range(len(schedule.heads)):
            schedule.heads[line] = 0
        for nurse in orders[member]:
            pattern, _score = best_pattern(
                model, schedule, nurse, rule, preference, bound, whole(0)
            )
            assign(model, schedule, nurse, pattern)
            chosen[member, nurse] = pattern
        costs[member], shortfalls[member] = cost_and_shortfall(model, schedule)
