"""Small things that a page must say to the person who is reading it."""

import pytest
from django.urls import reverse

from scheduling import swaps
from tests.support.factories import MONDAY, make_member
from tests.support.rostered import rostered_ward
from wards.models import Role


@pytest.fixture
def elm(db, client):
    elm = rostered_ward()
    client.force_login(elm.manager)
    return elm


def test_a_proposed_swap_says_whom_it_waits_for(elm, client):
    dee = make_member(elm.ward, Role.NURSE, elm.nurses["dee"])
    swaps.propose(elm.period, elm.nurse, elm.nurses["ann"], elm.nurses["dee"], [MONDAY])
    assert "Waiting for Dee" in client.get(reverse("swaps", args=[elm.ward.pk])).text
    for user, said in [(elm.nurse, "Waiting for Dee"), (dee, "Waiting for you")]:
        client.force_login(user)
        assert said in client.get(reverse("my-swaps")).text


@pytest.mark.parametrize(
    ("address", "warns"), [("http://127.0.0.1:8000", True), ("https://rota.example.org", False)]
)
def test_a_manager_is_warned_before_she_mails_a_link_that_nobody_can_open(
    elm, client, settings, address, warns
):
    settings.PUBLIC_URL = address
    page = client.get(reverse("invite", args=[elm.ward.pk])).text
    assert ("only on this computer" in page) == warns


def test_a_nurses_page_shows_the_number_that_imports_know_her_by(elm, client):
    url = reverse("nurse", args=[elm.ward.pk, elm.nurses["bea"].pk])
    assert "Staff number or id: bea" in client.get(url).text
