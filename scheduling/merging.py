"""Merges what a search finds into its run's one archive, while the search goes on."""

import math
import time
from collections.abc import Sequence

import solvers
from scheduling import searches
from scheduling.choosing.summary import summarise
from scheduling.models import Candidate, Run
from solvers import pareto
from solvers.archive import Archive

MOST_CANDIDATES = 400
# The checker holds the interpreter, which the engine needs between its kernels. So it gets a short
# turn, and then a pause that is several times as long. What is left is checked at the end.
TURN_SECONDS = 0.1
LEAST_PAUSE_SECONDS = 0.5
PAUSES_PER_TURN = 9


class Merger:
    def __init__(self, run_id: int, problem: solvers.Problem) -> None:
        self._run_id, self._problem = run_id, problem
        self._rules = Archive(problem)  # for its sense of which rosters are worth keeping
        self._offered: set[str] = set()
        self._bounds: dict[str, float] = {}
        self._first_seen: dict[str, float] = {}
        self._next_turn = 0.0

    def save_some(self, result: solvers.Result) -> None:
        """Save the best roster and then those that have lasted longest, if a turn is due."""
        began = time.monotonic()
        self._first_seen = {c.key: self._first_seen.get(c.key, began) for c in result.candidates}
        if began < self._next_turn or not result.candidates:
            return
        best, *others = result.candidates
        others.sort(key=lambda found: (self._first_seen[found.key], found.key))
        try:
            self._save([best, *others], result, began + TURN_SECONDS)
        finally:
            turn = min(time.monotonic() - began, 5 * TURN_SECONDS)  # the rest was waiting
            self._next_turn = time.monotonic() + max(PAUSES_PER_TURN * turn, LEAST_PAUSE_SECONDS)

    def save_all(self, result: solvers.Result) -> None:
        self._save(result.candidates, result, math.inf)

    def _save(
        self, found: Sequence[solvers.Candidate], result: solvers.Result, deadline: float
    ) -> None:
        new: dict[str, Candidate] = {}
        for candidate in found:
            if candidate.key not in self._offered and (not new or time.monotonic() < deadline):
                new[candidate.key] = self._row(candidate)
        if not new and result.bounds == self._bounds:
            return
        with searches.locked(self._run_id) as run:
            if run:
                self._merge(run, list(new.values()), result)
        self._offered.update(new)
        self._bounds = dict(result.bounds)

    def _row(self, candidate: solvers.Candidate) -> Candidate:
        score = candidate.score
        return Candidate(
            run_id=self._run_id,
            cells=candidate.roster,
            penalty=score.penalty,
            hard=score.hard,
            objectives=score.objectives,
            figures=summarise(self._problem, candidate.roster, score),
            refusals=sum(violation.source.request is not None for violation in score.violations),
        )

    def _merge(self, run: Run, new: list[Candidate], result: solvers.Result) -> None:
        stored = list(run.candidates.filter(superseded=False).defer("cells", "figures"))
        kept = self._front([*stored, *new], run.objectives)
        staying = {candidate.pk for candidate in kept}
        beaten = [candidate.pk for candidate in stored if candidate.pk not in staying]
        Candidate.objects.filter(pk__in=beaten).update(superseded=True)
        added = Candidate.objects.bulk_create(c for c in kept if c.pk is None)
        for name, bound in result.bounds.items():  # each search's is valid, so the highest is
            if math.isfinite(bound):
                run.bounds[name] = max(float(bound), run.bounds.get(name, -math.inf))
        run.revision += bool(added or beaten)
        run.save(update_fields=["bounds", "revision"])

    def _front(self, candidates: list[Candidate], objectives: list[str]) -> list[Candidate]:
        """The engines' own order: hard rules and the floor on requests first, then dominance."""
        if not candidates:
            return []

        def rank(candidate: Candidate) -> tuple[int, float]:
            return len(candidate.hard), max(candidate.refusals - self._rules.most_refused, 0)

        # The sort is stable, so of two with equal figures the stored one stays.
        candidates.sort(key=lambda candidate: (rank(candidate), round(candidate.penalty, 6)))
        best = candidates[0]
        farthest = best.penalty + self._rules.reach(best.penalty)
        near = [c for c in candidates if rank(c) == rank(best) and c.penalty <= farthest]
        points = [[round(c.objectives[name], 6) for name in objectives] for c in near]
        front = pareto.non_dominated(points)
        spread = pareto.thin([points[at] for at in front], MOST_CANDIDATES)
        return [near[at] for at in front[spread]]
