"""The search for the one best roster: build, improve, and start afresh when that goes stale."""

from collections.abc import Iterator
from itertools import count

from solvers.engines.auto import bounds, steps
from solvers.engines.auto.climber import Climber
from solvers.engines.auto.neighbourhoods import Neighbourhoods
from solvers.engines.auto.weightings import own_weighting

# Parts of the whole limit: for the first annealing, the proof, and one build at most.
_OPENING, _PROOF, _LONGEST_BUILD = 0.01, 0.15, 0.3
_LONGEST_OPENING = 0.3  # seconds

# The first build is quick, and each later one has so much longer. With too few, none is tried.
_FIRST_SWEEPS, _GROWTH, _FEWEST_SWEEPS = 200, 1.6, 25

# A roster is stale when it has not improved for so many times as long as it took to build.
_PATIENCE = 1.5

# In this last part of the time, every thread works on the best roster of all.
_CLOSING = 0.2


def ascend(climber: Climber, thread: int) -> Iterator[None]:
    """Yields after each step, and ends when the roster is proved to be the best."""
    clock, neighbourhoods = climber.clock, Neighbourhoods(climber)
    climber.reweigh(own_weighting(climber.search))
    climber.join_the_best()
    heat = climber.scales.warm if climber.search.initial else climber.scales.hot
    steps.anneal(climber, heat, min(_OPENING * clock.limit, _LONGEST_OPENING))
    yield
    for attempt in count():
        effort = _build(climber, _FIRST_SWEEPS * _GROWTH ** min(attempt, 20), attempt + thread)
        yield
        if attempt == thread == 0:
            yield from bounds.prove(climber, _PROOF * clock.limit)
        yield from _improve_until_stale(climber, neighbourhoods, effort)
        if bounds.is_met(climber.search):
            return


def _build(climber: Climber, sweeps: float, boldness: int) -> float:
    """Returns the seconds that a build takes, or would if there were time for one."""
    clock, most = climber.clock, _LONGEST_BUILD * climber.clock.limit
    began = clock.now
    climber.meet_floor()
    if steps.sweeps_in(climber, most) < _FEWEST_SWEEPS:
        return most
    steps.rebuild(climber, sweeps, most, boldness)
    steps.anneal(climber, climber.scales.warm, (clock.now - began) / 10 + 1e-3)
    return clock.now - began


def _improve_until_stale(
    climber: Climber, neighbourhoods: Neighbourhoods, effort: float
) -> Iterator[None]:
    clock = climber.clock
    began = gained = clock.now
    while not bounds.is_met(climber.search):
        if clock.left < max(_CLOSING * clock.limit, 4 * effort):
            climber.meet_floor()
            climber.join_the_best()
        elif clock.now - gained > max(_PATIENCE * effort, (gained - began) / 2):
            return
        if neighbourhoods.improve(effort):
            gained = clock.now
        yield
