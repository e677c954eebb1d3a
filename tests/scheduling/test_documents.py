import datetime as dt

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from scheduling.documents import is_stale, period_document
from solvers import check, lower
from solvers.document.staff import History
from tests.support.factories import (
    MONDAY,
    add_rule,
    cells_of,
    finished_run,
    make_period,
    published_roster,
    rotating_cells,
    small_ward,
)
from wards.models import Holiday, PastShift, PastTotals, Request

pytestmark = pytest.mark.django_db


def day(number):
    return MONDAY + dt.timedelta(number)


def ask(elm, nurse, kind, number, **fields):
    row = elm.nurses[nurse]
    return Request.objects.create(ward=elm.ward, nurse=row, kind=kind, date=day(number), **fields)


def anns_history(elm):
    return period_document(elm.period).nurses[0].history


def test_it_holds_approved_leave_in_and_near_the_period_and_wishes_only_in_it():
    elm = small_ward()
    for number in (-1, 0, 7, 40):
        ask(elm, "ann", "leave", number)
        ask(elm, "bea", "day_off", number)
    ask(elm, "cat", "leave", 1, state="pending")
    ask(elm, "cat", "leave", 2, state="declined")
    document = period_document(elm.period)
    held = [(request.nurse, document.day(request.date)) for request in document.requests]
    assert held == [("ann", -1), ("ann", 0), ("bea", 0), ("ann", 7)]


def test_it_joins_the_countrys_holidays_to_the_wards_own():
    elm = small_ward(start=dt.date(2029, 7, 30), days=14)
    elm.ward.country = "GB-SCT"  # its summer holiday is on the first Monday of August
    Holiday.objects.create(ward=elm.ward, date=dt.date(2029, 8, 1))
    august = [date.day for date in period_document(elm.period).holidays if date.month == 8]
    assert august == [1, 6]


def test_a_nurse_who_has_left_takes_her_rules_and_requests_with_her():
    elm = small_ward()
    add_rule(elm.ward, "keep_apart", nurse=elm.nurses["ann"], other="bea")
    ask(elm, "bea", "day_off", 0)
    elm.ward.nurses.filter(key="bea").update(last_day=day(-1))
    document = period_document(elm.period)
    assert [nurse.id for nurse in document.nurses] == ["ann", "cat", "dee", "eve"]
    assert document.rules == document.requests == ()


def test_the_number_of_queries_does_not_grow_with_the_ward():
    counts = []
    for size in (2, 12):
        elm = small_ward(nurses=size)
        for key, nurse in elm.nurses.items():
            ask(elm, key, "day_off", 0)
            add_rule(elm.ward, "no_lone_night", nurse=nurse)
            nurse.contract_changes.create(date=day(2), contract=nurse.contract)
        published_roster(make_period(elm.ward, day(-7)))
        with CaptureQueriesContext(connection) as queries:
            period_document(elm.period)
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_history_is_the_current_version_of_each_earlier_roster():
    elm = small_ward()
    ask(elm, "ann", "day_off", -7)
    ask(elm, "ann", "day_off", -5)
    published_roster(make_period(elm.ward, day(-14)), cells_of(ann="NN...EE"))
    last_week = make_period(elm.ward, day(-7))
    published_roster(last_week, cells_of(ann="NNNNNNN"))
    published_roster(last_week, cells_of(ann="E...NNN"))
    published_roster(make_period(elm.ward, day(7)), cells_of(ann="NNNNNNN"))
    shifts = cells_of(ann="NN...EEE...NNN")["ann"]
    expected = History(shifts=shifts, days=14, nights=5, weekends=2, requests=2, refusals=1)
    assert anns_history(elm) == expected


def test_a_run_of_days_carries_over_from_the_published_roster():
    elm = small_ward()
    add_rule(elm.ward, "max_days_on", days=3, nurse=elm.nurses["ann"])
    published_roster(make_period(elm.ward, day(-7)), cells_of(ann="....EEE"))
    document = period_document(elm.period)
    [broken] = check(lower(document), rotating_cells(document) | cells_of(ann="E......")).hard
    assert "Ann works a run of 4 days" in broken


def test_a_gap_ends_her_last_days_but_not_her_totals_and_a_year_ends_both():
    elm = small_ward()
    published_roster(make_period(elm.ward, day(-14)), cells_of(ann="NN....."))
    published_roster(make_period(elm.ward, day(-400)), cells_of(ann="NNN...."))
    assert anns_history(elm) == History(days=7, nights=2)


def test_imported_days_count_once_on_top_of_the_balance_brought_forward():
    elm = small_ward()
    ann, night = elm.nurses["ann"], elm.ward.shift_types.get(key="N")
    PastTotals.objects.create(nurse=ann, before=day(-3), days=100, nights=20, weekends=6)
    for number, shift in [(-4, night), (-3, None), (-2, night), (-1, night)]:
        PastShift.objects.create(nurse=ann, date=day(number), shift_type=shift)
    assert anns_history(elm) == History(
        shifts=("N", None, "N", "N"), days=103, nights=22, weekends=7
    )


def test_a_run_is_stale_after_a_change_that_could_alter_a_score_and_no_other():
    elm = small_ward()
    ask(elm, "ann", "day_off", 0)
    ask(elm, "bea", "day_off", 0)
    run = finished_run(elm.period)
    elm.nurses["ann"].requests.all().delete()
    assert is_stale(run)
    ask(elm, "ann", "day_off", 0, note="Dentist")
    elm.ward.nurses.filter(key="ann").update(name="Anne")
    assert not is_stale(run)
    add_rule(elm.ward, "no_lone_night")
    assert is_stale(run)


def test_a_request_that_was_read_before_follows_its_row_and_its_nurses_key():
    elm = small_ward()
    nurse = elm.ward.nurses.first()
    elm.ward.requests.create(nurse=nurse, kind="shift", date=elm.period.start, shifts=["E"])

    def read():
        return [(r.nurse, r.shifts, r.note) for r in period_document(elm.period).requests]

    assert read() == [(nurse.key, ("E",), "")]
    elm.ward.requests.update(shifts=["L"], note="Dentist")
    assert read() == [(nurse.key, ("L",), "Dentist")]
    elm.ward.nurses.filter(pk=nurse.pk).update(key="former-1")
    assert read() == [("former-1", ("L",), "Dentist")]
