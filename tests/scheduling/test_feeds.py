import datetime as dt

import pytest
from django.urls import reverse
from icalendar import Calendar

from scheduling.feeds import calendar_of, renew_feed, revoke_feed
from tests.support.factories import cells_of, published_roster, small_ward
from tests.support.rostered import rostered_ward


def events(nurse):
    return Calendar.from_ical(calendar_of(nurse)).events


def times(event):
    return tuple(f"{event[end].dt:%d %H:%M %Z}" for end in ("dtstart", "dtend"))


@pytest.mark.parametrize(
    ("saturday", "expected"),
    [
        # London's clocks go forward on 25 March 2035 and back on 28 October.
        ("2035-03-24", [("24 21:00 UTC", "25 06:00 UTC"), ("25 20:00 UTC", "26 06:00 UTC")]),
        ("2035-10-27", [("27 20:00 UTC", "28 07:00 UTC"), ("28 21:00 UTC", "29 07:00 UTC")]),
    ],
)
def test_a_night_ends_at_seven_by_the_wards_clock_when_the_clocks_change(db, saturday, expected):
    elm = small_ward(start=dt.date.fromisoformat(saturday), days=2)
    published_roster(elm.period, cells_of(ann="NN"))
    assert [*map(times, events(elm.nurses["ann"]))] == expected


def test_a_new_version_updates_her_events_and_does_not_multiply_them(db):
    elm = small_ward(days=3)
    published_roster(elm.period, cells_of(ann="EE.", bea="E.."))
    monday, tuesday = events(elm.nurses["ann"])
    published_roster(elm.period, cells_of(ann="L.N", bea="E.."))

    moved, added = events(elm.nurses["ann"])

    assert (moved["uid"], moved["summary"], moved["sequence"]) == (monday["uid"], "Late", 1)
    (beas,) = events(elm.nurses["bea"])
    assert len({event["uid"] for event in (monday, tuesday, added, beas)}) == 4


def test_a_shift_without_times_takes_the_day_and_its_name_stays_text(db):
    elm, name = small_ward(days=1), "On call; a, b \\ END:VEVENT"
    elm.ward.shift_types.filter(key="E").update(name=name, start=None, end=None, minutes=60)
    published_roster(elm.period, cells_of(ann="E"))
    (event,) = events(elm.nurses["ann"])
    assert (event.start, event.end) == (dt.date(2035, 1, 8), dt.date(2035, 1, 9))
    assert event["summary"] == name


@pytest.mark.parametrize(
    "end_it",
    [
        renew_feed,
        revoke_feed,
        lambda member: member.delete(),
        lambda member: type(member.user).objects.update(is_active=False),
    ],
)
def test_the_address_needs_no_sign_in_until_it_is_revoked(db, client, end_it):
    member = rostered_ward().nurse.memberships.get()
    url = reverse("calendar-feed", args=[renew_feed(member).token])
    assert client.get(url).content.count(b"BEGIN:VEVENT") == 5
    end_it(member)
    assert client.get(url).status_code == 404
