"""From a ward's rows to its document, in a fixed number of queries."""

import datetime as dt
from collections.abc import Iterator, Mapping

from django.db.models import Q

from solvers import limits
from solvers.document import requests
from solvers.document.staff import History
from solvers.document.ward import WardDocument
from solvers.rules import AnyRule
from wards.models import Nurse, Request, Ward

# Leave and duties just outside a period still bear on it: rest must fit before a study day, and
# a rolling count of hours credits last week's leave.
LOOK_BACK = dt.timedelta(limits.HISTORY_DAYS)
LOOK_AHEAD = dt.timedelta(7)


def ward_document(
    ward: Ward, first: dt.date, last: dt.date, histories: Mapping[str, History] | None = None
) -> WardDocument:
    """The ward from `first` to `last`, with the nurses who are on it then."""
    nurses = {nurse.pk: nurse for nurse in ward.nurses.employed(first, last).in_full()}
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
                nurse.to_part().model_copy(update={"history": past.get(nurse.key, History())})
                for nurse in nurses.values()
            ],
            "rules": list(_rules(ward, {nurse.key for nurse in nurses.values()})),
            "demand": [row.to_part() for row in demand.select_related("grade", "skill")],
            "requests": list(_requests(ward, nurses, first, last)),
        }
    )


def nurses_named(rule: AnyRule) -> set[str]:
    return {key for _, sort, keys in rule.mentions() if sort == "nurse" for key in keys if key}


def _rules(ward: Ward, present: set[str]) -> Iterator[AnyRule]:
    """A rule about a nurse who has left, or has not yet come, waits without her."""
    for row in ward.rules.select_related("contract", "nurse"):
        rule = row.to_part()
        if nurses_named(rule) <= present:
            yield rule


def _requests(
    ward: Ward, nurses: Mapping[int, Nurse], first: dt.date, last: dt.date
) -> Iterator[requests.Request]:
    approved = ward.requests.approved()
    fixed = approved.filter(kind__in=[Request.Kind.LEAVE, Request.Kind.DUTY])
    rows = approved.between(first, last) | fixed.between(first - LOOK_BACK, last + LOOK_AHEAD)
    # Plain values: this runs at every edit of a grid, and a model for each row is slow to make.
    for row in rows.values(*requests.Request.model_fields):
        if nurse := nurses.get(row["nurse"]):
            keys = {"nurse": nurse.key, "weekday": row["weekday"] or None}
            yield requests.Request.model_validate(row | keys)
