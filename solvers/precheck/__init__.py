"""Says before a search what cannot work. Plain Python, and quick enough for a web request."""

from solvers.precheck.concern import Concern
from solvers.precheck.conflicts import conflicts
from solvers.precheck.firm import firm_part
from solvers.precheck.supply import hours_short, too_few_free
from solvers.problem import Problem

__all__ = ["Concern", "firm_part", "precheck"]


def precheck(problem: Problem) -> list[Concern]:
    """None of these stops a search: cover gives way, and so does the least of a conflict."""
    return [*conflicts(problem), *hours_short(problem), *too_few_free(problem)]
