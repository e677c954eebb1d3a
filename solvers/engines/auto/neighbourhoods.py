"""Large neighbourhoods: free a part of the roster and solve it again.

Which way pays depends on the ward, so each gets time in step with what it has lately gained, and
each finds the size of part that it can just finish.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solvers.engines.auto import steps
from solvers.engines.auto.climber import Climber
from solvers.engines.auto.fortnights import FORTNIGHT
from solvers.engines.auto.part import Part
from solvers.kernels.layout import Ints

_SHORTEST_STEP, _LONGEST_STEP = 0.05, 0.5  # seconds
_FEWEST_NURSES, _FEWEST_DAYS, _MOST_DAYS = 3, 7, 112
_SWEEPS = 120

# In a long period, the chance that a window is cut in two, so that hours can move between them.
_TWO_WINDOWS = 0.6

# What is left of a way's record after each of its turns, and the share that even the worst gets.
_MEMORY, _LEAST_SHARE = 0.85, 0.15

_RESIZING = {steps.Outcome.TOO_SLOW: 0.8, steps.Outcome.NO_BETTER: 1.08, steps.Outcome.FINISHED: 1}


@dataclass
class _Way:
    step: Callable[["_Way", float], None]
    is_window: bool = False
    cells: float = 200  # nurses times days, in the parts that it frees
    gained: float = 0
    lately: float = 1e-6  # the time in which it gained that
    debt: float = 0  # the time that it has had, over its share


class Neighbourhoods:
    def __init__(self, climber: Climber) -> None:
        self.climber, self.draws = climber, climber.draws
        self.shape = climber.best.shape
        self._ways = [_Way(self._anneal)]
        for is_window in (False, True) if self.shape[1] > 2 * _FEWEST_DAYS else (False,):
            self._ways += [_Way(self._dive, is_window), _Way(self._negotiate, is_window, 600)]

    def improve(self, seconds: float) -> bool:
        """Take one step of about so long, and say whether it gained anything."""
        climber, way = self.climber, min(self._ways, key=lambda way: way.debt)
        began, before = climber.clock.now, climber.value
        way.step(way, float(np.clip(seconds / 2, _SHORTEST_STEP, _LONGEST_STEP)))
        climber.clock.tick(1_000)
        spent, gain = climber.clock.now - began, before - climber.value
        way.gained, way.lately = _MEMORY * way.gained + gain, _MEMORY * way.lately + spent
        best_rate = max(way.gained / way.lately for way in self._ways)
        way.debt += spent / (
            _LEAST_SHARE + (way.gained / way.lately / best_rate if best_rate else 0)
        )
        return gain > 1e-6

    def _anneal(self, _way: _Way, seconds: float) -> None:
        steps.anneal(self.climber, self.climber.scales.between(self.draws.random() ** 2), seconds)

    def _dive(self, way: _Way, seconds: float) -> None:
        if part := self._part(way):
            outcome = steps.dive(self.climber, part, seconds)
            self._resize(way, _RESIZING[outcome])

    def _negotiate(self, way: _Way, seconds: float) -> None:
        climber, began = self.climber, self.climber.clock.now
        if part := self._part(way):
            length, boldness = steps.Length(_SWEEPS, 3 * seconds), int(self.draws.integers(4))
            climber.consider(steps.negotiate(climber, part, boldness, length))
            self._resize(way, 1.2 if climber.clock.now - began < seconds else 0.85)

    def _resize(self, way: _Way, factor: float) -> None:
        smallest = _FEWEST_NURSES * _FEWEST_DAYS
        way.cells = max(min(way.cells * factor, self.shape[0] * self.shape[1]), smallest)

    def _part(self, way: _Way) -> Part | None:
        nurses, days = self.shape
        length = longest = min(days, _MOST_DAYS)
        if way.is_window:
            shortest = max(_FEWEST_DAYS, min(way.cells / nurses, longest / 2))
            length = int(
                shortest * (max(longest * 0.6, shortest) / shortest) ** self.draws.random()
            )
        if way.is_window and days > 4 * FORTNIGHT and self.draws.random() < _TWO_WINDOWS:
            half = max(length // 2, FORTNIGHT)
            free = np.union1d(self._window(half), self._window(half))
        else:
            free = self._window(length)
        count = min(max(round(way.cells / len(free)), _FEWEST_NURSES), nurses)
        return steps.part_of(self.climber, self.draws.permutation(nurses)[:count], free)

    def _window(self, length: int) -> Ints:
        """Windows overhang the ends, so that the first and last days are freed as often as any."""
        last = self.shape[1] - length
        first = np.clip(self.draws.integers(-length // 3, last + length // 3 + 1), 0, last)
        return np.arange(first, first + length)
