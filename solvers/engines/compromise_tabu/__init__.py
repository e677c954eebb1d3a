"""Burke, De Causmaecker, Petrovic and Vanden Berghe's compromise programming by tabu search."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from solvers.document.fields import Frozen, Name
from solvers.words import _


class Options(Frozen):
    p: Annotated[Literal["1", "2", "infinity"], BeforeValidator(str)] = Field(
        "2", description=_("The higher it is, the less one kept rule makes up for a broken one.")
    )
    weights: Literal["ward", "equal"] = Field(
        "ward", description=_("Weigh the rules as the ward does, or all alike.")
    )
    raised_rule: Name = Field("", description=_("The id or kind of a rule to give more weight."))
    raised_by: float = Field(
        10, gt=0, le=1000, description=_("What that rule's weight is multiplied by.")
    )
    tenure: int = Field(
        10, ge=1, le=1000, description=_("The fewest steps before a cell may change back.")
    )
    patience: int = Field(
        50, ge=1, le=10**6, description=_("Steps without progress before the two added steps.")
    )
