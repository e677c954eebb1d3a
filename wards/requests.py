"""Saving requests and leave. Each function validates, writes the history, and does all or nothing.

Whether the user may do it (her role, the deadline, her allowance) is for the caller to decide,
except that only a manager decides on leave, which entering leave can do in passing.
"""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from solvers import limits
from wards.changes import record_many
from wards.export import shift_types_of
from wards.models import Nurse, Request, Role, Topic, User, Ward
from wards.wording import describe_request, describe_when

_LINKS = ["ward", "nurse", "made_by", "decided_by"]


@transaction.atomic
def add_requests(ward: Ward, user: User | None, requests: Sequence[Request]) -> list[Request]:
    """Save new rows, such as `Request(nurse=ann, kind="day_off", date=monday)`."""
    ward.lock()
    for request in requests:
        request.ward, request.made_by = ward, user
        validate(request)
    _refuse_repeats(ward, requests)
    record_added(ward, user, requests)
    return Request.objects.bulk_create(requests)


@transaction.atomic
def change_request(request: Request, user: User | None) -> None:
    """Save a row whose fields the caller has changed. It is the user's own from then on."""
    request.ward.lock()
    request.made_by = user
    validate(request)
    _refuse_repeats(request.ward, [request])
    request.save()
    record_requests(request.ward, user, _("Changed to: %(what)s, %(when)s."), [request])


@transaction.atomic
def remove_requests(ward: Ward, user: User | None, requests: Sequence[Request]) -> None:
    ward.lock()
    record_requests(ward, user, _("Removed: %(what)s, %(when)s."), requests)
    ward.requests.filter(pk__in=[request.pk for request in requests]).delete()


@transaction.atomic
def end_standing(request: Request, user: User | None, before: dt.date) -> None:
    """Stop a standing request from holding on `before` or later. Earlier periods keep it."""
    if request.first_day and request.first_day >= before:
        remove_requests(request.ward, user, [request])
    elif request.last_day is None or request.last_day >= before:
        request.last_day = before - dt.timedelta(1)
        # Not through `change_request`: an imported one may overlap its like, and must still end.
        row = Request.objects.filter(pk=request.pk)
        if row.update(last_day=request.last_day, updated_at=timezone.now()):
            record_requests(request.ward, user, _("Changed to: %(what)s, %(when)s."), [request])


@transaction.atomic
def add_leave(
    nurse: Nurse, user: User | None, first: dt.date, last: dt.date, **fields: Any
) -> list[Request]:
    """One row for each day that is not leave already. `fields`: label, note, minutes, state."""
    days = (last - first).days + 1
    if days < 1:
        raise ValidationError(_("The last day cannot be before the first."))
    if days > limits.DAYS:
        raise ValidationError(_("Enter at most %d days of leave at a time.") % limits.DAYS)
    nurse.ward.lock()
    held = nurse.requests.filter(kind=Request.Kind.LEAVE, date__range=(first, last))
    held = held.exclude(state=Request.State.DECLINED)
    if fields.get("state", Request.State.APPROVED) == Request.State.APPROVED:
        # Entering leave that a nurse has asked for is saying yes to it.
        pending = list(held.filter(state=Request.State.PENDING))
        decide_leave(nurse.ward, user, pending, approve=True)
    else:
        pending = []
    taken = set(held.values_list("date", flat=True))
    dates = [date for day in range(days) if (date := first + dt.timedelta(day)) not in taken]
    if not dates and not pending:
        raise ValidationError(_("There is already leave on those days."))
    rows = [Request(nurse=nurse, kind=Request.Kind.LEAVE, date=date, **fields) for date in dates]
    return pending + add_requests(nurse.ward, user, rows)


def require_approver(ward: Ward, user: User | None, waiting: Sequence[Request]) -> None:
    """Entering leave over leave that waits would approve it, and that is a manager's decision."""
    if waiting and user and not ward.members.filter(user=user, role=Role.MANAGER).exists():
        text = _("%(nurse)s has asked for leave on %(when)s. Only a manager can approve it.")
        when = _describe_dates(request.date for request in waiting if request.date)
        raise ValidationError(text % {"nurse": waiting[0].nurse, "when": when})


@transaction.atomic
def decide_leave(
    ward: Ward, user: User | None, requests: Sequence[Request], *, approve: bool
) -> None:
    """Approve or decline leave that is waiting."""
    ward.lock()
    require_approver(ward, user, requests)
    waiting = ward.requests.filter(pk__in=[r.pk for r in requests], state=Request.State.PENDING)
    if waiting.count() != len(requests):
        raise ValidationError(_("Some of this leave has been decided or withdrawn meanwhile."))
    for request in requests:
        request.state = Request.State.APPROVED if approve else Request.State.DECLINED
        request.decided_by = user
        request.save(update_fields=["state", "decided_by", "updated_at"])
    summary = _("Approved: %(what)s, %(when)s.") if approve else _("Declined: %(what)s, %(when)s.")
    record_requests(ward, user, summary, requests)


def validate(request: Request) -> None:
    """As `full_clean`, without its queries for each link, which a large paste would multiply."""
    request.clean_fields(exclude=_LINKS)
    if request.state != Request.State.APPROVED and request.kind != Request.Kind.LEAVE:
        raise ValidationError({"state": _("Only leave waits for approval.")})
    nurse, date = request.nurse, request.date
    if date and not nurse.employed_on(date):
        facts = {"nurse": nurse, "date": date_format(date, "j M Y")}
        raise ValidationError(_("%(nurse)s is not on the ward on %(date)s.") % facts)


def subject(request: Request) -> tuple[object, ...]:
    """What is asked for, and by whom. No two requests with the same may hold at once."""
    when = request.date, request.weekday
    return request.nurse_id, when, request.kind, frozenset(request.shifts), request.start


def _refuse_repeats(ward: Ward, requests: Sequence[Request]) -> None:
    """The same wish twice would count twice, and a double click should not buy that."""
    if not requests:
        return
    dates = [request.date or dt.date.min for request in requests]
    stored = ward.requests.filter(nurse__in={request.nurse_id for request in requests})
    stored = stored.filter(date=None) | stored.filter(date__range=(min(dates), max(dates)))
    changed = [request.pk for request in requests if request.pk]
    seen: dict[tuple[object, ...], list[Request]] = defaultdict(list)
    for other in stored.exclude(state=Request.State.DECLINED).exclude(pk__in=changed):
        seen[subject(other)].append(other)
    for request in requests:
        alike = seen[subject(request)]
        if twin := next((row for row in alike if _hold_together(row, request)), None):
            facts = {"nurse": request.nurse, "when": describe_when(twin.to_part())}
            raise ValidationError(_("%(nurse)s already has this request for %(when)s.") % facts)
        alike.append(request)


def _hold_together(one: Request, other: Request) -> bool:
    """Whether neither ends before the other begins. Only a standing request has such ends."""
    first = max(row.first_day or dt.date.min for row in (one, other))
    return first <= min(row.last_day or dt.date.max for row in (one, other))


def record_added(ward: Ward, user: User | None, requests: Sequence[Request]) -> None:
    asked = [request for request in requests if request.state == Request.State.PENDING]
    added = [request for request in requests if request.state != Request.State.PENDING]
    record_requests(ward, user, _("Asked for: %(what)s, %(when)s."), asked)
    record_requests(ward, user, _("Added: %(what)s, %(when)s."), added)


def record_requests(
    ward: Ward, user: User | None, summary: str, requests: Sequence[Request]
) -> None:
    """The same request on days that follow each other is one line of the history."""
    if not requests:
        return
    names = {shift.id: shift.label for shift in shift_types_of(ward)}
    days: dict[tuple[Nurse, str, str], list[dt.date]] = {}
    described: dict[object, str] = {}  # an import has thousands of rows, of a few sorts
    for row in requests:
        sort = row.kind, tuple(row.shifts), row.priority, row.start, row.end, row.label
        if sort not in described:
            described[sort] = describe_request(row.to_part(), names)
        standing = "" if row.date else describe_when(row.to_part())
        dates = days.setdefault((row.nurse, described[sort], standing), [])
        dates += [row.date] if row.date else []
    spell = cache(_spell)
    lines = [
        (summary % {"what": what, "when": standing or _describe_dates(dates, spell)}, nurse)
        for (nurse, what, standing), dates in days.items()
    ]
    record_many(ward, user, Topic.REQUESTS, lines)


def _spell(date: dt.date) -> str:
    return date_format(date, "j M Y")


def _describe_dates(dates: Iterable[dt.date], spell: Callable[[dt.date], str] = _spell) -> str:
    spells: list[list[dt.date]] = []
    for date in sorted(dates):
        if spells and (date - spells[-1][-1]).days <= 1:
            spells[-1][1:] = [date]
        else:
            spells.append([date])
    to = _(" to ")
    return ", ".join(to.join(map(spell, ends)) for ends in spells)
