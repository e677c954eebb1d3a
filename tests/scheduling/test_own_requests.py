import datetime as dt
from functools import partial

import pytest
from django.utils import timezone

from scheduling.models import Period
from scheduling.own_requests import make_request
from tests.support.factories import MONDAY, published_roster, small_ward
from tests.support.races import winners
from tests.support.rostered import set_clock
from wards.models import Request
from wards.requests import add_requests


@pytest.fixture
def elm(db, client):
    elm = small_ward()
    client.force_login(elm.nurse)
    return elm


def ask(client, elm, day=0, **fields):
    fields = {"date": MONDAY + dt.timedelta(day), "kind": "day_off", **fields}
    return client.post(f"/me/requests/new/{elm.period.pk}/", fields, follow=True).text


def withdraw(client, row):
    return client.post(f"/me/requests/{row.pk}/withdraw/", follow=True).text


@pytest.mark.parametrize(
    ("fields", "stored"),
    [
        ({"kind": "day_off", "shifts": ["E"]}, ("day_off", [])),
        ({"kind": "shift"}, ("day_on", [])),
        ({"kind": "shift", "shifts": ["E", "L"]}, ("shift", ["E", "L"])),
        ({"kind": "not_shift", "shifts": ["N"]}, ("not_shift", ["N"])),
    ],
)
def test_she_makes_a_request_in_her_own_name_and_withdraws_it(client, elm, fields, stored):
    ask(client, elm, nurse=elm.nurses["bea"].pk, priority="must", **fields)
    row = Request.objects.get()
    assert (row.nurse.key, row.priority, (row.kind, row.shifts)) == ("ann", "normal", stored)
    withdraw(client, row)
    assert (Request.objects.count(), elm.ward.changes.filter(user=elm.nurse).count()) == (0, 2)


@pytest.mark.parametrize(
    "fields", [{"kind": "leave"}, {"kind": "not_shift"}, {"day": 7}, {"date": "Monday"}]
)
def test_a_request_that_makes_no_sense_is_refused_and_her_note_is_kept(client, elm, fields):
    assert 'value="Dentist"' in ask(client, elm, note="Dentist", **fields)
    assert not Request.objects.exists()


def test_the_deadline_is_midnight_on_the_wards_own_clock(client, elm, monkeypatch):
    elm.ward.time_zone, elm.period.deadline = "Pacific/Auckland", dt.date(2035, 1, 1)
    elm.ward.save()
    elm.period.save()
    midnight = dt.datetime(2035, 1, 1, 11, tzinfo=dt.UTC)
    monkeypatch.setattr(timezone, "now", lambda: midnight - dt.timedelta(minutes=1))
    client.force_login(elm.nurse)
    assert "Your request is saved" in ask(client, elm, 0)
    monkeypatch.setattr(timezone, "now", lambda: midnight)
    ask(client, elm, 1)
    assert "are closed" in withdraw(client, Request.objects.get())
    assert Request.objects.count() == 1


@pytest.mark.parametrize("deadline", [None, dt.date(2035, 2, 1)])
def test_a_period_that_has_ended_is_closed_though_it_was_never_published(
    client, elm, monkeypatch, deadline
):
    Period.objects.update(deadline=deadline)
    set_clock(monkeypatch, elm.period.end, 23)
    client.force_login(elm.nurse)
    assert "Your request is saved" in ask(client, elm, 6)
    set_clock(monkeypatch, elm.period.end + dt.timedelta(1), 0)
    assert "are closed" in withdraw(client, Request.objects.get())
    assert Request.objects.count() == 1


@pytest.mark.parametrize(
    "close", [lambda period: Period.objects.update(requests_open=False), published_roster]
)
def test_a_closed_or_published_period_takes_no_requests(client, elm, close):
    close(elm.period)
    assert "for this period are closed" in ask(client, elm)
    assert not Request.objects.exists()


def test_the_allowance_counts_her_wishes_whoever_entered_them_but_no_must(client, elm):
    elm.ward.request_allowance = 2
    elm.ward.save()
    entered = [("ann", 5, "normal"), ("ann", 6, "must"), ("bea", 0, "normal")]
    rows = [
        Request(nurse=elm.nurses[key], kind="day_off", date=MONDAY + dt.timedelta(day), priority=p)
        for key, day, p in entered
    ]
    add_requests(elm.ward, elm.senior, rows)
    assert "You have 1 request left" in client.get("/me/requests/").text
    assert "Your request is saved" in ask(client, elm, 0)
    assert "Withdraw one first" in ask(client, elm, 1)


def test_two_phones_cannot_both_take_her_last_request(transactional_db):
    elm = small_ward()
    elm.ward.request_allowance = 1
    elm.ward.save()
    make = partial(make_request, elm.nurses["ann"], elm.period, elm.nurse, kind="day_off")
    assert winners(*(partial(make, date=date) for date in elm.period.dates[:3])) == 1


def test_one_request_matters_most_and_a_day_holds_one_request(client, elm):
    assert "Day off (high priority)" in ask(client, elm, 0, matters_most="on")
    assert "Only one request" in ask(client, elm, 1, matters_most="on")
    assert "has a request already" in ask(client, elm, 0, kind="shift")


def test_she_sees_what_was_entered_for_her_without_its_note_and_cannot_withdraw_it(client, elm):
    row = Request(nurse=elm.nurses["ann"], kind="shift", shifts=["N"], date=MONDAY, note="Owes one")
    add_requests(elm.ward, elm.senior, [row])
    page = withdraw(client, row)
    assert "Ask a senior nurse to change this request" in page
    assert "<strong>Night</strong>" in page
    assert "Owes one" not in page


@pytest.mark.parametrize(
    ("weekly", "made"),
    [
        ({"kind": "day_on", "priority": "must"}, 0),
        ({"kind": "duty", "start": dt.time(9), "end": dt.time(13)}, 0),
        ({"kind": "day_on", "priority": "must", "first_day": MONDAY + dt.timedelta(1)}, 1),
        ({"kind": "day_on", "priority": "high"}, 1),
    ],
)
def test_her_request_can_replace_a_weekly_wish_but_not_a_weekly_must(client, elm, weekly, made):
    add_requests(elm.ward, elm.senior, [Request(nurse=elm.nurses["ann"], weekday="mon", **weekly)])
    ask(client, elm)
    assert Request.objects.filter(date=MONDAY).count() == made
