"""One thing that cannot work."""

from typing import Literal, NamedTuple

from solvers.primitives import Source


class Concern(NamedTuple):
    kind: Literal["conflict", "hours", "cover"]
    sentence: str
    nurse: str | None = None
    days: tuple[int, ...] = ()
    sources: tuple[Source, ...] = ()  # for a conflict: the rules, requests and leave in it
