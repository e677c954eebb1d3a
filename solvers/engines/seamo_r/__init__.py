"""Landa-Silva and Le's simple evolutionary algorithm with regeneration, and its forerunners."""

from typing import Literal

from pydantic import Field

from solvers.document.fields import Frozen
from solvers.engines.published import Share
from solvers.words import _


class Options(Frozen):
    variant: Literal["seamo-r", "seamo", "seamo2"] = Field(
        "seamo-r", description=_("SEAMO and SEAMO2 mutate each child, and never regenerate.")
    )
    population: int = Field(200, ge=2, le=500, description=_("Rosters in the population."))
    request_probability: Share = Field(
        0.6, description=_("How often the decoder follows a request in place of the genes.")
    )
    target: Share = Field(
        0, description=_("A roster that grants this share of requests beats any that does not.")
    )
    surplus: int = Field(
        1, ge=0, le=100, description=_("Nurses beyond demand that the decoder may give a shift.")
    )
    regeneration_rate: int = Field(
        500, ge=1, le=10**9, description=_("Children in a row that fail before a regeneration.")
    )
    regeneration_probability: Share = Field(
        0.75, description=_("The chance that a regeneration replaces a dominated roster.")
    )
