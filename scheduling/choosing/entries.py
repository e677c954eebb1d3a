"""A run's candidates without their cells, which are large and seldom needed."""

from collections.abc import Iterable
from typing import NamedTuple

from django.db.models import QuerySet

from scheduling.choosing.summary import Summary, summarise
from scheduling.models import Candidate, Run
from scheduling.problems import run_problem
from solvers import check
from solvers.document.fields import Roster


class Entry(NamedTuple):
    id: int
    penalty: float
    hard: list[str]
    objectives: dict[str, float]
    summary: Summary


def entries_of(run: Run, candidates: QuerySet[Candidate]) -> list[Entry]:
    """A worker stores each summary with its candidate. Any that is missing is made here, once."""
    rows = candidates.values_list("pk", "penalty", "hard", "objectives", "figures")
    entries = [Entry(*row) for row in rows]
    missing = cells_of(entry.id for entry in entries if not entry.summary)
    if not missing:
        return entries
    problem = run_problem(run)
    made = {pk: summarise(problem, cells, check(problem, cells)) for pk, cells in missing.items()}
    Candidate.objects.bulk_update([Candidate(pk=pk, figures=made[pk]) for pk in made], ["figures"])
    return [entry._replace(summary=entry.summary or made[entry.id]) for entry in entries]


def cells_of(ids: Iterable[int]) -> dict[int, Roster]:
    return dict(Candidate.objects.filter(pk__in=list(ids)).values_list("pk", "cells"))
