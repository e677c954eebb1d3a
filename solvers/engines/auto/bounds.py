"""Lower bounds, from the Lagrangian relaxation of the whole ward.

They leave out balance, and pairs where there are very many. Neither ever costs less than nothing,
so the bounds hold for every roster that keeps the hard rules.
"""

import math
from collections.abc import Iterator

import numpy as np

from solvers.engines.auto import steps
from solvers.engines.auto.climber import Climber
from solvers.engines.auto.columns import Generator
from solvers.engines.auto.part import Part
from solvers.kernels.front import OBJECTIVES, PENALTY, RANK
from solvers.kernels.layout import HARD, Floats
from solvers.kernels.state import HARD_WEIGHT
from solvers.primitives import HEAVY
from solvers.problem import TOTAL
from solvers.search import Search

SHIFTS_SHORT = "shifts_short"

# Far more than rounding can add to a bound, and far less than one point.
_ROUNDING = 1e-3

# How near the master the bound should come, and the passes that sharpen the nurses' multipliers.
# The second try is made only if the bound might yet round up to a higher whole number.
_TRIES = (0.5, 1), (0.01, 8)

# The master gets near its optimum only with time for this many rounds of pricing, and with no more
# nurses times lines than this for each second.
_FEWEST_ROUNDS, _SIZE_A_SECOND = 100, 4_000

# Lines of pairs slow the master far more than lines of cover. Past so many, it goes without them.
_MOST_PAIR_LINES = 400


def prove(climber: Climber, seconds: float) -> Iterator[None]:
    """Bound the penalty, or the one objective; and then the number of shifts short."""
    search = climber.search
    size = len(climber.everyone) * len(search.problem.covers)
    if steps.sweeps_in(climber, seconds) < _FEWEST_ROUNDS or size > _SIZE_A_SECOND * max(
        seconds, 1
    ):
        return
    is_alone = len(search.problem.objectives) == 1
    name = search.problem.objectives[0] if is_alone else TOTAL
    _bound_sum(
        climber, name, search.archive.projection[OBJECTIVES if is_alone else PENALTY], seconds
    )
    yield
    if "cover" in search.problem.objectives:
        _bound_shifts_short(climber, seconds / 2)
        yield


def is_met(search: Search) -> bool:
    """Whether the best roster has met the bound. With a single objective, the search then ends."""
    point, (first, *others) = search.archive.entries[0].point, search.problem.objectives
    value, name = (point[PENALTY], TOTAL) if others else (point[OBJECTIVES], first)
    is_met = point[RANK] == 0 and value <= search.bounds.get(name, 0)
    if is_met:
        search.bounds.setdefault(name, 0)
        if not others:
            search.end()
    return bool(is_met)


def _bound_sum(climber: Climber, name: str, weights: Floats, seconds: float) -> None:
    search, until = climber.search, climber.clock.after(seconds)
    weights = np.where(np.arange(len(weights)) == HARD, HARD_WEIGHT, weights)
    prover = climber if np.array_equal(weights, climber.state.weights) else climber.under(weights)
    # A roster with a violation that the graphs leave out costs at least this.
    ceiling = max(HEAVY, search.archive.entries[0].point[PENALTY] + 1) if name == TOTAL else np.inf
    if not (part := _whole_ward(prover, ceiling)):
        return
    generator = steps.generator_for(prover, part)
    _record(search, name, min(_best_bound(generator, until), ceiling))
    if prover is climber and climber.clock.now < until and not is_met(search):
        climber.line_prices[part.lines.places] = generator.centre
        steps.finish_dive(climber, generator, climber.clock.after(seconds))


def _bound_shifts_short(climber: Climber, seconds: float) -> None:
    """Counts lines that share no shift, so that no nurse could meet two; the shortest first."""
    search, until = climber.search, climber.clock.after(seconds)
    prover = climber.under(np.eye(climber.arrays.channels)[HARD])
    gaps = climber.arrays.covers["wanted"] - prover.state.heads
    demand = [(at, c) for at, c in enumerate(search.problem.covers) if c.source.kind == "demand"]
    demand.sort(key=lambda line: (max(gaps[line[0]], 0), line[1].wanted), reverse=True)
    counted, taken = [], set[tuple[int, int]]()
    for at, cover in demand:
        if taken.isdisjoint(shifts := {(cover.day, value) for value in cover.values}):
            counted.append(at)
            taken |= shifts
    if not (gaps[counted] > 0).any():
        return
    if not (part := _whole_ward(prover, np.inf)):
        return
    wanted, rewards = np.zeros_like(part.lines.levels), np.zeros_like(part.lines.rewards)
    wanted[counted], rewards[counted, 0] = climber.arrays.covers["wanted"][counted, None], 1
    part.lines = part.lines._replace(levels=wanted, rewards=rewards, base=float(wanted[:, 0].sum()))
    _record(search, SHIFTS_SHORT, _best_bound(steps.generator_for(prover, part), until))


def _whole_ward(prover: Climber, ceiling: float) -> Part | None:
    part = steps.part_of(prover, prover.everyone, prover.all_days, ceiling)
    if part is None or len(part.nurses) < len(prover.everyone):
        return None
    if prover.arrays.pair_days.sum() > _MOST_PAIR_LINES:
        part.lines = part.lines.first(len(prover.arrays.covers))
    return part


def _best_bound(generator: Generator, until: float) -> float:
    best = -math.inf
    for enough, passes in _TRIES:
        generator.generate(until, enough, passes=passes)
        best = max(best, generator.bound)
        if np.ceil(best - _ROUNDING) >= generator.master.value - _ROUNDING:
            break
    return best


def _record(search: Search, name: str, bound: float) -> None:
    if _ROUNDING < bound < math.inf:
        search.bounds[name] = math.ceil(bound - _ROUNDING)  # the costs are whole numbers
