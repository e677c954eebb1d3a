import datetime as dt

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from tests.support.factories import MONDAY, small_ward
from tests.support.rostered import set_clock
from wards.models import Request

pytestmark = pytest.mark.django_db


@pytest.fixture
def elm(client):
    elm = small_ward()
    client.force_login(elm.senior)
    return elm


def url(name, elm):
    return reverse(name, args=[elm.period.pk])


def test_the_grid_takes_the_same_number_of_queries_whatever_the_wards_size(client):
    counts = []
    for size in (3, 40):
        ward = small_ward(nurses=size)
        Request.objects.bulk_create(
            Request(ward=ward.ward, nurse=nurse, kind="shift", shifts=["E"], date=MONDAY)
            for nurse in ward.nurses.values()
        )
        client.force_login(ward.senior)
        with CaptureQueriesContext(connection) as queries:
            assert client.get(url("period-requests", ward)).text.count('data-text="E"') == size
        counts.append(len(queries))
    assert counts[0] == counts[1]


@pytest.mark.parametrize(
    "body",
    [
        "not json",
        {"changes": [{"nurse": "ann", "date": "2035-01-08", "text": "O"}]},
        {"changes": [{"nurse": "ann", "date": "2035-01-15", "text": "O", "was": ""}]},
    ],
)
def test_a_batch_that_cannot_be_read_or_lies_outside_the_period_is_refused(client, elm, body):
    answer = client.post(url("period-request-cells", elm), body, content_type="application/json")
    assert (answer.status_code, Request.objects.count()) == (400, 0)
    assert answer.json()["error"]


def test_leave_may_run_past_the_period(client, elm):
    leave = {"leave-nurse": "bea", "leave-first": "2035-01-13", "leave-last": "2035-01-16"}
    assert (
        "Added 4 days of leave." in client.post(url("period-leave", elm), leave, follow=True).text
    )


def test_leave_that_ends_before_it_begins_comes_back_in_its_form(client, elm):
    leave = {"leave-nurse": "bea", "leave-first": "2035-01-13", "leave-last": "2035-01-10"}
    page = client.post(url("period-leave", elm), leave).text
    assert "The last day cannot be before the first." in page
    assert 'value="2035-01-10"' in page


def test_a_weekly_request_is_added_shown_in_the_grid_and_ended(client, elm):
    form = {"nurse": elm.nurses["cat"].pk, "weekdays": ["tue", "fri"], "text": "-N!!"}
    assert "Every Friday" in client.post(url("period-weekly", elm), form, follow=True).text
    assert "Not Night (must), every Tuesday" in client.get(url("period-requests", elm)).text
    client.post(url("period-weekly-end", elm), {"request": Request.objects.get(weekday="tue").pk})
    page = client.get(url("period-requests", elm)).text
    assert ("every Tuesday" in page, "every Friday" in page) == (False, True)


def test_a_weekly_request_is_not_added_while_its_like_still_holds(client, elm):
    cat = elm.nurses["cat"]
    elm.ward.requests.create(nurse=cat, kind="day_off", weekday="tue", last_day=MONDAY)
    form = {"nurse": cat.pk, "weekdays": ["tue"], "text": "O"}
    page = client.post(url("period-weekly", elm), form | {"first_day": "2035-01-08"}).text
    assert "Cat already has this request for every Tuesday until 8 Jan 2035." in page
    client.post(url("period-weekly", elm), form | {"first_day": "2035-01-09"})
    assert Request.objects.count() == 2


def test_a_weekly_request_that_was_imported_twice_can_be_ended(client, elm):
    alike = {"nurse": elm.nurses["cat"], "kind": "day_off", "weekday": "tue"}
    for row in [elm.ward.requests.create(**alike) for _copy in range(2)]:
        client.post(url("period-weekly-end", elm), {"request": row.pk})
    assert [row.last_day for row in Request.objects.all()] == [dt.date(2035, 1, 7)] * 2


def test_another_wards_weekly_request_cannot_be_ended(client, elm):
    oak = small_ward("Oak")
    row = oak.ward.requests.create(nurse=oak.nurses["ann"], kind="day_off", weekday="mon")
    assert client.post(url("period-weekly-end", elm), {"request": row.pk}).status_code == 404


def test_a_deadline_in_a_mistyped_year_does_not_close_the_requests(client, elm):
    client.post(url("period-window", elm), {"is_open": "on", "deadline": "0035-01-01"})
    elm.period.refresh_from_db()
    assert elm.period.deadline is None


def test_requests_are_closed_and_opened_again_with_a_deadline(client, elm):
    assert "requests are closed" in client.post(url("period-window", elm), follow=True).text
    window = {"is_open": "on", "deadline": "2035-01-01"}
    assert "until Mon 1 Jan" in client.post(url("period-window", elm), window, follow=True).text
    assert [change.summary for change in elm.ward.changes.all()] == [
        "Opened requests for 8 Jan to 14 Jan 2035 until 1 Jan 2035.",
        "Closed requests for 8 Jan to 14 Jan 2035.",
    ]


@pytest.mark.parametrize(
    ("emptied", "page", "advice"),
    [
        (["nurses"], "period-requests", "Nobody is on the ward"),
        (["demand", "shift_types"], "period-requests", "Available / needed"),
        (["demand", "shift_types"], "period-check", "No demand is set"),
    ],
)
def test_a_ward_that_is_half_set_up_still_has_its_pages(client, elm, emptied, page, advice):
    for rows in emptied:
        getattr(elm.ward, rows).all().delete()
    assert advice in client.get(url(page, elm)).text


@pytest.mark.parametrize(("days_after", "can_open"), [(0, True), (1, False)])
def test_a_period_that_has_ended_says_so_and_does_not_offer_to_open_requests(
    client, elm, monkeypatch, days_after, can_open
):
    set_clock(monkeypatch, elm.period.end + dt.timedelta(days_after), 12)
    client.force_login(elm.senior)
    page = client.get(url("period-requests", elm)).text
    assert ('data-opens="window"' in page, "Ended, so closed" in page) == (can_open, not can_open)
    assert ("Collecting requests" in page, "Not published" in page) == (can_open, not can_open)
