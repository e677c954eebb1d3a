"""A nurse's published shifts as a calendar that her phone subscribes to."""

import datetime as dt
import uuid

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from icalendar import Calendar, Event

from scheduling.models import CalendarFeed, Roster
from scheduling.versions import versions_of
from solvers.document.shifts import ShiftType
from wards.models import Member, Nurse

KEPT = dt.timedelta(weeks=26)
REFRESH = dt.timedelta(hours=1)


@transaction.atomic
def renew_feed(member: Member) -> CalendarFeed:
    """A new address. Any that she had before stops working."""
    if member.nurse_id is None:
        raise ValidationError(_("You have no row in this ward's roster."))
    member.ward.lock()
    revoke_feed(member)
    return CalendarFeed.objects.create(member=member)


def revoke_feed(member: Member) -> None:
    CalendarFeed.objects.filter(member=member).delete()


def calendar_of(nurse: Nurse) -> bytes:
    """An event stands for her and a date, so a new version moves it and never adds a second."""
    ward = nurse.ward
    calendar = Calendar()
    calendar.add("prodid", "-//Wardrota//Shifts//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", ward.name)
    calendar.add("refresh-interval", REFRESH, parameters={"VALUE": "DURATION"})
    rosters = Roster.objects.current(ward, ward.today() - KEPT)
    for version in versions_of(rosters.order_by("period__start")):
        for date, shift in version.plan.shifts(nurse.key).items():
            identity = f"wardrota:{ward.created_at.timestamp():.0f}:{nurse.pk}:{date}"
            start, end = _times(shift, date, ward.zone)
            event = Event()
            event.add("uid", str(uuid.uuid5(uuid.NAMESPACE_URL, identity)))
            event.add("sequence", version.number - 1)
            event.add("dtstamp", version.published_at)
            event.add("last-modified", version.published_at)
            event.add("dtstart", start)
            event.add("dtend", end)
            event.add("summary", shift.label)
            event.add("location", ward.name)
            calendar.add_component(event)
    return calendar.to_ical()


def _times(shift: ShiftType, date: dt.date, zone: dt.tzinfo) -> tuple[dt.date, dt.date]:
    """In UTC, each end by the ward's clock: a night is an hour longer when the clocks go back."""
    if shift.span is None:
        return date, date + dt.timedelta(1)
    midnight = dt.datetime.combine(date, dt.time(), zone)
    start, end = ((midnight + dt.timedelta(minutes=m)).astimezone(dt.UTC) for m in shift.span)
    return min(start, end), end  # a start in the hour that the clocks skip can pass the end
