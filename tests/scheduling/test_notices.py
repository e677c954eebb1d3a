"""A mail server that is down, or that does not answer, holds nobody up."""

import socket

import pytest
from django.urls import reverse

from scheduling import notices, swaps
from scheduling.models import Roster
from scheduling.publishing import Review
from tests.support.factories import MONDAY, finished_run, make_member
from tests.support.rostered import WEEK, rostered_ward
from tests.support.waiting import PATIENCE, wait_until
from wards.models import Role


@pytest.fixture
def elm(transactional_db):
    elm = rostered_ward()
    make_member(elm.ward, Role.NURSE, elm.nurses["dee"])
    return elm


@pytest.fixture
def mail_server(settings, monkeypatch):
    """It refuses until it is told to listen, and then never answers."""
    monkeypatch.setattr(notices, "WAIT_SECONDS", PATIENCE)
    with socket.socket() as server:
        server.bind(("127.0.0.1", 0))
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.getsockname()
        settings.EMAIL_URL, settings.EMAIL_TIMEOUT = "smtp://localhost", 2 * PATIENCE
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        yield server


def publish(client, elm):
    """Ann and Dee change places."""
    cells = WEEK | {"ann": WEEK["dee"], "dee": WEEK["ann"]}
    candidate = finished_run(elm.period, [cells]).candidates.get()
    client.force_login(elm.manager)
    form = {"replaces": 1, "digest": Review(candidate).digest}
    page = client.post(reverse("candidate-publish", args=[candidate.pk]), form, follow=True)
    assert Roster.objects.get(is_current=True).cells == cells
    return page.text


def latest_history(elm):
    return elm.ward.changes.first().summary


def test_the_manager_is_told_at_once_that_mail_was_refused(client, elm, mail_server):
    assert "could not be sent to 2 people." in publish(client, elm)
    assert latest_history(elm).endswith("could not be sent to 2 people.")


def test_publishing_does_not_wait_for_a_server_that_hangs(client, elm, mail_server, monkeypatch):
    monkeypatch.setattr(notices, "WAIT_SECONDS", 0.01)
    mail_server.listen()
    assert "is still being sent" in publish(client, elm)
    assert "is still being sent" in latest_history(elm)
    mail_server.close()
    wait_until(lambda: latest_history(elm).endswith("could not be sent to 2 people."))


def test_mail_about_a_swap_that_does_not_go_is_in_the_history(elm, mail_server):
    swaps.propose(elm.period, elm.nurse, elm.nurses["ann"], elm.nurses["dee"], {MONDAY})
    assert latest_history(elm) == "Mail about a swap could not be sent to 1 person."


def test_a_fault_of_our_own_in_the_mail_does_not_undo_publishing(
    client, elm, mail_server, settings
):
    settings.EMAIL_BACKEND = "no.such.Backend"
    assert "could not be sent to 2 people." in publish(client, elm)
