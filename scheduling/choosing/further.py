"""Searches that begin from a candidate: "More like this" and "Why not?".

Both search the ward as it stands now, with `changes` from the candidate as one more objective.
"""

import datetime as dt
from dataclasses import replace
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from scheduling import runs
from scheduling.choosing.comparison import Side, Stake, differing_cells, stakes
from scheduling.choosing.entries import Entry, cells_of, entries_of
from scheduling.choosing.measures import Trade, measures_of, trade
from scheduling.choosing.preference import given_up
from scheduling.choosing.summary import CHANGES, summarise
from scheduling.documents import period_document
from scheduling.models import Candidate, Run
from scheduling.models.runs import Purpose
from scheduling.problems import problem_of, run_problem
from scheduling.rechecking import fit
from solvers import InputError, Problem, WardDocument, check, words
from solvers.checker import worsened
from solvers.document.requests import Request
from solvers.lowering.cells import describe
from solvers.precheck.conflicts import conflicts
from solvers.problem import TOTAL
from wards.models import User


class ForbiddenError(ValidationError):
    """No roster can grant the request, because of these hard rules."""

    def __init__(self, question: str, rules: list[str]) -> None:
        text = _("No roster can grant it and keep %s.") % words.both(f"“{r}”" for r in rules)
        super().__init__(text, code="forbidden")
        self.question, self.rules = question, rules


class Offer(NamedTuple):
    """A roster that grants the request, and what else it changes."""

    entry: Entry
    cells_changed: int
    trade: Trade
    stakes: list[Stake]
    others_refused: list[str]
    newly_broken: list[str]
    is_granted: bool


def more_like_this(candidate: Candidate, user: User | None = None, key: str = "") -> Run:
    document = _around(candidate)
    objectives = _still_known(document, [*candidate.run.objectives, CHANGES])
    return _start(candidate, user, Purpose.MORE_LIKE_THIS, document, objectives, key)


def why_not(
    candidate: Candidate, nurse: str, date: dt.date, user: User | None = None, key: str = ""
) -> Run:
    """Search briefly with her refused request for that date as a must.

    Raises ForbiddenError if her hard rules leave no way to grant it.
    """
    document = _around(candidate)
    granted = _with_must(document, _refused_wish(problem_of(document), nurse, date), date)
    _refuse_if_forbidden(problem_of(granted), nurse, date)
    context = {"nurse": nurse, "date": date.isoformat()}
    return _start(candidate, user, Purpose.WHY_NOT, granted, [TOTAL, CHANGES], key, **context)


def question(run: Run) -> str:
    """What a "Why not?" run is about. Her name comes from the snapshot, and is not kept twice."""
    date = dt.date.fromisoformat(run.context["date"])
    return _question(run_problem(run), run.context["nurse"], date)


def offer(run: Run) -> Offer | None:
    """The answer to "Why not?": the roster that gives up least, with few changes."""
    if not (entries := entries_of(run, runs.archive(run))):
        return None
    problem = run_problem(run)
    before = Side.of(problem, problem.ward.baseline or {})
    upset = min(problem.weights, default=1)  # a changed cell is as bad as the lightest rule

    def price(entry: Entry) -> tuple[int, float, float]:
        changes = entry.summary["counts"].get(CHANGES, 0)
        cost = given_up(entry.summary, before.summary) + upset * changes
        return len(entry.hard), cost, entry.penalty

    best = min(entries, key=price)
    after = Side.of(problem, cells_of([best.id])[best.id])
    measures = [measure for measure in measures_of(problem) if measure.key != CHANGES]
    worse = worsened(before.score.violations, after.score.violations)
    asked = run.context["nurse"], (problem.ward.day(dt.date.fromisoformat(run.context["date"])),)
    return Offer(
        best,
        differing_cells(before.cells, after.cells),
        trade(measures, after.summary, before.summary),
        stakes(problem, before, after),
        [v.summary for v in worse if v.source.request and not v.hard],
        [v.sentence for v in worse if v.hard],
        not any(v.source.request and (v.nurse, v.days) == asked for v in after.score.violations),
    )


def _around(candidate: Candidate) -> WardDocument:
    """Today's ward with the candidate as its baseline, and those of its pins that still fit."""
    document = period_document(candidate.run.period)
    cells = fit(candidate.cells, document)
    pins = {(pin.nurse, pin.date): pin for pin in document.pins}
    for pin in candidate.run.document.pins:
        row, day = cells.get(pin.nurse, []), document.day(pin.date)
        if 0 <= day < len(row) and row[day] == pin.shift:
            pins[pin.nurse, pin.date] = pin
    return document.replace(baseline=cells, pins=list(pins.values()))


def _still_known(document: WardDocument, objectives: list[str]) -> list[str]:
    """A rule that was an objective of its own may have been deleted since."""
    try:
        return list(problem_of(document, objectives).objectives)
    except InputError:
        return [*problem_of(document).objectives, CHANGES]


def _start(
    candidate: Candidate,
    user: User | None,
    purpose: Purpose,
    document: WardDocument,
    objectives: list[str],
    key: str,
    **context: str,
) -> Run:
    cells, problem = document.baseline or {}, problem_of(document, objectives)
    origin = summarise(problem, cells, check(problem, cells))
    return runs.start_run(
        candidate.run.period,
        user=user,
        purpose=purpose,
        document=document,
        objectives=objectives,
        initial=[cells],
        context={"candidate": candidate.pk, "origin": origin, **context},
        key=key,
    )


def _refused_wish(problem: Problem, nurse: str, date: dt.date) -> Request:
    """The dearest of her requests for that date which the baseline refuses."""
    ward = problem.ward
    violations = check(problem, ward.baseline or {}).violations
    for violation in sorted(violations, key=lambda v: (not v.hard, -v.cost)):
        is_hers = (violation.nurse, violation.days) == (nurse, (ward.day(date),))
        if is_hers and violation.source.request:
            return violation.source.request
    raise ValidationError(_("This roster does not refuse that request. It may have been changed."))


def _question(problem: Problem, nurse: str, date: dt.date) -> str:
    name = next(one.label for one in problem.ward.nurses if one.id == nurse)
    wish = describe(_refused_wish(problem, nurse, date), problem.ward)
    facts = {"nurse": name, "wish": wish, "date": words.date(date)}
    return _("%(nurse)s asked for %(wish)s on %(date)s.") % facts


def _with_must(document: WardDocument, wish: Request, date: dt.date) -> WardDocument:
    """A dated request replaces all her standing ones for the day, so each of them is dated."""
    hers = [request for request in document.requests if request.nurse == wish.nurse]
    dated = [request for request in hers if request.date == date]
    on_the_day = {"date": date, "weekday": None, "first_day": None, "last_day": None}
    that_day = [
        {**dict(request), **on_the_day, **({"priority": "must"} if request == wish else {})}
        for request in dated or [request for request in hers if request.stands_on(date)]
    ]
    others = [r for r in document.requests if (r.nurse, r.date) != (wish.nurse, date)]
    return document.replace(requests=[*others, *that_day])


def _refuse_if_forbidden(problem: Problem, nurse: str, date: dt.date) -> None:
    """The check before a search, with all of its time spent on her."""
    hers = tuple(row for row in problem.rows if row.nurse.id == nurse)
    for concern in conflicts(replace(problem, rows=hers)):
        asked = [s for s in concern.sources if s.request and s.request.date == date]
        if asked:
            rules = [source for source in concern.sources if source is not asked[0]] or asked
            raise ForbiddenError(_question(problem, nurse, date), [rule.text for rule in rules])
