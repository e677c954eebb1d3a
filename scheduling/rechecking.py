"""A roster against the ward as it is now, which may not be the ward that it was made for."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any, Self, TypeVar

from django.utils.translation import gettext as _

from scheduling.documents import fingerprint
from scheduling.models import Period, Roster
from scheduling.problems import problem_of
from solvers import Violation, WardDocument, check, limits, lower, words
from solvers.checker import check_row, worsened
from solvers.document import fields
from solvers.document.staff import Nurse
from solvers.primitives import OFF

Part = TypeVar("Part", bound=fields.Frozen)
Cells = dict[str, list[str | None]]

MOST_NAMED = 6


def fit(cells: fields.Roster, document: WardDocument) -> Cells:
    """A row for each of the document's nurses, less shifts that are gone or after she left."""
    shifts, dates = {shift.id for shift in document.shift_types}, document.dates
    return {
        nurse.id: [
            shift if shift in shifts and nurse.employed_on(date) else None
            for date, shift in zip_longest(dates, cells.get(nurse.id, ())[: len(dates)])
        ]
        for nurse in document.nurses
    }


def for_checking(document: WardDocument, cells: fields.Roster) -> WardDocument:
    """Without the pins that `cells` depart from: a pin binds a search, and is no rule."""
    if not document.pins and document.baseline is None:
        return document
    held = [
        pin
        for pin in document.pins
        if 0 <= (day := document.day(pin.date)) < document.days
        and cells[pin.nurse][day] == pin.shift
    ]
    return document.replace(pins=held, baseline=None)


def setbacks(before: Iterable[Violation], after: Iterable[Violation]) -> list[Violation]:
    """Nurses' requests and soft rules that fare worse. Fair shares move with any change at all."""
    worse = worsened(before, after)
    return [v for v in worse if v.nurse and not v.hard and v.source.objective != "fairness"]


def overruled(roster: Roster | None) -> list[Violation]:
    """The musts that a version broke when it was published, for which its reason answers."""
    if roster is None or not roster.reason:
        return []
    return [v for v in check(problem_of(roster.document), roster.cells).violations if v.hard]


def ward_changes(then: WardDocument, now: WardDocument) -> list[str]:
    """Sentences on what differs, or none if every roster would score the same in both."""
    if fingerprint(then) == fingerprint(now):
        return []
    names = {nurse.id: nurse.label for nurse in now.nurses}
    askers = {request.nurse for request in _differing(then.requests, now.requests)}
    asked = [names[n.id] for n in then.nurses if n.id in askers and n.id in names]
    found = [*_staff_changes(then, now), *_shift_changes(then, now), *_rule_changes(then, now)]
    if asked:
        found.append(_("Requests or leave have changed for %s.") % _some(asked))
    if _differing(then.demand, now.demand):
        found.append(_("Demand has changed."))
    if _differing(then.contracts, now.contracts):
        found.append(_("Contracts have changed."))
    return found or [_("The ward's set-up has changed.")]


def _staff_changes(then: WardDocument, now: WardDocument) -> Iterator[str]:
    before = {nurse.id: nurse for nurse in then.nurses}
    after = {nurse.id: nurse for nurse in now.nurses}
    altered = [(before[key], new) for key, new in after.items() if before.get(key, new) != new]

    def terms(nurse: Nurse) -> dict[str, Any]:
        return nurse.model_dump(exclude={"name", "history", "first_day", "last_day"})

    def days(nurse: Nurse) -> list[bool]:
        return [nurse.employed_on(date) for date in now.dates]

    groups = {
        _("New on the ward, with no shifts here: %s."): [
            nurse for nurse in now.nurses if nurse.id not in before
        ],
        _("No longer on the ward, so their shifts are left out: %s."): [
            nurse for nurse in then.nurses if nurse.id not in after
        ],
        _("The first or last day has changed for %s. Shifts outside them are left out."): [
            new for old, new in altered if days(old) != days(new)
        ],
        _("The grade, skills or contract have changed for %s."): [
            new for old, new in altered if terms(old) != terms(new)
        ],
        _("Earlier rosters have changed for %s."): [
            new for old, new in altered if old.history != new.history
        ],
    }
    for sentence, nurses in groups.items():
        if nurses:
            yield sentence % _some([nurse.label for nurse in nurses])


def _shift_changes(then: WardDocument, now: WardDocument) -> Iterator[str]:
    after = {shift.id: shift for shift in now.shift_types}
    for old in then.shift_types:
        if (new := after.get(old.id)) is None:
            yield _("The shift type %s has been deleted, so its shifts are left out.") % old.label
        elif (old.span, old.paid_minutes) != (new.span, new.paid_minutes):
            yield _("The hours of %s have changed.") % new.label


def _rule_changes(then: WardDocument, now: WardDocument) -> Iterator[str]:
    before = {rule.id: rule for rule in then.rules}
    after = {rule.id for rule in now.rules}
    staff = {None, *(nurse.id for nurse in now.nurses)}
    for rule in now.rules:
        if rule.id not in before:
            yield _("New rule: %s.") % rule.sentence(now)
        elif rule != before[rule.id]:
            yield _("Changed rule: %s.") % rule.sentence(now)
    for rule in then.rules:
        if rule.id not in after and rule.nurse in staff:
            yield _("Removed rule: %s.") % rule.sentence(then)


def _differing(before: Iterable[Part], after: Iterable[Part]) -> list[Part]:
    """They are counted by their values, which hash and compare many times as fast as they do."""
    parts, surplus = {}, Counter[Hashable]()
    for some, sign in ((before, 1), (after, -1)):
        for part in some:
            values = tuple(vars(part).values())
            parts[values] = part
            surplus[values] += sign
    return [part for values, part in parts.items() if surplus[values]]


def _some(names: Sequence[str]) -> str:
    if len(names) <= MOST_NAMED:
        return words.both(names)
    rest = _("%d others") % (len(names) - MOST_NAMED + 1)
    return words.both([*names[: MOST_NAMED - 1], rest])


class Sequel:
    """The roster already published for the period that follows, which a late shift can break."""

    def __init__(self, roster: Roster | None, earlier: WardDocument) -> None:
        self._rows = {}
        if roster is None:
            return
        self._problem = problem = lower(roster.document)
        self._numbers = {shift: value for value, shift in enumerate(problem.value_ids)}
        # Rules reach only as far back as the history goes, and it may have had none.
        reach = min(earlier.days, limits.HISTORY_DAYS)
        nurses = [_with_history(nurse, reach) for nurse in roster.document.nurses]
        longer = lower(roster.document.replace(nurses=nurses))
        self._rows = {
            row.nurse.id: (as_published, row, values)
            for as_published, row, values in zip(
                problem.rows, longer.rows, problem.encode(roster.cells), strict=True
            )
        }

    @classmethod
    def of(cls, period: Period, document: WardDocument) -> Self:
        following = Roster.objects.filter(
            period__ward=period.ward_id, period__start=document.date(document.days), is_current=True
        )
        return cls(following.first(), document)

    def broken_by(self, nurse: str, shifts: Sequence[str | None]) -> list[Violation]:
        """The hard rules that she would break there, if these were her shifts before it."""
        if nurse not in self._rows:
            return []
        as_published, row, values = self._rows[nurse]
        latest = [self._numbers.get(shift, OFF) for shift in shifts]
        past = (*row.past[: -len(latest)], *latest)[-len(row.past) :]
        after = check_row(self._problem, replace(row, past=past), values)
        before = check_row(self._problem, as_published, values)
        return [new for new in worsened(before, after) if new.hard and new.days]


def _with_history(nurse: Nurse, days: int) -> Nurse:
    shifts = (None,) * (days - len(nurse.history.shifts)) + nurse.history.shifts
    return nurse.model_copy(update={"history": nurse.history.model_copy(update={"shifts": shifts})})
