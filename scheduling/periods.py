"""Making, changing and deleting periods."""

import calendar
import datetime as dt

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from scheduling.models import Period
from solvers.document.fields import WEEKDAYS, weekday_of
from wards.changes import record
from wards.models import Topic, User, Ward

FIRST_PERIOD_DAYS = 28
DAY = dt.timedelta(1)


def next_dates(ward: Ward) -> tuple[dt.date, dt.date]:
    """The first and last day of the period after the latest, as long as that one was.

    A calendar month is followed by a calendar month. A ward's first period is four weeks from
    the start of next week.
    """
    latest = ward.periods.order_by("start").last()
    if latest is None:
        coming = (ward.today() + DAY * ahead for ahead in range(1, len(WEEKDAYS) + 1))
        start = next(date for date in coming if weekday_of(date) == ward.first_weekday)
        return start, start + DAY * (FIRST_PERIOD_DAYS - 1)
    start = latest.end + DAY
    if _is_a_month(latest) and not _is_four_weeks_by_habit(latest):
        return start, start.replace(day=calendar.monthrange(start.year, start.month)[1])
    return start, start + DAY * (latest.days - 1)


def _is_a_month(period: Period) -> bool:
    return period.start == period.end.replace(day=1) and (period.end + DAY).day == 1


def _is_four_weeks_by_habit(period: Period) -> bool:
    """A February can also be one of a run of four-week periods. The one before it tells."""
    if period.days != FIRST_PERIOD_DAYS:
        return False
    before = period.ward.periods.filter(start__lt=period.start).order_by("start").last()
    if before is None:
        return weekday_of(period.start) == period.ward.first_weekday
    return not _is_a_month(before)


@transaction.atomic
def create_period(
    ward: Ward,
    user: User | None,
    start: dt.date,
    end: dt.date,
    *,
    requests_open: bool = True,
    deadline: dt.date | None = None,
) -> Period:
    period = Period(ward=ward, start=start, end=end, requests_open=requests_open, deadline=deadline)
    period.full_clean()
    period.save()
    record(ward, user, Topic.PERIODS, _("Created the period %s.") % period)
    return period


@transaction.atomic
def set_request_window(
    period: Period, user: User | None, *, is_open: bool, deadline: dt.date | None
) -> None:
    """Say whether, and until when, nurses may make their own requests."""
    if (is_open, deadline) == (period.requests_open, period.deadline):
        return
    period.requests_open, period.deadline = is_open, deadline
    period.full_clean()
    period.save(update_fields=["requests_open", "deadline"])
    if not is_open:
        summary = _("Closed requests for %(period)s.")
    elif deadline:
        summary = _("Opened requests for %(period)s until %(deadline)s.")
    else:
        summary = _("Opened requests for %(period)s.")
    facts = {"period": period, "deadline": deadline and date_format(deadline, "j M Y")}
    record(period.ward, user, Topic.PERIODS, summary % facts)


@transaction.atomic
def delete_period(period: Period, user: User | None) -> None:
    """Its runs and draft go with it. Requests and leave belong to their dates, and stay."""
    period.ward.lock()
    if period.rosters.exists():
        raise ValidationError(_("A period with a published roster cannot be deleted."))
    record(period.ward, user, Topic.PERIODS, _("Deleted the period %s.") % period)
    period.delete()
