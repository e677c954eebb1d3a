"""Aickelin and Dowsland's indirect genetic algorithm. The defaults are their best setting."""

from typing import Literal

from pydantic import Field

from solvers.document.fields import Frozen
from solvers.engines.patterns import PatternLimit, Penalty, PreferenceWeight
from solvers.engines.published import Share
from solvers.words import _

Order = Literal["lexico", "random", "biased", "random-cost", "cheapest"]
Crossover = Literal["order", "c1", "pmx", "uniform", "pux"]


class Options(Frozen):
    decoder: Literal["cover", "contribution", "combined"] = Field(
        "combined", description=_("How each nurse in turn is given a pattern.")
    )
    order: Order = Field(
        "biased", description=_("The order of a nurse's patterns. In a tie, the first is taken.")
    )
    crossover: Crossover = Field("pux", description=_("How two orders of nurses are combined."))
    pux_share: Share = Field(0.66, description=_("The share of nurses that PUX leaves in place."))
    population: int = Field(100, ge=2, le=500, description=_("Orders in a generation."))
    elite: float = Field(0.1, ge=0, le=0.5, description=_("The share that lives on unchanged."))
    mutation: Share = Field(0.015, description=_("The chance that a nurse is swapped."))
    patience: int = Field(
        30, ge=1, le=100_000, description=_("Generations without progress that end a week.")
    )
    simple_bound: bool = Field(
        True, description=_("Skip patterns that cost more than the best covered week.")
    )
    hill_climb: bool = Field(
        False, description=_("Improve the best week at the end, two nurses at a time.")
    )
    preference_weight: PreferenceWeight = 0.5
    penalty: Penalty = 20
    patterns: PatternLimit = 200
