import datetime as dt

import pytest
from django.urls import reverse

from scheduling import notices
from scheduling.models import Roster
from scheduling.publishing import Proposal, publish
from scheduling.versions import changes_for
from tests.support.factories import cells_of, make_member, published_roster, small_ward
from tests.support.rostered import WEEK, rostered_ward
from tests.support.waiting import PATIENCE
from wards.models import Role

MENDED = WEEK | cells_of(ann="EEEE...", dee="....EEE")
EARLY = "Early 07:00\N{EN DASH}15:00"


@pytest.fixture
def publishing(db, settings, monkeypatch, django_capture_on_commit_callbacks):
    monkeypatch.setattr(notices, "WAIT_SECONDS", PATIENCE)
    settings.EMAIL_URL, settings.PUBLIC_URL = "smtp://localhost", "https://rota.example.org"

    def publish_cells(elm, cells):
        proposal = Proposal(elm.period, cells, Roster.Origin.DRAFT)
        with django_capture_on_commit_callbacks(execute=True):
            return publish(proposal, elm.manager, replaces=elm.period.rosters.count())

    return publish_cells


def test_any_two_versions_can_be_compared(db, client):
    elm = rostered_ward()
    published_roster(elm.period, MENDED)
    third = published_roster(elm.period, MENDED | cells_of(bea="LLL...."))
    client.force_login(elm.senior)

    def changed(query=""):
        page = client.get(reverse("roster-versions", args=[third.pk]) + query)
        return [(name, [d.date.day for d in hers]) for name, hers in page.context["changed"]]

    assert changed() == changed("?against=nonsense") == [("Bea", [11])]
    assert changed("?against=1") == [("Ann", [12]), ("Bea", [11]), ("Dee", [12])]


def test_a_nurse_is_shown_her_own_changes_and_new_times_count(db, client):
    elm = rostered_ward()
    published_roster(elm.period, MENDED)
    elm.ward.shift_types.filter(key="L").update(end=dt.time(20))
    published_roster(elm.period, MENDED)

    (hers,) = changes_for([elm.nurses["ann"]])
    assert [(d.date.day, d.was, d.now) for d in hers.changes] == [(12, EARLY, "Off")]
    assert [(n.version.number, len(n.changes)) for n in changes_for([elm.nurses["bea"]])] == [
        (3, 4)
    ]
    client.force_login(elm.nurse)
    for name in ("my-shifts", "my-changes"):
        assert f"(was {EARLY})" in client.get(reverse(name)).text


def test_mail_gives_her_shifts_at_first_and_then_only_what_changed(publishing, mailoutbox):
    elm = small_ward(nurses=6)
    bea = make_member(elm.ward, Role.NURSE, elm.nurses["bea"])
    publishing(elm, WEEK)
    assert [message.to for message in mailoutbox] == [[elm.nurse.email], [bea.email]]
    assert mailoutbox[0].body.count(EARLY) == 5

    publishing(elm, MENDED)
    (message,) = mailoutbox[2:]
    assert message.to == [elm.nurse.email]
    assert message.body == (
        "The roster for 8 Jan to 14 Jan 2035 has changed for you:\n\n"
        f"Fri 12 Jan: Off (was {EARLY})\n\nhttps://rota.example.org/me/\n"
    )
