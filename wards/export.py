"""From a ward's rows to its document, in a fixed number of queries."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from django.db.models import Q

from solvers import limits
from solvers.document import requests
from solvers.document.staff import History
from solvers.document.ward import WardDocument
from solvers.rules import AnyRule
from wards.models import ContractChange, Nurse, Request, Ward

# Leave and duties just outside a period still bear on it: rest must fit before a study day, and
# a rolling count of hours credits last week's leave.
LOOK_BACK = dt.timedelta(limits.HISTORY_DAYS)
LOOK_AHEAD = dt.timedelta(7)

# Nurses and requests are read as plain values, which the document then validates in one pass. This
# runs at every edit of a grid, and a model for each row is slow to make.
Values = dict[str, Any]


def ward_document(
    ward: Ward, first: dt.date, last: dt.date, histories: Mapping[str, History] | None = None
) -> WardDocument:
    """The ward from `first` to `last`, with the nurses who are on it then."""
    nurses = _nurses(ward, first, last)
    keys = {pk: nurse["id"] for pk, nurse in nurses.items()}
    demand = ward.demand.filter(Q(date=None) | Q(date__range=(first, last)))
    past = histories or {}
    return WardDocument.parse(
        {
            "name": ward.name,
            "start": first,
            "days": (last - first).days + 1,
            "options": ward.to_part(),
            "holidays": list(ward.holidays_between(first - LOOK_BACK, last)),
            "shift_types": [row.to_part() for row in ward.shift_types.all()],
            "grades": [row.to_part() for row in ward.grades.all()],
            "skills": [row.to_part() for row in ward.skills.all()],
            "contracts": [row.to_part() for row in ward.contracts.all()],
            "nurses": [
                nurse | {"history": past.get(nurse["id"], History())} for nurse in nurses.values()
            ],
            "rules": list(_rules(ward, set(keys.values()))),
            "demand": [row.to_part() for row in demand.select_related("grade", "skill")],
            "requests": list(_requests(ward, keys, first, last)),
        }
    )


def nurses_named(rule: AnyRule) -> set[str]:
    return {key for _, sort, keys in rule.mentions() if sort == "nurse" for key in keys if key}


def _nurses(ward: Ward, first: dt.date, last: dt.date) -> dict[int, Values]:
    lists: dict[int, dict[str, list[object]]] = defaultdict(lambda: defaultdict(list))
    for field in ("skills", "secondary_skills"):
        held = getattr(Nurse, field).through.objects.filter(skill__ward=ward)
        for pk, key in held.order_by("skill__position", "skill_id").values_list(
            "nurse", "skill__key"
        ):
            lists[pk][field].append(key)
    changes = ContractChange.objects.filter(contract__ward=ward)
    for pk, date, key in changes.values_list("nurse", "date", "contract__key"):
        lists[pk]["contract_changes"].append({"date": date, "contract": key})
    columns = {"id": "key", "grade": "grade__key", "contract": "contract__key"}
    columns |= {name: name for name in ("name", "first_day", "last_day")}
    rows = ward.nurses.employed(first, last).values_list("pk", *columns.values())
    return {pk: dict(zip(columns, row, strict=True)) | lists[pk] for pk, *row in rows}


def _rules(ward: Ward, present: set[str]) -> Iterator[AnyRule]:
    """A rule about a nurse who has left, or has not yet come, waits without her."""
    for row in ward.rules.select_related("contract", "nurse"):
        rule = row.to_part()
        if nurses_named(rule) <= present:
            yield rule


def _requests(
    ward: Ward, keys: Mapping[int, str], first: dt.date, last: dt.date
) -> Iterator[Values]:
    near = ward.requests.approved().between(first - LOOK_BACK, last + LOOK_AHEAD)
    fixed = Q(kind__in=[Request.Kind.LEAVE, Request.Kind.DUTY])
    for row in near.filter(fixed | Request.held_between(first, last)).values(
        *requests.Request.model_fields
    ):
        if key := keys.get(row["nurse"]):
            yield row | {"nurse": key, "weekday": row["weekday"] or None}
