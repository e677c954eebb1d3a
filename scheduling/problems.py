"""Keeps the last few lowered wards: a page that is polled or typed in asks again and again."""

import json
from collections.abc import Sequence
from functools import lru_cache

from scheduling.models import Run
from solvers import Problem, WardDocument, lower

KEPT = 4  # in each process; a large ward's problem takes tens of megabytes


def problem_of(document: WardDocument, objectives: Sequence[str] = ()) -> Problem:
    return _lowered(document.model_dump_json(exclude_defaults=True), tuple(objectives))


def run_problem(run: Run) -> Problem:
    """The ward as the run searched it."""
    return _lowered(json.dumps(run.snapshot), tuple(run.objectives))


@lru_cache(KEPT)
def _lowered(document: str, objectives: tuple[str, ...]) -> Problem:
    """The key is the whole document, so what is kept can never be out of date."""
    return lower(WardDocument.parse(json.loads(document)), objectives)
