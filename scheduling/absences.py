"""Marking a nurse absent from a roster that is already published."""

import datetime as dt

from django.db import transaction
from django.utils.translation import gettext as _

from scheduling.models import Roster
from scheduling.versions import Plan
from solvers import lower
from solvers.document.shifts import ShiftType
from wards.models import Nurse, Request, User
from wards.requests import add_leave, remove_requests

_DAY = dt.timedelta(1)


@transaction.atomic
def mark_absent(
    nurse: Nurse, user: User | None, first: dt.date, last: dt.date, label: str = ""
) -> list[Request]:
    """Enter leave for the shifts that begin on these days. A night before them is still worked.

    Each day is credited with the hours that she was rostered for, so being ill neither leaves her
    owing hours nor puts her over her contract. The absence takes the place of leave that she has
    asked for on those days: a sick call cannot wait for that to be decided, and does not decide it.
    """
    nurse.ward.lock()
    asked = nurse.requests.filter(state=Request.State.PENDING, date__range=(first, last))
    remove_requests(nurse.ward, user, list(asked))
    leave = add_leave(nurse, user, first, last, label=label.strip() or _("Absent"))
    rosters = Roster.objects.current(nurse.ward, first - _DAY, last)
    shifts: dict[dt.date, ShiftType] = {}
    minutes: dict[dt.date | None, int] = {}
    for roster in rosters:
        document = roster.document
        shifts |= Plan.of(document, roster.cells).shifts(nurse.key)
        for row in (row for row in lower(document).rows if row.nurse.id == nurse.key):
            for day, date in enumerate(document.dates):
                worked = shifts.get(date)
                minutes[date] = worked.paid_minutes if worked else row.credit.get(day, 0)
    eve = shifts.get(first - _DAY)
    for request in leave:
        request.minutes = minutes.get(request.date, request.minutes)
        if request.date == first and eve and eve.crosses_midnight:
            request.start = eve.end
    Request.objects.bulk_update(leave, ["minutes", "start"])
    return leave
