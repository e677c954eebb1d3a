"""From a ward's rows to its document, in a fixed number of queries."""

import datetime as dt
import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any, TypeVar

from django.db.models import Model, Q, QuerySet, TextField
from django.db.models.functions import Cast

from solvers import limits
from solvers.document import requests
from solvers.document.shifts import ShiftType as ShiftPart
from solvers.document.staff import History
from solvers.document.ward import WardDocument
from solvers.rules import AnyRule
from wards.models import (
    Contract,
    ContractChange,
    Demand,
    Grade,
    Nurse,
    Request,
    Rule,
    ShiftType,
    Skill,
    Ward,
)
from wards.models.parts import Keyed
from wards.statements import statement

K = TypeVar("K", bound=Keyed)

# Leave and duties just outside a period still bear on it: rest must fit before a study day, and
# a rolling count of hours credits last week's leave.
LOOK_BACK = dt.timedelta(limits.HISTORY_DAYS)
LOOK_AHEAD = dt.timedelta(7)

# Nurses and requests are read as plain values. This runs at every edit of a grid, and a model for
# each row is slow to make.
Values = dict[str, Any]

_NURSE_COLUMNS = {"id": "key", "grade": "grade__key", "contract": "contract__key"} | {
    name: name for name in ("name", "first_day", "last_day")
}
_REQUEST_COLUMNS = [
    name for name in requests.Request.model_fields if name not in ("nurse", "shifts")
]

KEPT_REQUESTS = 20_000  # in each process: those of about 40 wards


def ward_document(
    ward: Ward, first: dt.date, last: dt.date, histories: Mapping[str, History] | None = None
) -> WardDocument:
    """The ward from `first` to `last`, with the nurses who are on it then."""
    nurses = _nurses(ward, first, last)
    keys = {pk: nurse["id"] for pk, nurse in nurses.items()}
    past, no_past = histories or {}, History()
    return WardDocument.parse(
        {
            "name": ward.name,
            "start": first,
            "days": (last - first).days + 1,
            "options": ward.to_part(),
            "holidays": list(ward.holidays_between(first - LOOK_BACK, last)),
            "shift_types": shift_types_of(ward),
            "grades": [row.to_part() for row in _rows_of(Grade, ward.pk)],
            "skills": [row.to_part() for row in _rows_of(Skill, ward.pk)],
            "contracts": [row.to_part() for row in _rows_of(Contract, ward.pk)],
            "nurses": [
                nurse | {"history": past.get(nurse["id"], no_past)} for nurse in nurses.values()
            ],
            "rules": list(_rules(ward, set(keys.values()))),
            "demand": [row.to_part() for row in _demand(ward.pk, first, last)],
            "requests": _requests(ward, keys, first, last),
        }
    )


def shift_types_of(ward: Ward) -> list[ShiftPart]:
    return [row.to_part() for row in _rows_of(ShiftType, ward.pk)]


def nurses_named(rule: AnyRule) -> set[str]:
    return {key for _, sort, keys in rule.mentions() if sort == "nurse" for key in keys if key}


def _nurses(ward: Ward, first: dt.date, last: dt.date) -> dict[int, Values]:
    lists: dict[int, dict[str, list[object]]] = defaultdict(lambda: defaultdict(list))
    for field in ("skills", "secondary_skills"):
        for pk, key in _skills_held(getattr(Nurse, field).through, ward.pk):
            lists[pk][field].append(key)
    for pk, date, key in _contract_changes(ward.pk):
        lists[pk]["contract_changes"].append({"date": date, "contract": key})
    rows = _staff(ward.pk, first, last)
    return {pk: dict(zip(_NURSE_COLUMNS, row, strict=True)) | lists[pk] for pk, *row in rows}


def _rules(ward: Ward, present: set[str]) -> Iterator[AnyRule]:
    """A rule about a nurse who has left, or has not yet come, waits without her."""
    for row in _rule_rows(ward.pk):
        rule = row.to_part()
        if nurses_named(rule) <= present:
            yield rule


def _requests(
    ward: Ward, keys: Mapping[int, str], first: dt.date, last: dt.date
) -> list[requests.Request]:
    rows = _request_rows(ward.pk, first, last, first - LOOK_BACK, last + LOOK_AHEAD)
    return [_request(keys[row[0]], row) for row in rows if row[0] in keys]


@lru_cache(maxsize=KEPT_REQUESTS)
def _request(nurse: str, row: tuple[Any, ...]) -> requests.Request:
    """Kept under all that its row holds. From one edit of a grid to the next, one is new."""
    _nurse_id, shifts, *rest = row
    values = dict(zip(_REQUEST_COLUMNS, rest, strict=True))
    values |= {"nurse": nurse, "shifts": json.loads(shifts), "weekday": values["weekday"] or None}
    return requests.Request.model_validate(values)


@statement
def _rows_of(model: type[K], ward: int) -> QuerySet[K]:
    return model._default_manager.filter(ward=ward)


@statement
def _skills_held(link: type[Model], ward: int) -> QuerySet[Any]:
    held = link._default_manager.filter(skill__ward=ward).order_by("skill__position", "skill_id")
    return held.values_list("nurse", "skill__key")


@statement
def _contract_changes(ward: int) -> QuerySet[Any]:
    changes = ContractChange.objects.filter(contract__ward=ward)
    return changes.values_list("nurse", "date", "contract__key")


@statement
def _staff(ward: int, first: dt.date, last: dt.date) -> QuerySet[Any]:
    staff = Nurse.objects.filter(ward=ward).employed(first, last)
    return staff.values_list("pk", *_NURSE_COLUMNS.values())


@statement
def _rule_rows(ward: int) -> QuerySet[Rule]:
    return Rule.objects.filter(ward=ward).select_related("contract", "nurse")


@statement
def _demand(ward: int, first: dt.date, last: dt.date) -> QuerySet[Demand]:
    lines = Demand.objects.filter(Q(date=None) | Q(date__range=(first, last)), ward=ward)
    return lines.select_related("grade", "skill")


@statement
def _request_rows(
    ward: int, first: dt.date, last: dt.date, earliest: dt.date, latest: dt.date
) -> QuerySet[Any]:
    near = Request.objects.filter(ward=ward).approved().between(earliest, latest)
    fixed = Q(kind__in=[Request.Kind.LEAVE, Request.Kind.DUTY])
    rows = near.filter(fixed | Request.held_between(first, last))
    return rows.values_list("nurse", Cast("shifts", TextField()), *_REQUEST_COLUMNS)
