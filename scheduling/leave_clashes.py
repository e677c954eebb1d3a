"""Where a spell of leave and a roster's shifts get in each other's way."""

import datetime as dt

from scheduling.models import Period
from scheduling.versions import Plan
from solvers.document.shifts import ShiftType
from wards.leave import Spell, spells
from wards.models import Request

DAY = dt.timedelta(1)


def waiting_leave(period: Period) -> list[Spell]:
    """Undecided leave that its roster could clash with. The last night runs into the day after."""
    days = period.start, period.end + DAY
    return spells(period.ward.requests.filter(state=Request.State.PENDING, date__range=days))


def shifts_during(spell: Spell, plan: Plan) -> dict[dt.date, ShiftType]:
    """Her shifts on its days, and one on the eve that ends after the leave has begun."""
    begins = spell.leave.start or dt.time()
    return {
        date: shift
        for date, shift in plan.shifts(spell.leave.nurse.key).items()
        if spell.first <= date <= spell.last
        or (date == spell.first - DAY and _ends_next_day_after(shift, begins))
    }


def _ends_next_day_after(shift: ShiftType, time: dt.time) -> bool:
    return shift.crosses_midnight and shift.end is not None and shift.end > time
