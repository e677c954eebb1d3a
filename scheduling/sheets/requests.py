"""Imports requests and leave. A day that the sheet leaves empty stays as it is.

On any other day its wishes replace her wishes, and its leave or duty replaces her leave or duty.
"""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, partial
from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduling.sheets.codes import Codes, is_dash
from scheduling.sheets.plan import Action, Line, Plan, full_date
from solvers import InputError, limits
from solvers.document.requests import Request as Part
from solvers.sheets.cells import Place, Sheet
from solvers.sheets.entries import Entry, read_entries
from solvers.sheets.names import Directory
from solvers.sheets.reading import Reading
from wards import requests
from wards.importing.matching import BATCH, delete_all, save_all
from wards.models import Request, User, Ward
from wards.request_cells import MOST_IN_A_CELL, content_of
from wards.wording import describe_request

_LONGEST_NOTE = 500


class Asked(NamedTuple):
    part: Part
    place: Place
    waits: bool  # for a manager


Day = tuple[str, dt.date]  # a nurse's key, and a date
Wanted = dict[Day, dict[object, Asked]]


def plan_requests(ward: Ward, sheets: Sequence[Sheet], reading: Reading) -> Plan:
    planner = _Planner(ward, reading)
    names = {key: nurse.label for key, nurse in planner.nurses.items()}
    entries = read_entries(sheets, Directory(names, reading), planner.codes.is_code, reading)
    planner.compare(planner.wanted([e for e in entries if e.code.text or not e.in_grid]))
    return Plan(planner.lines, planner.save)


def _subject(request: Part | Request) -> object:
    return request.kind, frozenset(request.shifts), request.start


class _Planner:
    def __init__(self, ward: Ward, reading: Reading) -> None:
        self.ward, self.reading = ward, reading
        self.nurses = {nurse.key: nurse for nurse in ward.nurses.all()}
        self.codes = Codes(ward, reading, lambda _codes, _meaning: True)
        self.lines: list[Line] = []
        self.added: list[tuple[Day, Part, Request.State]] = []
        self.changed: list[tuple[Request, Part]] = []
        self.removed: list[Request] = []
        self._describe = cache(lambda part: describe_request(part, self.codes.names))
        self._spell = cache(full_date)

    def wanted(self, entries: Sequence[Entry]) -> Wanted:
        if len(entries) > limits.REQUESTS:
            raise InputError("", f"the limit is {limits.REQUESTS:,} requests")
        wanted: Wanted = defaultdict(dict)
        for entry in entries:
            parts, place = list(self._parts(entry)), entry.code.place
            if not (parts and entry.nurse and self._is_employed(entry)):
                continue
            day = wanted[entry.nurse, entry.date]
            for part in parts:
                asked = Asked(part, place, waits=entry.is_undecided and part.fixes_the_day)
                if asked.waits and part.kind != "leave":  # only leave can wait
                    self.reading.note(_("A study day or duty that is still pending is not read."))
                    self.reading.passed_over.append(place._replace(column=None))
                    continue
                first = day.setdefault(_subject(part), asked)
                if first.waits != asked.waits:  # what has been decided counts
                    day[_subject(part)] = asked if first.waits else first
                elif (
                    first.part is not part
                    and first.part.model_copy(update={"note": part.note}) != part
                ):
                    self.reading.fault(place, _("%s says otherwise of this day") % str(first.place))
            if len(day) > MOST_IN_A_CELL:
                self.reading.fault(place, _("a day takes at most %d requests") % MOST_IN_A_CELL)
        period = self.reading.period
        if period and (outside := sum(not period.holds(date) for _key, date in wanted)):
            self.reading.note(_("Days outside the period, which are imported too: %d.") % outside)
        return wanted

    def _parts(self, entry: Entry) -> Iterable[Part]:
        code = entry.code
        if not code.text and code.place.column is not None:
            self.reading.fault(code.place, _("the request is missing"))
            return []
        if len(entry.note) > _LONGEST_NOTE:
            cause = _("a note has at most %d characters") % _LONGEST_NOTE
            self.reading.fault(code.place._replace(column=None), cause)
        if is_dash(code.text):  # in a grid it may only fill an empty cell, so there it is asked
            code = code._replace(text="-" if entry.in_grid else self.codes.day_off)
        parts = self.codes.meaning(code) or []
        given = {"priority": entry.priority, "note": entry.note}
        given = {field: value for field, value in given.items() if value}
        return [part.model_copy(update=given) for part in parts] if given else parts

    def _is_employed(self, entry: Entry) -> bool:
        nurse, date = self.nurses[entry.nurse], entry.date
        if nurse.employed_on(date):
            return True
        facts = {"nurse": nurse, "date": self._spell(date)}
        self.reading.fault(entry.code.place, _("%(nurse)s is not on the ward on %(date)s") % facts)
        return False

    def compare(self, wanted: Wanted) -> None:
        stored = self._stored([date for _key, date in wanted])
        for day, asked in wanted.items():
            held = {_subject(row): row for row in stored[day]}
            sorts = set()
            for subject, (part, place, waits) in asked.items():
                row = held.pop(subject, None)
                if waits:
                    self._apply_for(part, row, place, day)
                    continue
                if row is None:
                    self.added.append((day, part, Request.State.APPROVED))
                    self._say("add", place, day, part)
                elif row.state == Request.State.PENDING:
                    self._say("same", place, day, row.to_part())
                    self.reading.note(
                        _("Leave that has been applied for still waits for a manager.")
                    )
                    continue
                else:
                    self._compare_one(row, part, place, day)
                sorts.add(part.fixes_the_day)
            for row in held.values():
                old = row.to_part()
                if row.state == Request.State.APPROVED and old.fixes_the_day in sorts:
                    self.removed.append(row)
                    self._say("remove", place, day, old)

    def _apply_for(self, part: Part, held: Request | None, place: Place, day: Day) -> None:
        """Leave that has not been decided takes the place of nothing."""
        if held:
            self._say("same", place, day, held.to_part())
        else:
            self.added.append((day, part, Request.State.PENDING))
            self._say("add", place, day, part, _(" (waits for approval)"))

    def _stored(self, dates: list[dt.date]) -> dict[Day, list[Request]]:
        stored: dict[Day, list[Request]] = defaultdict(list)
        by_pk = {nurse.pk: nurse for nurse in self.nurses.values()}
        if dates:
            rows = self.ward.requests.filter(date__range=(min(dates), max(dates)))
            for row in rows.exclude(state=Request.State.DECLINED):
                row.nurse = by_pk[row.nurse_id]
                stored[row.nurse.key, row.date].append(row)  # type: ignore[index]
        return stored

    def _compare_one(self, row: Request, part: Part, place: Place, day: Day) -> None:
        """What a cell cannot say, such as an exact weight or credited hours, is kept."""
        old, write = row.to_part(), self.codes.notation.write
        vague = part.fixes_the_day and not part.label and old.end == part.end
        new = old
        if not vague and write([old]) != write([part]):
            fields = {"priority": part.priority, "end": part.end, "label": part.label}
            lost = {} if old.label == part.label else {"note": "", "minutes": None}
            new = old.model_copy(update=fields | lost)
        new = new.model_copy(update={"note": part.note}) if part.note else new
        if new != old:
            self.changed.append((row, new))
        self._say("same" if new == old else "change", place, day, new)

    def _say(self, action: Action, place: Place, day: Day, part: Part, remark: str = "") -> None:
        what = self._describe(part) + remark + (f": {part.note}" if part.note else "")
        who, when = self.nurses[day[0]].label, self._spell(day[1])
        self.lines.append(Line(action, place, who, when, what))

    def save(self, user: User) -> None:
        ward, content = self.ward, cache(content_of)
        requests.record_requests(ward, user, _("Removed: %(what)s, %(when)s."), self.removed)
        delete_all(Request, self.removed)
        for row, part in self.changed:
            for field, value in content_of(part).items():
                setattr(row, field, value)
            row.made_by = user
        changed = [row for row, _part in self.changed]
        save_all(Request, changed)
        requests.record_requests(ward, user, _("Changed to: %(what)s, %(when)s."), changed)
        new = partial(Request, ward=ward, made_by=user)
        added = [
            new(nurse=self.nurses[key], date=date, state=state, **content(part))
            for (key, date), part, state in self.added
        ]
        Request.objects.bulk_create(added, BATCH)
        requests.record_added(ward, user, added)
