import datetime as dt

import pytest
from django.core.exceptions import ValidationError

from scheduling.absences import mark_absent
from tests.support.factories import MONDAY, small_ward
from wards import requests
from wards.models import Request
from wards.request_cells import CellChange, cell_value, save_cells

pytestmark = pytest.mark.django_db

DAY = dt.timedelta(1)


@pytest.fixture
def elm():
    return small_ward()


def history(elm):
    return [change.summary for change in elm.ward.changes.order_by("pk")]


def value(elm):
    return cell_value(row.to_part() for row in elm.ward.requests.approved().filter(date=MONDAY))


def write(elm, text="", user=None, **fields):
    change = CellChange(**{"nurse": "ann", "date": MONDAY, "was": value(elm), **fields}, text=text)
    return save_cells(elm.ward, user or elm.senior, [change])


def test_leave_over_a_range_skips_what_is_leave_already_and_is_one_line_of_history(elm):
    ann = elm.nurses["ann"]
    requests.add_leave(ann, elm.senior, MONDAY + DAY, MONDAY + DAY)
    requests.add_leave(ann, elm.senior, MONDAY, MONDAY + 9 * DAY, label="Annual leave")
    assert ann.requests.count() == 10
    assert history(elm)[1:] == ["Added: Annual leave, 8 Jan 2035, 10 Jan 2035 to 17 Jan 2035."]


def test_leave_that_runs_past_her_last_day_is_refused_whole(elm):
    ann = elm.nurses["ann"]
    ann.last_day = MONDAY
    with pytest.raises(ValidationError, match="Ann is not on the ward on 9 Jan 2035"):
        requests.add_leave(ann, elm.senior, MONDAY, MONDAY + DAY)
    assert (Request.objects.count(), history(elm)) == (0, [])


def test_the_same_request_cannot_be_made_twice(elm):
    def add():
        row = Request(nurse=elm.nurses["ann"], kind="day_off", weekday="fri")
        requests.add_requests(elm.ward, elm.nurse, [row])

    add()
    with pytest.raises(ValidationError, match="already has this request for every Friday"):
        add()


def test_another_wards_nurse_is_refused(elm):
    row = Request(nurse=small_ward("Oak").nurses["ann"], kind="day_off", date=MONDAY)
    with pytest.raises(ValidationError, match="another ward"):
        requests.add_requests(elm.ward, elm.senior, [row])


def test_leave_is_decided_once(elm):
    asked = requests.add_leave(elm.nurses["ann"], elm.nurse, MONDAY, MONDAY, state="pending")
    requests.decide_leave(elm.ward, elm.manager, asked, approve=False)
    with pytest.raises(ValidationError, match="decided or withdrawn"):
        requests.decide_leave(elm.ward, elm.manager, asked, approve=True)
    assert Request.objects.get().state == "declined"
    assert history(elm) == ["Asked for: Leave, 8 Jan 2035.", "Declined: Leave, 8 Jan 2035."]


def test_only_a_manager_approves_waiting_leave_by_entering_it(elm):
    ann = elm.nurses["ann"]
    requests.add_leave(ann, elm.nurse, MONDAY, MONDAY, state="pending")
    reason = "Ann has asked for leave on 8 Jan 2035. Only a manager can approve it."
    assert [refusal.reason for refusal in write(elm, "AL")] == [reason]
    with pytest.raises(ValidationError, match=reason):
        requests.add_leave(ann, elm.senior, MONDAY, MONDAY + DAY)
    assert Request.objects.get().state == "pending"

    assert write(elm, "AL", elm.manager) == []
    assert Request.objects.get().state == "approved"


def test_a_sick_call_replaces_waiting_leave_and_does_not_approve_it(elm):
    ann = elm.nurses["ann"]
    requests.add_leave(ann, elm.nurse, MONDAY, MONDAY + DAY, label="Holiday", state="pending")
    mark_absent(ann, elm.senior, MONDAY, MONDAY)
    held = ann.requests.order_by("date").values_list("label", "state")
    assert list(held) == [("Absent", "approved"), ("Holiday", "pending")]


@pytest.mark.parametrize(("first_day", "left"), [(None, [MONDAY - DAY]), (MONDAY, [])])
def test_ending_a_standing_request_leaves_it_to_earlier_periods(elm, first_day, left):
    row = Request(nurse=elm.nurses["ann"], kind="day_off", weekday="fri", first_day=first_day)
    requests.add_requests(elm.ward, elm.senior, [row])
    requests.end_standing(row, elm.senior, MONDAY)
    assert [row.last_day for row in Request.objects.all()] == left


def test_a_cell_is_replaced_and_the_history_says_how_without_its_note(elm):
    write(elm, "O # hospital")
    write(elm, "E/L!; -N")
    assert history(elm) == [
        "Added: Day off, 8 Jan 2035.",
        "Removed: Day off, 8 Jan 2035.",
        "Added: Early or Late (high priority), 8 Jan 2035.",
        "Added: Not Night, 8 Jan 2035.",
    ]


def test_retyping_a_request_keeps_its_note_and_who_made_it(elm):
    write(elm, "O # wedding", elm.nurse)
    write(elm, "O; -N")
    assert Request.objects.get(kind="day_off").made_by == elm.nurse
    write(elm, "O!!")
    assert list(Request.objects.values_list("priority", "note")) == [("must", "wedding")]


def test_a_cells_value_restores_it_exactly(elm):
    write(elm, value='[{"kind":"leave","minutes":90,"note":"x"},{"kind":"day_on","priority":7}]')
    before = value(elm)
    write(elm, "")
    write(elm, value=before)
    stored = Request.objects.order_by("kind").values_list("priority", "minutes", "note")
    assert list(stored) == [(7, None, ""), ("normal", 90, "x")]


def test_a_stale_write_is_refused_but_a_repeated_one_is_not(elm):
    write(elm, "N", elm.manager)
    [refusal] = write(elm, "O", was="")
    assert refusal.stale
    assert refusal.reason == "Manager 1 has changed this day to “N” meanwhile."
    assert write(elm, "N", was="") == []
    assert Request.objects.get().shifts == ["N"]


@pytest.mark.parametrize(
    "fields",
    [
        {"text": "O; O!"},
        {"text": "O" + " " * 20_000},
        {"text": "O # " + "x" * 501},
        {"text": "O # \0"},
        {"text": "leave \0"},
        {"text": "O", "nurse": "nobody"},
        {"text": "O", "nurse": "\0"},
        {"value": "{"},
        {"value": '[{"kind": "shift", "shifts": ["Q"]}]'},
        {"value": '[{"kind": "leave", "state": "pending"}]'},
        {"value": '[{"kind": "day_off", "weekday": "mon"}]'},
    ],
)
def test_a_bad_cell_is_left_as_it_was_and_the_others_are_saved(elm, fields):
    write(elm, "E")
    bad = CellChange(**{"nurse": "ann", "date": MONDAY, "was": value(elm), **fields})
    good = CellChange(nurse="bea", date=MONDAY, was="", text="O")
    [refusal] = save_cells(elm.ward, elm.senior, [bad, good])
    assert not refusal.stale
    assert [row.kind for row in Request.objects.all()] == ["shift", "day_off"]
