"""The search for the one best roster: build, improve, and start afresh when that goes stale."""

from collections.abc import Iterator
from itertools import count

from solvers.engines.auto import bounds, steps
from solvers.engines.auto.builders import LONGEST_BUILD, Builders
from solvers.engines.auto.climber import Climber
from solvers.engines.auto.fortnights import FORTNIGHT, build_by_fortnights
from solvers.engines.auto.neighbourhoods import Neighbourhoods
from solvers.engines.auto.weightings import own_weighting

# Parts of the whole limit: for the first annealing, more of it in a long period, and the proof.
_OPENING, _SCATTERING, _PROOF = 0.01, 0.05, 0.15
_LONGEST_OPENING = 0.3  # seconds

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
    builders = Builders(climber, thread)
    for attempt in count():
        effort = LONGEST_BUILD * clock.limit
        if builders.can_build():
            effort = builders.build()
        elif not attempt and len(climber.all_days) > 2 * FORTNIGHT:
            # First rows are all alike, and annealing is the quickest to set them apart.
            steps.anneal(climber, climber.scales.hot, _SCATTERING * clock.limit)
            climber.join_the_best()
            yield from build_by_fortnights(climber, thread)
        yield
        if attempt == thread == 0:
            yield from bounds.prove(climber, _PROOF * clock.limit)
        yield from _improve_until_stale(climber, neighbourhoods, effort)
        if bounds.is_met(climber.search):
            return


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
