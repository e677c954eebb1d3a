"""Keeps the wards that were lowered lately: a page that is polled or typed in asks again and again.

Each key is a digest of a whole document, so nothing that is kept can be stale, or another ward's.
"""

import hashlib
import json
from collections.abc import Sequence
from threading import Lock

from cachetools import LRUCache, cached

from scheduling.models import Run
from solvers import Problem, WardDocument, lower, precheck
from solvers.precheck import Concern, firm_part

KEPT_CELLS = 50_000  # in each process: 60 problems of 30 nurses by 28 days, of about 2 MB each
KEPT_FINDINGS = 200


def _digest(text: str, objectives: Sequence[str] = ()) -> tuple[bytes | str, ...]:
    return hashlib.sha256(text.encode()).digest(), *objectives


def _document_key(document: WardDocument, objectives: Sequence[str] = ()) -> object:
    return _digest(document.model_dump_json(exclude_defaults=True), objectives)


def _run_key(run: Run) -> object:
    return _digest(json.dumps(run.snapshot), run.objectives)


def _room_for(problem: Problem) -> int:
    """A tiny ward takes more than its cells suggest, and a huge one is still kept."""
    cells = len(problem.rows) * problem.ward.days
    return min(max(cells, KEPT_CELLS // 100), KEPT_CELLS // 4)


_problems: LRUCache[object, Problem] = LRUCache(KEPT_CELLS, _room_for)
_lock = Lock()


@cached(_problems, _document_key, _lock)
def problem_of(document: WardDocument, objectives: Sequence[str] = ()) -> Problem:
    return lower(document, objectives)


@cached(_problems, _run_key, _lock)
def run_problem(run: Run) -> Problem:
    """The ward as the run searched it."""
    return lower(WardDocument.parse(run.snapshot), run.objectives)


def concerns_of(document: WardDocument) -> Sequence[Concern]:
    """The pre-search check. It follows every save, and most saves cannot change what it finds."""
    return _concerns(firm_part(document))


@cached(LRUCache(KEPT_FINDINGS), _document_key, _lock)
def _concerns(document: WardDocument) -> Sequence[Concern]:
    return tuple(precheck(lower(document)))
