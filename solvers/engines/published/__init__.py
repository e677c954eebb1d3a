"""What the five published methods share: their limits, their budget, and a first roster."""

from typing import Annotated

from pydantic import Field

Share = Annotated[float, Field(ge=0, le=1)]
