"""When a search stops, and what it returns."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

from solvers.checker import Score, check
from solvers.errors import InputError
from solvers.kernels.layout import Grid
from solvers.problem import TOTAL, Problem


@dataclass(frozen=True)
class Stop:
    """A search ends at the first of its limits, or when `cancelled` says so.

    `iterations` is for each thread, in the engine's own unit. With no limit on time and one
    thread, a seed repeats its result. `cancelled` is called on the thread that called `solve`.
    """

    seconds: float | None = None
    iterations: int | None = None
    cancelled: Callable[[], bool] | None = None

    def __post_init__(self) -> None:
        if self.seconds is None and self.iterations is None:
            raise InputError("stop", "give a number of seconds or of iterations")
        for name, limit in (("seconds", self.seconds), ("iterations", self.iterations)):
            if limit is not None and not 0 < limit < float("inf"):
                raise InputError(name, "should be above 0")


class Candidate:
    """A roster from a search. It is scored when first asked, since most are soon beaten."""

    def __init__(self, problem: Problem, grid: Grid) -> None:
        self._problem, self._grid = problem, grid

    @cached_property
    def key(self) -> str:
        """Equal for two candidates of a problem only if their cells are."""
        return hashlib.blake2b(self._grid.tobytes(), digest_size=16).hexdigest()

    @cached_property
    def roster(self) -> dict[str, list[str | None]]:
        return self._problem.decode(self._grid.tolist())

    @cached_property
    def score(self) -> Score:
        return check(self._problem, self.roster)


@dataclass(frozen=True)
class Result:
    candidates: tuple[Candidate, ...]  # lowest penalty first
    bounds: Mapping[str, float]  # proved lower bounds: on `total`, an objective, `shifts_short`
    seconds: float
    spent: float  # the part of its limit that the search has used, from 0 to 1

    @property
    def bound(self) -> float | None:
        """No roster that keeps the hard rules has a lower penalty."""
        return self.bounds.get(TOTAL)
