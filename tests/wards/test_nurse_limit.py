import datetime as dt

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from solvers import limits
from tests.support.factories import MONDAY, small_ward
from tests.support.forms import last_message
from tests.support.importing import faults, job
from wards.nurses import retire, save_nurse

LONG_AGO = dt.date(2020, 1, 1)
FULL = "A ward can have at most 1000 nurses."


@pytest.fixture
def elm(db):
    """A full ward, and Eve, who left it long ago."""
    elm = small_ward(nurses=limits.NURSES + 1)
    retire(elm.nurses["eve"], LONG_AGO, elm.manager)
    return elm


def test_a_nurse_is_brought_back_only_when_the_ward_has_room(elm, client):
    client.force_login(elm.manager)
    url = reverse("nurse-retire", args=[elm.ward.pk, elm.nurses["eve"].pk])
    assert last_message(client.post(url, {"back": ""})) == FULL
    assert FULL in client.post(url, {"last_day": MONDAY}).text
    assert elm.ward.nurses.get(key="eve").last_day == LONG_AGO

    retire(elm.nurses["dee"], LONG_AGO, elm.manager)
    assert last_message(client.post(url, {"back": ""})) == "Eve is back on the ward."


def test_a_full_ward_can_change_its_nurses_but_not_save_one_back_onto_it(elm):
    ann, eve = elm.nurses["ann"], elm.nurses["eve"]
    retire(ann, MONDAY, elm.manager)
    retire(ann, None, elm.manager)
    eve.name = "Evelyn"
    save_nurse(eve, elm.manager)

    eve.last_day = None
    with pytest.raises(ValidationError, match=FULL):
        save_nurse(eve, elm.manager)


def test_a_staff_list_cannot_bring_a_nurse_back_to_a_full_ward(elm):
    [fault] = faults(job(elm, "staff", "Name | Last day\nEve | 2035-01-08").save(elm.manager))
    assert FULL in fault
    assert elm.ward.nurses.get(key="eve").last_day == LONG_AGO
