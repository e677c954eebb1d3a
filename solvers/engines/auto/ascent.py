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

_WINDOW = 28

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
        effort = _LONGEST_BUILD * clock.limit
        if steps.sweeps_in(climber, effort) >= _FEWEST_SWEEPS:
            effort = _build(climber, _FIRST_SWEEPS * _GROWTH ** min(attempt, 20), attempt + thread)
        elif not attempt:
            yield from _build_by_windows(climber, thread)
        yield
        if attempt == thread == 0:
            yield from bounds.prove(climber, _PROOF * clock.limit)
        yield from _improve_until_stale(climber, neighbourhoods, effort)
        if bounds.is_met(climber.search):
            return


def _build(climber: Climber, sweeps: float, boldness: int) -> float:
    """Returns the seconds that it took."""
    clock, began = climber.clock, climber.clock.now
    climber.meet_floor()
    steps.rebuild(climber, steps.Length(sweeps, _LONGEST_BUILD * clock.limit), boldness)
    steps.anneal(climber, climber.scales.warm, (clock.now - began) / 10 + 1e-3)
    return clock.now - began


def _build_by_windows(climber: Climber, thread: int) -> Iterator[None]:
    """For a period too long to build whole. The threads take alternate windows."""
    clock, days = climber.clock, climber.all_days
    windows = [days[first : first + _WINDOW] for first in days[::_WINDOW]]
    if len(windows) > 1:
        # First rows are all alike. Annealing spreads each nurse's hours and weekends over the year.
        steps.anneal(climber, climber.scales.hot, _PROOF * clock.limit)
        climber.join_the_best()
        mine = windows[thread :: climber.search.threads]
        for window in mine:
            seconds = clock.limit * (1 - _LONGEST_BUILD - _PROOF) / len(mine)
            if part := steps.part_of(climber, climber.everyone, window):
                climber.consider(
                    steps.negotiate(climber, part, 0, steps.Length(_FIRST_SWEEPS, seconds))
                )
                climber.join_the_best()
            yield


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
