"""Rostering as a choice of one pattern for each nurse, against graded cover.

The indirect GA and CHEE choose among weekly patterns, and the squeaky wheel among whole rows.
"""

from typing import Annotated

from pydantic import Field

from solvers.words import _

PatternLimit = Annotated[
    int, Field(ge=2, le=1000, description=_("The most patterns that a nurse has in a week."))
]
PreferenceWeight = Annotated[
    float, Field(ge=0, le=1000, description=_("What a pattern's cost counts for in its score."))
]
Penalty = Annotated[
    float, Field(gt=0, le=1e6, description=_("What an uncovered shift adds to the fitness."))
]
