"""Two ways to start afresh: negotiate a roster, or melt the one in hand and let it set again.

Negotiation is far better on most wards. But where exact cover meets many rules and pairs it may
never settle, and one long annealing does better.
"""

from collections.abc import Callable

from solvers.engines.auto import steps
from solvers.engines.auto.climber import Climber

# Parts of the whole limit: for one negotiation at most, and for one melt.
LONGEST_BUILD, _MELT = 0.3, 0.2

# The first negotiation is quick, and each later one so much longer. With too few, none is tried.
_FIRST_SWEEPS, _GROWTH, _FEWEST_SWEEPS = 200, 1.6, 25

# A melt ends cold, so it deserves less improving than a negotiation of the same length.
_EFFORT_OF_A_MELT = 0.2


class Builders:
    """Takes the way whose last roster came to less. One that has not been tried comes first."""

    def __init__(self, climber: Climber, thread: int) -> None:
        """`climber` has the roster of the short annealing that opens the search."""
        self._climber, self._thread, self._opening = climber, thread, climber.value
        self._negotiations = 0
        self._came_to: dict[Callable[[], float], float] = {self._negotiate: -1}
        self._last: Callable[[], float] | None = None

    def can_build(self) -> bool:
        longest = LONGEST_BUILD * self._climber.clock.limit
        return steps.sweeps_in(self._climber, longest) >= _FEWEST_SWEEPS

    def build(self) -> float:
        """Returns the effort that it took, in seconds."""
        if self._last:
            self._came_to[self._last] = self._climber.value
        self._climber.meet_floor()
        self._last = min(self._came_to, key=self._came_to.__getitem__)
        return self._last()

    def _negotiate(self) -> float:
        climber, clock, began = self._climber, self._climber.clock, self._climber.clock.now
        sweeps = _FIRST_SWEEPS * _GROWTH ** min(self._negotiations, 20)
        length = steps.Length(sweeps, LONGEST_BUILD * clock.limit)
        steps.rebuild(climber, length, boldness=self._negotiations + self._thread)
        self._negotiations += 1
        if climber.value > self._opening:
            self._came_to.setdefault(self._melt, -1)
        steps.anneal(climber, climber.scales.warm, (clock.now - began) / 10 + 1e-3)
        return clock.now - began

    def _melt(self) -> float:
        climber, clock = self._climber, self._climber.clock
        seconds = min(_MELT * clock.limit, clock.left)
        steps.melt(climber, seconds)
        return _EFFORT_OF_A_MELT * seconds
