import datetime as dt

import pytest
from django.urls import reverse

from scheduling import periods
from scheduling.models import Period, Roster, Run
from tests.support.factories import (
    MONDAY,
    finished_run,
    make_member,
    make_period,
    published_roster,
    small_ward,
)
from wards.models import Request, Role, Ward

pytestmark = pytest.mark.django_db


@pytest.fixture
def elm():
    return small_ward()


def day(text):
    return dt.date.fromisoformat(text)


@pytest.mark.parametrize(
    ("earlier", "expected"),
    [
        ([("2035-01-08", 14)], ("2035-01-22", "2035-02-04")),
        ([("2035-01-01", 31)], ("2035-02-01", "2035-02-28")),
        ([("2027-01-01", 31), ("2027-02-01", 28)], ("2027-03-01", "2027-03-31")),
        ([("2027-01-04", 28), ("2027-02-01", 28)], ("2027-03-01", "2027-03-28")),
    ],
)
def test_the_next_period_keeps_the_rhythm_of_those_before(earlier, expected):
    ward = Ward.objects.create(name="Oak")
    for start, days in earlier:
        make_period(ward, day(start), days)
    assert periods.next_dates(ward) == tuple(map(day, expected))


def test_the_first_period_is_four_weeks_from_the_wards_next_first_weekday(monkeypatch):
    monkeypatch.setattr(Ward, "today", lambda ward: MONDAY)
    ward = Ward.objects.create(name="Oak", first_weekday="sun")
    assert periods.next_dates(ward) == (day("2035-01-14"), day("2035-02-10"))


def test_a_double_click_creates_one_period(client, elm):
    client.force_login(elm.senior)
    assert "Create 15 Jan to 21 Jan 2035" in client.get("/", follow=True).text
    dates = {"start": "2035-01-15", "end": "2035-01-21"}
    url = reverse("period-new", args=[elm.ward.pk])
    assert client.post(url, dates).status_code == 302
    assert "These dates overlap the period 15 Jan to 21 Jan 2035." in client.post(url, dates).text
    assert elm.ward.periods.count() == 2


def test_a_period_cannot_end_before_it_begins(client, elm):
    client.force_login(elm.senior)
    dates = {"start": "2036-01-15", "end": "2036-01-01"}
    page = client.post(reverse("period-new", args=[elm.ward.pk]), dates)
    assert "The last day cannot be before the first." in page.text


def test_deleting_a_period_keeps_its_requests(client, elm):
    Request.objects.create(ward=elm.ward, nurse=elm.nurses["ann"], kind="leave", date=MONDAY)
    client.force_login(elm.manager)
    client.post(reverse("period-delete", args=[elm.period.pk]))
    assert (Period.objects.count(), Request.objects.count()) == (0, 1)


def test_a_published_period_cannot_be_deleted(client, elm):
    Roster.objects.bulk_create([Roster(period=elm.period, cells={}, snapshot={})])
    client.force_login(elm.manager)
    page = client.post(reverse("period-delete", args=[elm.period.pk]), follow=True)
    assert "cannot be deleted" in page.text
    assert Period.objects.count() == 1


def test_the_start_page_lists_the_wards_of_someone_who_leads_several(client, elm):
    oak = Ward.objects.create(name="<b>Oak</b>")
    oak.members.create(user=elm.manager, role=Role.SENIOR)
    make_member(Ward.objects.create(name="Ash"), Role.MANAGER)
    client.force_login(elm.manager)
    page = client.get("/").text
    assert "Elm Ward" in page
    assert "&lt;b&gt;Oak&lt;/b&gt;" in page
    assert "Ash" not in page


def test_a_periods_address_leads_to_the_step_that_it_has_reached(client, elm):
    def step():
        return client.get(reverse("period", args=[elm.period.pk])).url.split("/")[-2]

    client.force_login(elm.senior)
    assert step() == "requests"
    run = finished_run(elm.period)
    assert step() == "choose"
    Run.objects.filter(pk=run.pk).update(state=Run.State.RUNNING, finished_at=None)
    assert step() == "generate"
    Run.objects.filter(pk=run.pk).update(purpose=Run.Purpose.WHY_NOT)
    assert step() == "choose"
    published_roster(elm.period)
    assert step() == "publish"


def test_a_manager_is_told_of_a_swap_that_waits_for_her(client, elm):
    ann, bea = elm.nurses["ann"], elm.nurses["bea"]
    elm.period.swaps.create(proposer=ann, colleague=bea, shifts={}, state="agreed")
    client.force_login(elm.manager)
    assert "A swap is waiting" in client.get("/", follow=True).text


def test_a_senior_nurse_is_told_of_a_swap_that_she_is_asked_for(client, elm):
    ann, bea = elm.nurses["ann"], elm.nurses["bea"]
    elm.period.swaps.create(proposer=ann, colleague=bea, shifts={})
    client.force_login(elm.senior)
    assert "asks you for a swap" not in client.get("/", follow=True).text
    elm.ward.members.filter(user=elm.senior).update(nurse=bea)
    assert "asks you for a swap" in client.get("/", follow=True).text


def test_a_published_period_does_not_claim_to_be_open_to_requests(client, elm):
    client.force_login(elm.senior)
    url = reverse("period-requests", args=[elm.period.pk])
    assert "requests are open" in client.get(url).text
    published_roster(elm.period)
    assert "requests are open" not in client.get(url).text
