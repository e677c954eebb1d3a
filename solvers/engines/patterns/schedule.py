"""The pattern model, a schedule in it, and the rules that choose a nurse's pattern.

A slot is a value on a day, numbered `day * values + value`. A line is one grade's demand.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.engines.published.numbers import whole
from solvers.jit import inline, lean_kernel
from solvers.kernels.layout import Bools, Floats, Indices, Ints

# Costs run from 0, for a perfect pattern, to this. An uncovered shift is worth `SHIFT_SHORT`.
UNACCEPTABLE, SHIFT_SHORT = 100.0, 20.0

# The rules that score a pattern. They differ in what a short shift that it covers is worth:
DEEPEST = 0  # its shortfall in her highest short grade, and the deepest comes first (GA's Cover)
COUNT = 1  # one, if it is short in her highest short grade (CHEE's Cover)
CONTRIBUTION = 2  # the weight of each grade that it is short of
COMBINED = 3  # the same, times the shortfall
SHORTFALL = 4  # its shortfall (the squeaky wheel's)

_ABOVE_ALL = 1e6


class Model(NamedTuple):
    slots: NDArray[np.uint16]  # [pattern, day]
    costs: Floats  # [pattern]
    is_night: Bools  # [pattern]
    patterns_from: Indices  # [nurse]
    lines: Indices  # those that a slot counts toward
    lines_from: Indices  # [slot]
    need: Ints  # [line]
    grade: Indices  # [line]: 0 is the highest
    prices: Floats  # [line, heads]: what it costs besides its shortfall, such as for a surplus
    qualified: Bools  # [nurse, grade]
    grade_weights: Floats


class Schedule(NamedTuple):
    chosen: Ints  # [nurse]: her pattern, or -1 while she has none
    heads: Ints  # [line]
    gains: Floats  # [slot]: its worth to the nurse being placed


class Outcome(NamedTuple):
    chosen: Ints
    fitness: float


def new_schedule(model: Model) -> Schedule:
    chosen = np.full(len(model.qualified), -1)
    return Schedule(chosen, np.zeros_like(model.need), np.zeros(len(model.lines_from) - 1))


def random_schedule(model: Model, draws: np.random.Generator) -> Schedule:
    return schedule_of(model, draws.integers(model.patterns_from[:-1], model.patterns_from[1:]))


def schedule_of(model: Model, chosen: Ints) -> Schedule:
    schedule = new_schedule(model)
    assign_all(model, schedule, chosen)
    return schedule


@lean_kernel
def assign_all(model: Model, schedule: Schedule, chosen: Ints) -> None:
    for line in range(len(schedule.heads)):
        schedule.heads[line] = 0
    for nurse in range(len(chosen)):
        assign(model, schedule, nurse, chosen[nurse])


@inline
def assign(model: Model, schedule: Schedule, nurse: int, pattern: int) -> None:
    schedule.chosen[nurse] = pattern
    _count(model, schedule, nurse, 1)


@inline
def release(model: Model, schedule: Schedule, nurse: int) -> None:
    _count(model, schedule, nurse, -1)
    schedule.chosen[nurse] = -1


@inline
def _count(model: Model, schedule: Schedule, nurse: int, by: int) -> None:
    for day in range(model.slots.shape[1]):
        slot = model.slots[schedule.chosen[nurse], day]
        for at in range(model.lines_from[slot], model.lines_from[slot + 1]):
            line = model.lines[at]
            schedule.heads[line] += by * model.qualified[nurse, model.grade[line]]


@inline
def contribution(model: Model, schedule: Schedule, nurse: int) -> int:
    """The shifts, over all her grades, that would be short without her."""
    total = 0
    for day in range(model.slots.shape[1]):
        slot = model.slots[schedule.chosen[nurse], day]
        for at in range(model.lines_from[slot], model.lines_from[slot + 1]):
            line = model.lines[at]
            is_tight = schedule.heads[line] <= model.need[line]
            total += is_tight & model.qualified[nurse, model.grade[line]]
    return total


@lean_kernel
def cost_and_shortfall(model: Model, schedule: Schedule) -> tuple[float, int]:
    cost, shortfall = 0.0, 0
    for pattern in schedule.chosen:
        cost += model.costs[pattern]
    for line in range(len(model.need)):
        cost += model.prices[line, schedule.heads[line]]
        shortfall += max(model.need[line] - schedule.heads[line], 0)
    return cost, shortfall


@lean_kernel
def best_pattern(
    model: Model,
    schedule: Schedule,
    nurse: int,
    rule: int,
    preference: float,
    bound: float,
    start: int,
) -> tuple[int, float]:
    """Her pattern with the highest score, of those that cost at most `bound`; and that score.

    A tie goes to the first, counting from her `start`th and going round.
    """
    _value_slots(model, schedule, nurse, rule, preference)
    first, stop = whole(model.patterns_from[nurse]), whole(model.patterns_from[nurse + 1])
    best, highest = first, -np.inf
    for place in range(first + start, stop + start):
        pattern = np.uint64(place if place < stop else place - (stop - first))
        if model.costs[pattern] > bound:
            continue
        score = preference * (UNACCEPTABLE - model.costs[pattern])
        for day in range(model.slots.shape[1]):
            score += schedule.gains[model.slots[pattern, day]]
        if score > highest:
            best, highest = whole(pattern), score
    return int(best), highest


@inline
def _value_slots(
    model: Model, schedule: Schedule, nurse: int, rule: int, preference: float
) -> None:
    only = _highest_short_grade(model, schedule, nurse) if rule in (DEEPEST, COUNT) else -1
    is_weighted, is_flat = rule in (CONTRIBUTION, COMBINED), rule in (COUNT, CONTRIBUTION)
    price_weight = preference if is_weighted else 1 / SHIFT_SHORT
    deepest = 0
    for slot in range(len(schedule.gains)):
        gain = 0.0
        for at in range(model.lines_from[slot], model.lines_from[slot + 1]):
            line = model.lines[at]
            grade, heads = model.grade[line], schedule.heads[line]
            if not model.qualified[nurse, grade]:
                continue
            short = max(model.need[line] - heads, 0) * (only < 0 or only == grade)
            weight = model.grade_weights[grade] if is_weighted else 1.0
            gain += weight * (min(short, 1) if is_flat else short)
            gain -= price_weight * (model.prices[line, heads + 1] - model.prices[line, heads])
        schedule.gains[slot] = gain
        deepest = slot if gain > schedule.gains[deepest] else deepest
    if rule == DEEPEST and schedule.gains[deepest] > 0:
        schedule.gains[deepest] += _ABOVE_ALL


@inline
def _highest_short_grade(model: Model, schedule: Schedule, nurse: int) -> int:
    """A senior nurse looks to her own grade first, so that she is not wasted on a lower one."""
    highest = len(model.grade_weights)
    for line in range(len(model.need)):
        is_short = schedule.heads[line] < model.need[line]
        if is_short & model.qualified[nurse, model.grade[line]]:
            highest = min(highest, whole(model.grade[line]))
    return highest
