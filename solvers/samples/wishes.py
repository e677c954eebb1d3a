"""Invents a period's leave and requests, of the sort that nurses write in the ward's book."""

import datetime as dt
from collections.abc import Iterator
from random import Random
from typing import Any

from solvers.document.staff import Nurse
from solvers.document.ward import WardDocument
from solvers.rules.people import NeverWork

Entry = dict[str, Any]

_FRIDAY, _SATURDAY = 4, 5
_NOTES = ["Family wedding", "Child care", "Evening class", "Dentist", "Away for the weekend"]
_STUDY_DAY = {"kind": "duty", "label": "Study day", "start": "09:00", "end": "16:30"}


def invent_requests(ward: WardDocument, seed: int) -> list[Entry]:
    """About a dozen for each nurse, leave included. The period must begin on a Monday."""
    random = Random(seed)
    weeks = ward.days // 7
    # Everyone wants the same weekend, as they do at half term.
    popular = random.randrange(1, weeks - 1)
    requests = []
    for number, nurse in enumerate(ward.nurses):
        book: dict[int, Entry] = {}
        if (number + seed) % 3 == 0:  # leave is approved so that few are away together
            monday = 7 * (number // 3 % weeks)
            leave = {"kind": "leave", "label": "Annual leave"}
            book |= dict.fromkeys(range(monday, monday + 5), leave)
        elif (number + seed) % 6 == 1:
            book[7 * random.randrange(weeks) + 2] = _STUDY_DAY
        for days, wish in _wishes(random, _her_shifts(ward, nurse), weeks, popular):
            if book.keys().isdisjoint(days):
                book |= dict.fromkeys(days, wish)
        requests += [
            {"nurse": nurse.id, "date": ward.start + dt.timedelta(day), **entry}
            for day, entry in sorted(book.items())
        ]
    return requests


def _wishes(
    random: Random, shifts: list[str], weeks: int, popular: int
) -> Iterator[tuple[range, Entry]]:
    def some_days(length: int) -> range:
        first = random.randrange(7 * weeks - length + 1)
        return range(first, first + length)

    def priority() -> str:
        return random.choices(["high", "normal", "low"], [2, 6, 1])[0]

    off = {"kind": "day_off"}
    for week in range(weeks):
        if random.random() < (0.8 if week == popular else 0.35):
            first = 7 * week + random.choice([_FRIDAY, _SATURDAY, _SATURDAY])
            keen = week == popular and random.random() < 0.7
            yield range(first, 7 * week + 7), {**off, "priority": "high" if keen else priority()}
    yield some_days(1), {**off, "priority": "high", "note": random.choice(_NOTES)}
    yield some_days(random.choice([1, 2])), off
    for _ in range(5):
        shift = random.choice([shift for shift in shifts if shift != "N"] * 3 + shifts)
        days = some_days(2 if shift == "N" else random.choice([1, 1, 2]))
        yield days, {"kind": "shift", "shifts": [shift], "priority": priority()}
    if len(shifts) > 1 and random.random() < 0.4:
        yield some_days(1), {"kind": "not_shift", "shifts": [shifts[-1]]}
    if "E" in shifts and random.random() < 0.2:
        yield some_days(1), {"kind": "hours", "start": "09:00", "end": "17:00"}


def _her_shifts(ward: WardDocument, nurse: Nurse) -> list[str]:
    barred = {
        shift
        for rule in ward.rules
        if isinstance(rule, NeverWork)
        if rule.nurse in (None, nurse.id) and rule.contract in (None, nurse.contract)
        for shift in rule.shifts
    }
    return [shift.id for shift in ward.shift_types if shift.id not in barred]
