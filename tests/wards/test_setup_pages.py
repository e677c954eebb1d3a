import datetime as dt

import pytest
from django.urls import reverse

from solvers import lower
from tests.support.factories import MONDAY, add_rule, make_user, published_roster, small_ward
from tests.support.forms import last_message, submit
from wards.export import ward_document
from wards.models import Ward

pytestmark = pytest.mark.django_db


@pytest.fixture
def elm(client):
    elm = small_ward()
    client.force_login(elm.manager)
    return elm


def url(name, elm, *rows):
    return reverse(name, args=[elm.ward.pk, *(row.pk for row in rows)])


@pytest.mark.parametrize(
    ("starter", "letters"), [("three-shifts", "ELN"), ("long-days", "DN"), ("blank", "")]
)
def test_a_new_ward_has_its_templates_shifts_and_its_maker_as_manager(client, starter, letters):
    client.force_login(user := make_user("ruth@example.org"))
    page = reverse("ward-new") + "?country=GB"
    place = {"time_zone": "Europe/London", "region": "SCT", "first_weekday": "sun"}
    submit(client, page, name="Ash Ward", starter=starter, **place)
    ward = Ward.objects.get()
    assert (ward.country, ward.time_zone, ward.first_weekday) == ("GB-SCT", "Europe/London", "sun")
    assert ward.members.get(user=user).is_manager
    document = ward_document(ward, MONDAY, MONDAY + dt.timedelta(6))
    assert "".join(shift.id for shift in document.shift_types) == letters
    assert len(lower(document).covers) == 7 * len(letters)


def test_settings_take_a_weekend_over_the_end_of_the_week_but_not_a_broken_one(elm, client):
    page = url("ward-settings", elm)
    Ward.objects.update(time_zone="GMT")
    assert "follow each other" in submit(client, page, weekend_days=["fri", "sun"]).text
    submit(client, page, weekend_days=["mon", "sun"], min_granted="85")
    submit(client, page)
    elm.ward.refresh_from_db()
    assert (elm.ward.weekend_days, elm.ward.min_granted) == (["sun", "mon"], 0.85)
    assert elm.ward.time_zone == "GMT"
    assert "weekend, sat, sun → sun, mon" in elm.ward.changes.get().summary


def test_a_holiday_is_added_once(elm, client):
    for _ in range(2):
        response = client.post(url("holiday-add", elm), {"holiday-date": "2035-01-09"})
    assert "already a holiday" in response.text
    assert elm.ward.holidays.count() == 1


def test_a_shift_type_is_known_by_its_first_letter_for_ever(elm, client):
    typed = {"name": "Twilight", "start": "18:00", "end": "02:00", "minutes": "7,5"}
    page = url("shift-type-new", elm)
    assert "Another shift type has this letter" in submit(client, page, code="e", **typed).text
    assert "both a start and an end" in submit(client, page, code="T", **typed | {"end": ""}).text
    submit(client, page, code="T", **typed)
    shift = elm.ward.shift_types.last()
    submit(client, url("shift-type", elm, shift), code="TW")
    shift.refresh_from_db()
    assert (shift.key, shift.letter, shift.minutes) == ("T", "TW", 450)
    assert shift.to_part().is_night
    assert elm.ward.changes.first().summary == "Changed the shift type Twilight: letter, T → TW."


def test_a_grade_that_moves_up_outranks_the_one_that_was_above_it(elm, client):
    client.post(url("grade-up", elm, elm.ward.grades.get(key="hca")))
    submit(client, url("grade-new", elm), name="Student")
    assert [grade.key for grade in elm.ward.grades.all()] == ["hca", "rn", "student"]


def test_what_is_in_use_is_not_deleted_and_the_refusal_says_why(elm, client):
    ward = elm.ward
    add_rule(ward, "skill_required", skill="iv", shifts=["N"])
    published_roster(elm.period)
    refusals = [
        ("shift-type", ward.shift_types.last(), "1 rule, 1 line of demand and 1 published roster"),
        ("skill", ward.skills.get(), "1 nurse and 1 rule"),
        ("grade", ward.grades.first(), "5 nurses"),
        ("contract", ward.contracts.get(), "5 nurses"),
        ("nurse", elm.nurses["bea"], "1 published roster"),
    ]
    for sort, row, uses in refusals:
        response = client.post(url(f"{sort}-delete", elm, row))
        assert last_message(response) == f"{row} cannot be deleted, because of {uses}."
        row.refresh_from_db()
    client.post(url("grade-delete", elm, ward.grades.get(key="hca")))
    assert ward.grades.count() == 1


def test_a_nurse_who_is_only_in_an_earlier_version_is_not_deleted(elm, client):
    published_roster(elm.period)
    elm.ward.nurses.filter(key="eve").update(last_day=elm.period.start - dt.timedelta(1))
    assert "eve" not in published_roster(elm.period).cells
    response = client.post(url("nurse-delete", elm, elm.nurses["eve"]))
    assert last_message(response) == "Eve cannot be deleted, because of 1 published roster."


def test_another_wards_rows_cannot_be_chosen_or_reached_through_ones_own_ward(elm, client):
    foreign = small_ward("Oak Ward").ward.grades.first()
    response = submit(client, url("nurse", elm, elm.nurses["ann"]), grade=foreign.pk)
    assert "grade" in response.context["form"].errors
    assert client.get(url("grade", elm, foreign)).status_code == 404


def test_a_staff_number_becomes_her_id_and_cannot_be_used_twice(elm, client):
    page, skill = url("nurse-new", elm), elm.ward.skills.get()
    submit(client, page, name="Fay", staff_number="0042", skills=[skill.pk])
    assert "already uses this id" in submit(client, page, name="Gil", staff_number="0042").text
    submit(client, page, name="Ann")
    added = [(nurse.key, nurse.to_part().skills) for nurse in elm.ward.nurses.all()[5:]]
    assert added == [("0042", ("iv",)), ("ann-2", ())]


def test_a_retired_nurse_stays_in_old_rosters_and_can_come_back(elm, client):
    bea, roster = elm.nurses["bea"], published_roster(elm.period)
    next_week = MONDAY + dt.timedelta(7), MONDAY + dt.timedelta(13)
    client.post(url("nurse-retire", elm, bea), {"last_day": "2035-01-14"})
    assert "bea" not in [nurse.id for nurse in ward_document(elm.ward, *next_week).nurses]
    assert "Bea" in client.get(reverse("roster", args=[roster.pk])).text
    client.post(url("nurse-retire", elm, bea), {"back": ""})
    assert len(ward_document(elm.ward, *next_week).nurses) == 5


def test_a_contract_changes_in_the_middle_of_a_period(elm, client):
    submit(client, url("contract-new", elm), name="Half time", hours_per_week="18:45")
    half = elm.ward.contracts.last()
    change = {"change-contract": half.pk, "change-date": "2035-01-11"}
    client.post(url("contract-change", elm, elm.nurses["ann"]), change)
    ann = lower(ward_document(elm.ward, elm.period.start, elm.period.end)).rows[0]
    assert ann.contract_minutes == 1671  # (3 days at 40 h + 4 days at 18.75 h) / 7


def test_the_history_can_be_narrowed_to_one_nurse(elm, client):
    for key in ("ann", "bea"):
        submit(client, url("nurse", elm, elm.nurses[key]), first_day="2035-01-09")
    page = client.get(url("history", elm), {"nurse": elm.nurses["bea"].pk, "topic": "nurses"})
    [change] = page.context["page"]
    assert (change.nurse.key, change.summary) == ("bea", "Changed: joins on, none → 2035-01-09.")


def test_the_admin_opens_for_an_operator(elm, admin_client):
    for page in [
        "user/",
        "user/add/",
        f"user/{elm.nurse.pk}/change/",
        f"ward/{elm.ward.pk}/change/",
    ]:
        assert admin_client.get(f"/admin/wards/{page}").status_code == 200
