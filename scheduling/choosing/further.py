"""Searches that begin from a candidate: "More like this" and "Why not?".

Both search the ward as it stands now, with `changes` from the candidate as one more objective.
"""

import datetime as dt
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
from scheduling.problems import problem_of, run_problem
from scheduling.rechecking import fit
from solvers import InputError, Problem, WardDocument, check, precheck, words
from solvers.document.requests import Request
from solvers.lowering.cells import describe
from solvers.problem import TOTAL
from wards.models import User


class ForbiddenError(ValidationError):
    """No roster can grant the request, because of these hard rules."""

    def __init__(self, rules: list[str]) -> None:
        text = _("No roster can grant it and keep %s.") % words.both(f"“{r}”" for r in rules)
        super().__init__(text, code="forbidden")
        self.rules = rules


class Offer(NamedTuple):
    """A roster that grants the request, and what else it changes."""

    entry: Entry
    cells_changed: int
    trade: Trade
    stakes: list[Stake]
    newly_broken: list[str]


def more_like_this(candidate: Candidate, user: User | None = None, key: str = "") -> Run:
    document = _around(candidate)
    objectives = _still_known(document, [*candidate.run.objectives, CHANGES])
    return _start(candidate, user, Run.Purpose.MORE_LIKE_THIS, document, objectives, key)


def why_not(
    candidate: Candidate, nurse: str, date: dt.date, user: User | None = None, key: str = ""
) -> Run:
    """Search briefly with her refused request for that date as a must.

    Raises ForbiddenError if her hard rules leave no way to grant it.
    """
    document = _around(candidate)
    wish = _refused_wish(document, nurse, date)
    granted = _with_must(document, wish, date)
    _refuse_if_forbidden(problem_of(granted), nurse, date)
    question = question_about(document, nurse, date)
    purpose, objectives = Run.Purpose.WHY_NOT, [TOTAL, CHANGES]
    return _start(candidate, user, purpose, granted, objectives, key, question=question)


def question_about(document: WardDocument, nurse: str, date: dt.date) -> str:
    wish = _refused_wish(document, nurse, date)
    name = next(one.label for one in document.nurses if one.id == nurse)
    facts = {"nurse": name, "wish": describe(wish, document), "date": words.date(date)}
    return _("%(nurse)s asked for %(wish)s on %(date)s.") % facts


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
    return Offer(
        best,
        differing_cells(before.cells, after.cells),
        trade(measures, after.summary, before.summary),
        stakes(problem, before, after),
        [
            violation.sentence
            for violation in after.score.violations
            if violation.hard
            and (violation.source.request or violation.sentence not in before.score.hard)
        ],
    )


def _around(candidate: Candidate) -> WardDocument:
    """Today's ward with the candidate as its baseline, and those of its pins that still fit."""
    document = period_document(candidate.run.period)
    cells = fit(candidate.cells, document)
    pins = {(pin.nurse, pin.date): pin for pin in document.pins}
    for pin in candidate.run.document.pins:
        day = document.day(pin.date)
        if pin.nurse in cells and day in range(document.days) and cells[pin.nurse][day] == pin.shift:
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
    purpose: Run.Purpose,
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


def _refused_wish(document: WardDocument, nurse: str, date: dt.date) -> Request:
    """The dearest of her requests for that date which the baseline refuses."""
    refusals = [
        violation
        for violation in check(problem_of(document), document.baseline or {}).violations
        if violation.nurse == nurse and violation.days == (document.day(date),)
    ]
    for violation in sorted(refusals, key=lambda violation: -violation.cost):
        if violation.source.request:
            return violation.source.request
    raise ValidationError(_("This roster no longer refuses that request. It may have been changed."))


def _with_must(document: WardDocument, wish: Request, date: dt.date) -> WardDocument:
    """A dated request replaces all her standing ones for the day, so each of them is dated."""
    hers = [request for request in document.requests if request.nurse == wish.nurse]
    dated = [request for request in hers if request.date == date]
    on_the_day = {"date": date, "weekday": None, "first_day": None, "last_day": None}
    that_day = [
        {**dict(request), **on_the_day, **({"priority": "must"} if request == wish else {})}
        for request in dated or [request for request in hers if request.stands_on(date)]
    ]
    others = [request for request in document.requests if request not in dated]
    return document.replace(requests=[*others, *that_day])


def _refuse_if_forbidden(problem: Problem, nurse: str, date: dt.date) -> None:
    for concern in precheck(problem):
        asked = [s for s in concern.sources if s.request and s.request.date == date]
        if concern.nurse == nurse and asked:
            rules = [source for source in concern.sources if source is not asked[0]] or asked
            raise ForbiddenError([source.text for source in rules])
