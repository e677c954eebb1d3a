"""Li, Aickelin and Burke's component-based heuristic with evolutionary eliminations."""

from typing import Self

from pydantic import Field, model_validator

from solvers.document.fields import Frozen
from solvers.engines.patterns import PatternLimit, Penalty, PreferenceWeight
from solvers.engines.published import Share
from solvers.words import _


class Options(Frozen):
    iterations: int = Field(50_000, ge=1, le=10**9, description=_("Iterations for a week."))
    eliminate_unfit: bool = Field(
        True, description=_("The first elimination, of patterns below a random threshold.")
    )
    random_elimination: Share = Field(
        0.05, description=_("The second: the chance that a surviving pattern goes too.")
    )
    cover_rule: Share = Field(0.8, description=_("How often the Cover rule rebuilds."))
    random_rule: Share = Field(
        0.02, description=_("How often a random pattern does. The Combined rule does the rest.")
    )
    preference_share: Share = Field(
        0.5, description=_("The part of a pattern's fitness that is its cost, and not its cover.")
    )
    random_order: bool = Field(
        False, description=_("Take nurses and their patterns in a random order, not as listed.")
    )
    return_after: int = Field(
        0,
        ge=0,
        le=10**9,
        description=_("Go back to the best week after so many worse ones in a row. 0 is never."),
    )
    preference_weight: PreferenceWeight = 1
    penalty: Penalty = 200
    patterns: PatternLimit = 200

    @model_validator(mode="after")
    def _has_rates_that_add_up(self) -> Self:
        if self.cover_rule + self.random_rule > 1:
            raise ValueError("cover_rule and random_rule add up to more than 1")
        return self
