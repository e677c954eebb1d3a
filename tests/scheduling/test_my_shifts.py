import datetime as dt
import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from scheduling.agenda import agenda, work_together
from scheduling.models import Draft
from solvers.document.shifts import ShiftType
from tests.support.factories import (
    MONDAY,
    PASSWORD,
    cells_of,
    finished_run,
    published_roster,
    small_ward,
)
from wards.models import Member, Request
from wards.requests import add_leave, add_requests

pytestmark = pytest.mark.django_db

DAY = dt.timedelta(1)


def listed(page):
    return [f"{day.date:%d} {e.name}" for day in page.context["listed"] for e in day.entries]


def test_a_nurse_who_signs_in_lands_on_her_shifts_and_sees_who_is_on_with_her(client):
    elm = small_ward()
    published_roster(
        elm.period, cells_of(ann="E.N....", bea="E.E....", cat="L.N....", dee="E......")
    )
    page = client.post(
        "/sign-in/", {"username": elm.nurse.email, "password": PASSWORD}, follow=True
    )
    assert page.redirect_chain[-1][0] == "/me/"
    assert listed(page) == ["08 Early", "10 Night"]
    assert "Next: Monday 8 January" in page.text
    assert re.findall(r"With ([^<]*)", page.text) == ["Bea, Dee", "Bea, Dee", "Cat"]


def test_she_sees_the_current_version_and_no_draft_or_candidate(client):
    elm = small_ward()
    client.force_login(elm.nurse)
    Draft.objects.create(period=elm.period, cells=finished_run(elm.period).candidates.first().cells)
    assert listed(client.get("/me/?month=2035-01")) == []
    published_roster(elm.period, cells_of(ann="EEEEEEE"))
    published_roster(elm.period, cells_of(ann="......L"))
    assert listed(client.get("/me/?month=2035-01")) == ["14 Late"]


def test_her_approved_leave_and_weekly_duties_show_on_days_without_a_shift():
    elm = small_ward()
    ann = elm.nurses["ann"]
    published_roster(elm.period, cells_of(ann="E......"))
    add_leave(ann, None, MONDAY, MONDAY + DAY, label="Annual leave")
    add_leave(ann, None, MONDAY + 2 * DAY, MONDAY + 2 * DAY, state="pending")
    clinic = {"label": "Clinic", "start": dt.time(9), "end": dt.time(12)}
    add_requests(elm.ward, None, [Request(nurse=ann, kind="duty", weekday="thu", **clinic)])
    days = agenda(ann, MONDAY - DAY, MONDAY + 3 * DAY)
    assert [entry and entry.name for entry in days.values()] == [
        "Early",
        "Annual leave",
        None,
        "Clinic",
    ]


@pytest.mark.parametrize(
    ("one", "other", "together"),
    [
        (("07:00", "15:00"), ("07:00", "19:30"), True),
        (("07:00", "15:00"), ("13:00", "21:00"), False),
        (("21:00", "07:00"), ("19:00", "07:30"), True),
        (("21:00", "07:30"), ("07:00", "15:00"), False),
    ],
)
def test_shifts_are_together_when_they_share_more_than_a_handover(one, other, together):
    shifts = [ShiftType(id=start, start=start, end=end) for start, end in (one, other)]
    assert work_together(*shifts) is together


def test_shifts_on_two_wards_are_one_list(client):
    elm, oak = small_ward(), small_ward("Oak")
    Member.objects.create(ward=oak.ward, user=elm.nurse, nurse=oak.nurses["bea"])
    published_roster(elm.period, cells_of(ann="E.E...."))
    published_roster(oak.period, cells_of(ann="LLLLLLL", bea=".N....."))
    client.force_login(elm.nurse)
    assert listed(client.get("/me/")) == ["08 Early", "09 Night", "10 Early"]


@pytest.mark.parametrize(("hour", "next_day"), [(14, 8), (16, 10)])
def test_a_shift_that_has_ended_is_no_longer_her_next(client, monkeypatch, hour, next_day):
    elm = small_ward()
    published_roster(elm.period, cells_of(ann="E.N...."))
    monkeypatch.setattr(timezone, "now", lambda: dt.datetime(2035, 1, 8, hour, tzinfo=dt.UTC))
    client.force_login(elm.nurse)
    assert client.get("/me/").context["next_shift"].date.day == next_day


@pytest.mark.parametrize("month", ["", "soon", "2035-13", "9999-12", "0001-01"])
def test_a_month_that_cannot_be_shown_gives_the_next_published_one(client, month):
    elm = small_ward()
    published_roster(elm.period)
    client.force_login(elm.nurse)
    assert "January 2035</h2>" in client.get("/me/", {"month": month}).text


def test_the_page_takes_as_many_queries_on_a_larger_ward(client):
    counts = []
    for nurses in (5, 20):
        ward = small_ward(nurses=nurses)
        published_roster(ward.period)
        client.force_login(ward.nurse)
        client.get("/me/")
        with CaptureQueriesContext(connection) as queries:
            client.get("/me/")
        counts.append(len(queries))
    assert counts[0] == counts[1]
