"""What the database itself refuses, whatever code writes to it."""

import datetime as dt

import pytest
from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction

from scheduling.models import Roster
from tests.support.factories import MONDAY, make_period, published_roster, small_ward
from wards.models import Request, User

pytestmark = pytest.mark.django_db


def test_the_database_refuses_what_can_never_be_true():
    elm = small_ward()
    ward, ann = elm.ward, elm.nurses["ann"]
    published_roster(elm.period)
    second = Roster(period=elm.period, version=2, cells={}, snapshot={})
    impossible = [
        lambda: User.objects.bulk_create([User(email=elm.nurse.email.upper())]),
        lambda: ward.members.create(user=elm.nurse, role="manager"),
        lambda: ward.members.update(role="matron"),
        lambda: ward.nurses.create(key="ann"),
        lambda: ward.nurses.update(first_day=MONDAY, last_day=MONDAY - dt.timedelta(1)),
        lambda: ward.shift_types.update(end=None),
        lambda: ward.demand.update(minimum=3, maximum=2),
        lambda: ward.requests.create(nurse=ann, kind="day_off"),
        lambda: ward.requests.create(nurse=ann, kind="day_off", date=MONDAY, weekday="mon"),
        lambda: ward.requests.create(nurse=ann, kind="day_off", date=MONDAY, state="pending"),
        lambda: Roster.objects.bulk_create([second]),
    ]
    for write in impossible:
        with pytest.raises(IntegrityError), transaction.atomic():
            write()


def test_periods_may_touch_but_not_share_a_day():
    elm = small_ward()
    make_period(elm.ward, MONDAY + dt.timedelta(7))
    with pytest.raises(ValidationError, match="overlap"):
        make_period(elm.ward, MONDAY - dt.timedelta(6))


def test_a_row_cannot_name_what_is_not_its_wards():
    elm, oak = small_ward(), small_ward("Oak Ward")
    wish = Request(ward=elm.ward, nurse=oak.nurses["ann"], kind="shift", shifts=["X"], date=MONDAY)
    with pytest.raises(ValidationError) as refusal:
        wish.full_clean()
    assert refusal.value.message_dict == {
        "nurse": ["It belongs to another ward."],
        "shifts": ["There is no shift type 'X'."],
    }
