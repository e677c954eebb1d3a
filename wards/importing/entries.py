"""Imports demand and requests, which have no ids and are matched on what they are about."""

from collections import defaultdict
from collections.abc import Hashable, Mapping

from django.db.models import Q

from solvers.document import demand, requests
from solvers.document.fields import WEEKDAYS
from solvers.document.ward import WardDocument
from wards.importing.matching import delete_all, numbered, save_all, update
from wards.importing.report import Report
from wards.importing.staff import Ids
from wards.models import Demand, Nurse, Request, User, Ward


def import_demand(
    ward: Ward, document: WardDocument, ids: Ids, prune: bool, report: Report
) -> None:
    dates = [document.start, document.dates[-1], *(d.date for d in document.demand if d.date)]
    stored = ward.demand.filter(Q(date=None) | Q(date__range=(min(dates), max(dates))))
    rows = numbered((_line_is(r.to_part()), r) for r in stored.select_related("grade", "skill"))
    unsaved = []
    stated: dict[Hashable, set[str]] = defaultdict(set)
    for identity, line in numbered((_line_is(line), line) for line in document.demand).items():
        values = {
            **line.model_dump(include={"exact_grade", "date", "minimum", "preferred", "maximum"}),
            "shifts": list(line.shifts),
            "weekdays": list(line.weekdays),
            "grade_id": ids["grades"][line.grade],
            "skill_id": ids["skills"][line.skill],
            "weights": line.weights.model_dump(exclude_defaults=True),
        }
        if line.date is None:
            stated[line.subject].update(line.weekdays or WEEKDAYS)
        if (row := rows.pop(identity, None)) is None:
            unsaved.append(Demand(ward=ward, **values))
            report.note("add", "demand", _line_name(line))
        elif fields := update(row, values):
            unsaved.append(row)
            report.note("change", "demand", _line_name(line), fields)

    # An old line gives up the weekdays that the document speaks of, or they would count twice.
    removed = []
    for row in rows.values():
        line = row.to_part()
        held = line.weekdays or WEEKDAYS
        left = [day for day in held if line.date or day not in stated[line.subject]]
        in_period = line.date is None or 0 <= document.day(line.date) < document.days
        if not left or (prune and in_period):
            removed.append(row)
            report.note("remove", "demand", _line_name(line))
        elif len(left) < len(held):
            row.weekdays = left
            unsaved.append(row)
            report.note("change", "demand", _line_name(line), ["weekdays"])
    delete_all(Demand, removed)
    save_all(Demand, unsaved)


def import_requests(
    ward: Ward,
    document: WardDocument,
    nurses: Mapping[str, Nurse],
    user: User | None,
    prune: bool,
    report: Report,
) -> None:
    first, last = document.start, document.dates[-1]
    dates = [first, last, *(request.date for request in document.requests if request.date)]
    stored = ward.requests.filter(Q(date=None) | Q(date__range=(min(dates), max(dates))))
    keys = {nurse.pk: key for key, nurse in nurses.items()}
    # By state, so that approved leave is matched before an application for the same day.
    rows = numbered((_request_is(keys[r.nurse_id], r), r) for r in stored.order_by("state", "pk"))
    unsaved = []
    wanted = numbered(
        (_request_is(request.nurse, request), request) for request in document.requests
    )
    for identity, request in wanted.items():
        values = {
            **request.model_dump(exclude={"nurse"}),
            "weekday": request.weekday or "",
            "shifts": list(request.shifts),
            "state": Request.State.APPROVED,
        }
        name = _request_name(request.nurse, request)
        if (row := rows.pop(identity, None)) is None:
            unsaved.append(Request(ward=ward, nurse=nurses[request.nurse], made_by=user, **values))
            report.note("add", "requests", name)
        elif fields := update(row, values):
            row.made_by = user  # a nurse reads the note of her own rows alone
            unsaved.append(row)
            report.note("change", "requests", name, fields)
    save_all(Request, unsaved)

    if prune:  # only what the document could have held: not other periods, nor applications
        within = set(ward.requests.approved().between(first, last).values_list("pk", flat=True))
        removed = [row for row in rows.values() if row.pk in within]
        for row in removed:
            report.note("remove", "requests", _request_name(keys[row.nurse_id], row))
        delete_all(Request, removed)


def _line_is(line: demand.Demand) -> Hashable:
    return line.subject, frozenset(line.weekdays), line.date


def _line_name(line: demand.Demand) -> str:
    words = ["+".join(line.shifts), line.grade, line.skill, line.date, ",".join(line.weekdays)]
    return " ".join(str(word) for word in words if word)


def _request_is(nurse: str, request: requests.Request | Request) -> Hashable:
    when = request.date or (request.weekday, request.first_day)
    return nurse, when, request.kind, frozenset(request.shifts)


def _request_name(nurse: str, request: requests.Request | Request) -> str:
    return " ".join([nurse, str(request.date or request.weekday), request.kind, *request.shifts])
