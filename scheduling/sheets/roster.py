"""Imports a past roster, so that rules hold across its end and fair shares count it."""

import datetime as dt
from collections.abc import Sequence
from functools import cache

from django.utils.translation import gettext as _

from scheduling.models import Roster
from scheduling.sheets.codes import Codes, Meaning, is_dash
from scheduling.sheets.plan import Action, Line, Plan, full_date
from solvers import InputError, limits
from solvers.document.shifts import most_overlapped
from solvers.sheets.cells import Place, Sheet, fold
from solvers.sheets.entries import Entry, read_entries
from solvers.sheets.names import Directory
from solvers.sheets.reading import Reading
from wards.importing.matching import BATCH
from wards.models import Nurse, PastShift, User, Ward

Day = tuple[str, dt.date]  # a nurse's key, and a date
Worked = dict[Day, tuple[str | None, Place]]

_NO_SHIFT = ("day_off", "leave", "duty")


def known_days(ward: Ward, first: dt.date, last: dt.date) -> dict[Day, str | None]:
    """Each day that a published or an imported roster speaks of, as the later of them has it."""
    said: dict[Day, tuple[str | None, dt.datetime]] = {}
    rosters = Roster.objects.current(ward, first, last)
    for start, at, cells in rosters.values_list("period__start", "published_at", "cells"):
        for key, row in cells.items():
            said |= {(key, start + dt.timedelta(n)): (shift, at) for n, shift in enumerate(row)}
    imported = PastShift.objects.filter(nurse__ward=ward, date__range=(first, last))
    for key, date, shift, at in imported.values_list(
        "nurse__key", "date", "shift_type__key", "imported_at"
    ):
        if (key, date) not in said or said[key, date][1] < at:
            said[key, date] = shift, at
    return {day: shift for day, (shift, _at) in said.items()}


def plan_roster(ward: Ward, sheets: Sequence[Sheet], reading: Reading) -> Plan:
    nurses = {nurse.key: nurse for nurse in ward.nurses.all()}
    codes = Codes(ward, reading, lambda codes, meaning: len(_shifts(codes, meaning)) == 1)
    directory = Directory({key: nurse.label for key, nurse in nurses.items()}, reading)
    entries = read_entries(sheets, directory, codes.is_code, reading)
    if not any(entry.code.text for entry in entries):
        return Plan([], lambda user: None)  # an empty template does not say that all were off
    first, last = min(entry.date for entry in entries), max(entry.date for entry in entries)
    if (last - first).days >= limits.DAYS:
        raise InputError("", f"the limit is {limits.DAYS} days, and this is {first} to {last}")
    worked, known = _worked(entries, nurses, codes), known_days(ward, first, last)

    # A list names only the days that were worked, so those between are off, if nothing is known.
    dates = [first + dt.timedelta(day) for day in range((last - first).days + 1)]
    mentioned = {(entry.nurse, entry.date) for entry in entries}
    for key in dict.fromkeys(entry.nurse for entry in entries if entry.nurse and not entry.in_grid):
        for date in dates:
            is_unsaid = (key, date) not in mentioned and known.get((key, date)) is None
            if is_unsaid and nurses[key].employed_on(date):
                worked[key, date] = None, Place()

    lines, changed, spell, off = [], {}, cache(full_date), _("Off")
    for day, (shift, place) in worked.items():
        action: Action = "add" if day not in known else "same" if known[day] == shift else "change"
        what = codes.names[shift] if shift else off
        lines.append(Line(action, place, nurses[day[0]].label, spell(day[1]), what))
        if action != "same":
            changed[day] = shift

    def save(user: User) -> None:
        ids = {None: None} | dict(ward.shift_types.values_list("key", "pk"))
        PastShift.objects.bulk_create(
            (
                PastShift(nurse=nurses[key], date=date, shift_type_id=ids[shift])
                for (key, date), shift in changed.items()
            ),
            BATCH,
            update_conflicts=True,
            unique_fields=["nurse", "date"],
            update_fields=["shift_type", "imported_at"],
        )

    return Plan(lines, save)


def _worked(entries: Sequence[Entry], nurses: dict[str, Nurse], codes: Codes) -> Worked:
    worked: Worked = {}
    for entry in entries:
        code, shift = entry.code, None
        if code.text and (codes.is_code(code.text) or not _is_no_shift(code.text)):
            if (meaning := codes.meaning(code)) is None:
                continue
            shift = _shifts(codes, meaning).pop() if meaning else None
        if not entry.nurse or not (shift or nurses[entry.nurse].employed_on(entry.date)):
            continue
        before, place = worked.setdefault((entry.nurse, entry.date), (shift, code.place))
        if shift and before is None:  # she may have a row for her days and one for her nights
            worked[entry.nurse, entry.date] = shift, code.place
        elif shift and shift != before:
            codes.reading.fault(code.place, _("%s gives her another shift that day") % str(place))
    return worked


def _is_no_shift(text: str) -> bool:
    """Our own export writes a duty without its hours."""
    return is_dash(text) or fold(text) in (".", "duty", fold(_("Duty")))


def _shifts(codes: Codes, meaning: Meaning) -> set[str | None]:
    """The shift types that she may have worked. It takes exactly one to be understood."""
    found: set[str | None] = set()
    for part in meaning:
        if part.kind in _NO_SHIFT:
            found.add(None)
        elif part.kind == "shift":
            found.update(part.shifts)
        elif part.kind == "hours" and part.start and part.end:
            found.update(s.id for s in most_overlapped(codes.shift_types, part.start, part.end))
        else:
            return set()
    return found
