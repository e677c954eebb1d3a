"""Burke, Li and Qu's Pareto-based annealing, from a roster that the squeaky wheel has covered."""

from typing import Literal

from pydantic import Field

from solvers.document.fields import Frozen
from solvers.engines.published import Share
from solvers.words import _


class Options(Frozen):
    acceptance: Literal["weighted-sum", "domination"] = Field(
        "weighted-sum",
        description=_("Judge a move by the penalty, or by how many kept rosters dominate it."),
    )
    patterns: int = Field(1000, ge=1, le=5000, description=_("Legal rows made for each nurse."))
    wheel_mutation: Share = Field(
        0.05, description=_("The chance that the squeaky wheel discards a fit row.")
    )
    wheel_patience: int = Field(
        200, ge=1, le=10**6, description=_("Turns without progress that stop the squeaky wheel.")
    )
    iterations: int = Field(
        1_000_000, ge=1, le=10**12, description=_("Feasible moves in one run of annealing.")
    )
    temperature: float = Field(100, gt=0, le=1e6, description=_("Where each run starts."))
    return_rate: Share = Field(
        0.02, description=_("The chance, at a step of cooling, of going back to a kept roster.")
    )
