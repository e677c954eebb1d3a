"""Weightings of the objectives.

A weighting is what each objective costs on top of its part in the penalty. Nothing is ever
weighted down, so a rule that is hard in all but name stays so.
"""

from typing import NamedTuple

import numpy as np

from solvers.kernels.front import OBJECTIVES, PENALTY
from solvers.kernels.layout import REFUSED, Floats
from solvers.primitives import HEAVY
from solvers.search import Search

# Costs that are in no objective only break ties.
_OVER_THE_UNLISTED = 15

# A point of imbalance that no rule prices, against the heaviest rule that may be traded.
_UNPRICED = 0.3

# Pressures for a negotiation, as powers between the lightest weight and the heaviest.
_BOLDNESS = (0.5, 0.3, 0.7, 0.1)


class Scales(NamedTuple):
    """The sizes of a ward's costs under a weighting. Temperatures and pressures follow them."""

    lightest: float
    heaviest: float

    @classmethod
    def of(cls, search: Search, weights: Floats) -> "Scales":
        factors = weights[REFUSED + 1 :] if len(weights) > REFUSED + 1 else np.ones(1)
        lightest = search.problem.weights[0] * float(np.exp(np.log(factors).mean()))
        return cls(lightest, max(heaviest_light(search) * float(factors.min()), lightest))

    @property
    def cold(self) -> float:
        """A temperature at which annealing hardly ever takes a step up."""
        return 0.15 * self.lightest

    @property
    def warm(self) -> float:
        """One at which a good roster shifts about, and stays good."""
        return 0.5 * self.lightest

    @property
    def hot(self) -> float:
        """One at which most of it melts."""
        return 0.2 * self.heaviest + self.lightest

    @property
    def molten(self) -> float:
        """One at which even the heaviest rule that may be traded gives way."""
        return 0.5 * self.heaviest + self.lightest

    def between(self, part: float) -> float:
        """A temperature from warm, at 0, to hot."""
        return float(self.warm * (self.hot / self.warm) ** part)

    def pressure(self, boldness: int) -> float:
        power = _BOLDNESS[boldness % len(_BOLDNESS)]
        return float(self.lightest * max(self.heaviest / self.lightest, 10) ** power)


def heaviest_light(search: Search) -> int:
    """The heaviest weight of a rule that may be traded."""
    return max(
        (w for w in search.problem.weights if w < HEAVY / 2), default=search.problem.weights[0]
    )


def own_weighting(search: Search) -> Floats:
    """The ward's own weights, as far as the objectives allow."""
    penalty, objectives = search.archive.projection[PENALTY], search.archive.projection[OBJECTIVES:]
    extra = _OVER_THE_UNLISTED if (penalty > objectives.sum(axis=0)).any() else 0
    is_priced = objectives @ penalty > 0
    return np.where(is_priced, extra, np.ceil((1 + extra) * _UNPRICED * heaviest_light(search)))


def another_weighting(search: Search, draws: np.random.Generator, turn: int) -> Floats:
    """First each objective by itself, then mixtures that are even over the front's own ranges."""
    own, points = own_weighting(search), np.array([e.point for e in search.archive.entries])
    is_priced = search.archive.projection[OBJECTIVES:] @ search.archive.projection[PENALTY] > 0
    weights = own + is_priced
    most = 2 * heaviest_light(search) / search.problem.weights[0] + 2
    if turn < len(own):
        factors = np.where(np.arange(len(own)) == turn, most**0.5, 1)
    elif draws.random() < 0.3:
        factors = most ** (draws.random(len(own)) ** 2)
    else:
        ranges = np.ptp(points[:, OBJECTIVES:], axis=0) + search.problem.weights[0]
        factors = draws.dirichlet(np.ones(len(own))) / (ranges * weights)
    factors = np.minimum(factors / factors.min(), most)
    # Quarters are exact in binary, so that equal costs stay equal and graphs stay small.
    return np.asarray(np.round(4 * weights * factors) / 4 - is_priced)
