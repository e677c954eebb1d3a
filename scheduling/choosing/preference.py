"""What a manager cares about, and the order in which that puts the candidates."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from scheduling.choosing.entries import Entry
from scheduling.choosing.measures import Measure
from scheduling.choosing.summary import CHANGES, Summary
from solvers.pareto import normalised

MOST_IMPORTANT, USUAL_IMPORTANCE = 5, 3


class Method(StrEnum):
    WEIGHTS = "weights"  # the ward's own: the lowest penalty
    ORDER = "order"  # the first measure decides, and each later one breaks ties
    IMPORTANCE = "importance"  # the weighted Lp distance from the ideal


@dataclass(frozen=True)
class Preference:
    method: Method = Method.WEIGHTS
    order: Sequence[str] = ()
    importance: Mapping[str, float] = field(default_factory=dict)
    p: float = 2
    limits: Mapping[str, float] = field(default_factory=dict)  # the worst value that will do
    no_night_short: bool = False

    def allows(self, entry: Entry, measures: Sequence[Measure]) -> bool:
        def within(measure: Measure) -> bool:
            value, limit = measure.value(entry.summary), self.limits[measure.key]
            return value >= limit if measure.is_share else value <= limit

        if self.no_night_short and entry.summary["nights_short"]:
            return False
        return all(within(measure) for measure in measures if measure.key in self.limits)

    def ordered(self, measures: Sequence[Measure]) -> list[Measure]:
        """Any that she has not ranked come last."""
        place = {key: n for n, key in enumerate(self.order)}
        return sorted(measures, key=lambda measure: place.get(measure.key, len(place)))

    def rank(
        self, entries: Sequence[Entry], measures: Sequence[Measure], origin: Summary | None = None
    ) -> list[Entry]:
        """Those within her limits, best first.

        Whoever searched on from an `origin` liked its balance, so by the ward's weights the best
        is the one that gives up least of what the origin had.
        """
        if not entries:
            return []
        keys: list[tuple[float, ...]]
        if self.method == Method.ORDER:
            ordered = self.ordered(measures)
            keys = [tuple(m.count(entry.summary) for m in ordered) for entry in entries]
        elif self.method == Method.IMPORTANCE:
            weights = [self.importance.get(m.key, USUAL_IMPORTANCE) for m in measures]
            keys = [(d,) for d in distances(positions(entries, measures), weights, self.p)]
        else:
            keys = [(given_up(entry.summary, origin) if origin else 0,) for entry in entries]
        ranked = sorted(
            zip(entries, keys, strict=True),
            key=lambda pair: (len(pair[0].hard), pair[1], pair[0].penalty, pair[0].id),
        )
        return [entry for entry, _key in ranked if self.allows(entry, measures)]


def positions(entries: Sequence[Entry], measures: Sequence[Measure]) -> NDArray[np.float64]:
    """Entries by measures: 0 is the best that any of them does, and 1 the worst."""
    return normalised([[m.count(entry.summary) for m in measures] or [0] for entry in entries])


def distances(points: NDArray[np.float64], weights: Sequence[float], p: float) -> list[float]:
    """From the ideal, rounded so that a tie is left for the penalty to break."""
    return list(np.linalg.norm(points * (weights or 1), p, axis=1).round(9))


def given_up(mine: Summary, other: Summary) -> float:
    """The weighted cost of the parts in which one roster is worse. Gains do not make up for it."""
    costs = mine["costs"].items()
    return sum(
        max(cost - other["costs"].get(part, 0), 0) for part, cost in costs if part != CHANGES
    )
