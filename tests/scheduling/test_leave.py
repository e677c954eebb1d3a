import datetime as dt

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from scheduling.absences import mark_absent
from scheduling.documents import period_document
from tests.support.factories import cells_of, finished_run, published_roster, small_ward
from wards.leave import spells
from wards.models import Request
from wards.requests import add_leave

START = dt.date.today() + dt.timedelta(30)


def day(number):
    return START + dt.timedelta(number)


@pytest.fixture
def elm(db, client):
    elm = small_ward(start=START)
    client.force_login(elm.nurse)
    elm.desk = Client()
    elm.desk.force_login(elm.manager)
    return elm


def ask(client, elm, first, last=""):
    fields = {"first": first, "last": last, "label": "Annual leave"}
    return client.post(f"/me/leave/{elm.nurses['ann'].pk}/new/", fields, follow=True).text


def decide(elm, ids, answer):
    url = f"/wards/{elm.ward.pk}/leave/decide/"
    return elm.desk.post(url, {"days": ids, "answer": answer}, follow=True).text


def withdraw(client, elm, ids):
    return client.post(f"/me/leave/{elm.nurses['ann'].pk}/withdraw/", {"days": ids}, follow=True)


def only_spell():
    [spell] = spells(Request.objects.all())
    return spell


@pytest.mark.parametrize(
    ("answer", "shown", "days"), [("approve", "Approved", 3), ("decline", "Declined", 0)]
)
def test_a_search_sees_leave_only_once_it_is_approved(client, elm, answer, shown, days):
    assert "Waiting for approval" in ask(client, elm, day(1), day(3))
    assert period_document(elm.period).requests == ()
    assert "Leave is waiting" in elm.desk.get("/", follow=True).text
    decide(elm, only_spell().ids, answer)
    assert "Leave is waiting" not in elm.desk.get("/", follow=True).text
    assert len(period_document(elm.period).requests) == days
    assert f">{shown}<" in client.get("/me/leave/").text


def test_she_withdraws_leave_while_it_waits_and_a_late_answer_changes_nothing(client, elm):
    ask(client, elm, day(1))
    ids = only_spell().ids
    withdraw(client, elm, ids)
    assert "withdrawn meanwhile" in decide(elm, ids, "approve")
    assert not Request.objects.exists()


def test_she_cannot_withdraw_approved_leave_or_a_colleagues(client, elm):
    rows = add_leave(elm.nurses["ann"], elm.nurse, day(0), day(0))
    rows += add_leave(elm.nurses["bea"], None, day(0), day(0), state="pending")
    for ids in (rows[0].pk, rows[1].pk, "", "x", "9" * 40):
        withdraw(client, elm, ids)
    assert Request.objects.count() == 2


def test_a_manager_cannot_decide_another_wards_leave(elm):
    add_leave(small_ward("Oak").nurses["ann"], None, day(0), day(0), state="pending")
    decide(elm, only_spell().ids, "approve")
    assert Request.objects.get().state == "pending"


@pytest.mark.parametrize(
    ("first", "last", "why"),
    [
        (day(-40), day(1), "This day has passed"),
        (day(2), day(1), "cannot be before the first"),
        (day(0), day(92), "at most 92 days"),
        (dt.date.max, "", "up to two years ahead"),
    ],
)
def test_impossible_dates_are_refused(client, elm, first, last, why):
    assert why in ask(client, elm, first, last)
    assert not Request.objects.exists()


def test_the_manager_sees_who_else_is_away_and_which_published_shifts_clash(client, elm):
    published_roster(elm.period, cells_of(ann="E.N.L.."))
    add_leave(elm.nurses["bea"], None, day(3), day(5))
    add_leave(elm.nurses["cat"], None, day(4), day(5))
    ask(client, elm, day(1), day(3))
    [asked] = elm.desk.get(f"/wards/{elm.ward.pk}/leave/").context["waiting"]
    assert [other.leave.nurse.key for other in asked["also_away"]] == ["bea"]
    assert [(clash["date"], clash["shift"]) for clash in asked["clashes"]] == [(day(2), "Night")]


def test_the_managers_page_takes_as_many_queries_for_more_leave(elm):
    counts = []
    for keys in (["ann"], ["bea", "cat", "dee"]):
        for key in keys:
            add_leave(elm.nurses[key], None, day(0), day(1), state="pending")
            add_leave(elm.nurses[key], None, day(3), day(4))
        with CaptureQueriesContext(connection) as queries:
            elm.desk.get(f"/wards/{elm.ward.pk}/leave/")
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_a_gap_another_kind_or_another_nurse_begins_a_new_spell(elm):
    days = [("ann", 0, 1, "A"), ("ann", 2, 2, "A"), ("ann", 3, 3, "B"), ("ann", 5, 5, "B")]
    for key, first, last, label in [*days, ("bea", 1, 2, "A")]:
        add_leave(elm.nurses[key], None, day(first), day(last), label=label)
    found = [(spell.first, spell.last) for spell in spells(Request.objects.all())]
    assert found == [(day(0), day(2)), (day(1), day(2)), (day(3), day(3)), (day(5), day(5))]


@pytest.mark.parametrize(
    ("row", "first", "clashes"),
    [("N......", 1, [day(0)]), ("L......", 1, []), ("N......", 2, []), ("......N", 7, [day(6)])],
)
def test_a_night_that_runs_into_the_leave_clashes_with_it(client, elm, row, first, clashes):
    published_roster(elm.period, cells_of(ann=row))
    ask(client, elm, day(first))
    [asked] = elm.desk.get(f"/wards/{elm.ward.pk}/leave/").context["waiting"]
    assert [clash["date"] for clash in asked["clashes"]] == clashes


def test_approved_leave_leads_to_mending_until_she_is_off_the_roster(client, elm):
    mend = f"/periods/{elm.period.pk}/mend/"
    published_roster(elm.period, cells_of(ann=".E....."))
    ask(client, elm, day(1))
    assert mend in decide(elm, only_spell().ids, "approve")
    published_roster(elm.period, cells_of(ann="..E...."))
    assert mend not in elm.desk.get(f"/wards/{elm.ward.pk}/leave/").text


def test_an_absence_is_no_reason_to_mend_the_night_before_it(elm):
    published_roster(elm.period, cells_of(ann="N......"))
    mark_absent(elm.nurses["ann"], elm.manager, day(1), day(1))
    assert elm.desk.get(f"/wards/{elm.ward.pk}/leave/").context["unmended"] == []


def test_the_generate_page_names_the_leave_that_the_search_would_pass_over(client, elm):
    url = f"/periods/{elm.period.pk}/generate/"
    ask(client, elm, day(20))
    assert "Leave is waiting" not in elm.desk.get(url).text
    ask(client, elm, day(2))
    page = elm.desk.get(url).text
    assert "Leave is waiting" in page
    assert "Approve or decline" in page
    client.force_login(elm.senior)
    page = client.get(url).text
    assert "Leave is waiting" in page
    assert "Approve or decline" not in page


@pytest.mark.parametrize(
    ("row", "is_named"), [("..E....", True), (".N.....", True), (".L.E...", False)]
)
def test_the_check_before_publishing_names_waiting_leave_that_it_would_have_her_work(
    client, elm, row, is_named
):
    ask(client, elm, day(2))
    cells = {key: [None] * 7 for key in elm.nurses} | cells_of(ann=row)
    candidate = finished_run(elm.period, [cells]).candidates.get()
    page = elm.desk.get(f"/candidates/{candidate.pk}/publish/").text
    assert ("who have asked for leave" in page) == is_named
