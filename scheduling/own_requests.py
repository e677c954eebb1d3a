"""The requests that a nurse makes herself: until the deadline, and within the ward's allowance."""

import datetime as dt
from collections.abc import Sequence

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from scheduling.models import Period, Roster
from wards.models import Nurse, Request, User
from wards.requests import add_requests, remove_requests
from wards.statements import statement

WISHES = [kind for kind in Request.Kind if kind not in (Request.Kind.LEAVE, Request.Kind.DUTY)]


def is_open(period: Period) -> bool:
    """Publishing closes a period too: a request made after that could not be granted."""
    return period.takes_requests and not _first_version(period.pk)


@statement
def _first_version(period: int) -> QuerySet[Roster, int]:
    return Roster.objects.filter(period=period).order_by("version").values_list("pk", flat=True)[:1]


def _held_by(nurse: Nurse, period: Period) -> list[Request]:
    """Her dated and weekly requests, leave and duties, less what was declined."""
    rows = _rows_held(nurse.pk, period.start, period.end)
    for row in rows:
        row.nurse = nurse
    return rows


@statement
def _rows_held(nurse: int, first: dt.date, last: dt.date) -> QuerySet[Request]:
    hers = Request.objects.filter(nurse=nurse).between(first, last)
    return hers.exclude(state=Request.State.DECLINED).order_by("date", "pk")


def wishes(nurse: Nurse, period: Period) -> list[Request]:
    """Her dated requests, whoever entered them."""
    held = _held_by(nurse, period)
    return [row for row in held if row.date and row.kind in WISHES]


def requests_left(nurse: Nurse, period: Period) -> int | None:
    """None if there is no limit. A "must" is the ward's own decision, so it costs her nothing."""
    allowance = period.ward.request_allowance
    if allowance is None:
        return None
    made = sum(row.priority != Request.Priority.MUST for row in wishes(nurse, period))
    return max(0, allowance - made)


def free_dates(nurse: Nurse, period: Period) -> list[dt.date]:
    """The days still to come on which she is employed and has no request, leave or duty yet.

    A dated wish replaces her weekly ones, so it is kept off the days of a weekly must.
    """
    held = _held_by(nurse, period)
    taken = {row.date for row in held}
    for weekly in (row.to_part() for row in held if row.date is None):
        if weekly.fixes_the_day or weekly.priority == "must":
            taken.update(date for date in period.dates if weekly.stands_on(date))
    first = max(period.ward.today(), nurse.first_day or period.start)
    last = nurse.last_day or period.end
    return [date for date in period.dates if first <= date <= last and date not in taken]


def has_top_request(nurse: Nurse, period: Period) -> bool:
    return any(row.priority == Request.Priority.HIGH for row in wishes(nurse, period))


@transaction.atomic
def make_request(
    nurse: Nurse,
    period: Period,
    user: User,
    *,
    date: dt.date,
    kind: str,
    shifts: Sequence[str] = (),
    matters_most: bool = False,
    note: str = "",
) -> Request:
    """She may give one request a period high priority. If all could have it, none would."""
    period.lock()  # so that two phones cannot both take her last request
    period.refresh_from_db(fields=["requests_open", "deadline"])
    _require_open(period)
    if kind not in WISHES:
        raise ValidationError(
            _("Leave and duties are not requests. Ask for leave on its own page.")
        )
    if requests_left(nurse, period) == 0:
        raise ValidationError(_("You have no requests left for this period. Withdraw one first."))
    if date not in free_dates(nurse, period):
        raise ValidationError(_("Choose a day of this period that has no request or leave yet."))
    if matters_most and has_top_request(nurse, period):
        raise ValidationError(_("Only one request in a period can matter most."))
    priority = Request.Priority.HIGH if matters_most else Request.Priority.NORMAL
    row = Request(
        nurse=nurse, date=date, kind=kind, shifts=list(shifts), priority=priority, note=note
    )
    return add_requests(period.ward, user, [row])[0]


def may_withdraw(request: Request, user: User) -> bool:
    """What a senior nurse entered, or made a must, is for a senior nurse to take away."""
    is_wish = request.kind in WISHES and request.date is not None
    return is_wish and request.made_by_id == user.pk and request.priority != Request.Priority.MUST


@transaction.atomic
def withdraw_request(request: Request, user: User) -> None:
    request.ward.lock()
    if not may_withdraw(request, user):
        raise ValidationError(_("Ask a senior nurse to change this request."))
    _require_open(
        request.ward.periods.filter(start__lte=request.date, end__gte=request.date).first()
    )
    remove_requests(request.ward, user, [request])


def _require_open(period: Period | None) -> None:
    if period is None or not is_open(period):
        raise ValidationError(_("Requests for this period are closed. Speak to a senior nurse."))
