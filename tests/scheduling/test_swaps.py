import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.urls import reverse

from scheduling import notices, swaps
from scheduling.absences import mark_absent
from scheduling.mending import Standing
from scheduling.swap_choices import colleagues_for, returns_for
from tests.support.factories import MONDAY, cells_of, make_member, published_roster, small_ward
from tests.support.rostered import (
    FRIDAY,
    THURSDAY,
    TUESDAY,
    WEDNESDAY,
    WEEK,
    rostered_ward,
    set_clock,
)
from tests.support.waiting import PATIENCE
from wards.models import Role

SUNDAY = MONDAY.replace(day=14)


@pytest.fixture
def elm(db):
    elm = rostered_ward()
    elm.bea, elm.dee = (make_member(elm.ward, Role.NURSE, elm.nurses[k]) for k in ("bea", "dee"))
    return elm


def propose(elm, colleague, *dates):
    return swaps.propose(elm.period, elm.nurse, elm.nurses["ann"], elm.nurses[colleague], dates)


def test_a_swap_is_published_only_once_both_agree_and_a_manager_approves(elm):
    swap = propose(elm, "dee", MONDAY, SUNDAY)
    assert swaps.describe(swap, {"E": "Early"}) == [
        "Dee works Early on Mon 8 Jan for Ann.",
        "Ann works Early on Sun 14 Jan for Dee.",
    ]
    with pytest.raises(ValidationError, match="waiting for the colleague"):
        swaps.approve(swap, elm.manager, replaces=1)
    swaps.agree(swap, elm.dee)
    with pytest.raises(PermissionDenied):
        swaps.approve(swap, elm.senior, replaces=1)

    roster = swaps.approve(swap, elm.manager, replaces=1)

    assert roster.cells == WEEK | cells_of(ann=".EEEE.E", dee="E....E.")
    assert (roster.version, roster.origin, swap.state) == (2, "swap", "approved")
    with pytest.raises(ValidationError, match="is approved"):
        swaps.withdraw(swap, elm.nurse)


def test_a_swap_that_breaks_a_must_says_so_discreetly_and_needs_a_reason(elm, client):
    swap = propose(elm, "bea", FRIDAY)  # Bea would have 10 hours between her Late and this Early
    swaps.agree(swap, elm.bea)

    client.force_login(elm.nurse)
    hers = client.get(reverse("my-swaps")).text
    assert "It would break a rule for Bea." in hers
    assert "11 hours" not in hers
    client.force_login(elm.bea)
    assert "11 hours" in client.get(reverse("my-swaps")).text
    with pytest.raises(ValidationError, match="Say why"):
        swaps.approve(swap, elm.manager, replaces=1)
    swap.refresh_from_db()
    assert swap.state == "agreed"
    assert swaps.approve(swap, elm.manager, replaces=1, reason="Both want it.").version == 2


def test_a_swap_outlives_other_changes_but_not_a_change_to_its_own_shifts(elm):
    kept, overtaken = propose(elm, "dee", MONDAY), propose(elm, "dee", THURSDAY)
    swaps.agree(kept, elm.dee)
    swaps.agree(overtaken, elm.dee)
    published_roster(elm.period, WEEK | cells_of(dee="...L.EE"))

    with pytest.raises(ValidationError, match="changed since this swap"):
        swaps.approve(overtaken, elm.manager, replaces=2)
    assert swaps.approve(kept, elm.manager, replaces=2).cells["dee"] == [
        *("E", None, None, "L", None, "E", "E")
    ]


def test_what_cannot_be_swapped_is_refused_without_giving_a_reason_for_leave(elm, monkeypatch):
    mark_absent(elm.nurses["dee"], elm.manager, FRIDAY, FRIDAY, "Migraine")
    elm.nurses["outsider"] = small_ward("Oak Ward").nurses["bea"]
    propose(elm, "dee", THURSDAY)
    set_clock(monkeypatch, MONDAY, 8)
    for arguments, said in [
        (("dee", FRIDAY), "Dee is not available on Fri 12 Jan."),
        (("dee", THURSDAY), "You have already proposed this swap."),
        (("dee", MONDAY), "That shift has already begun."),
        (("ann", FRIDAY), "A swap takes two nurses."),
        (("bea", SUNDAY), "Both have the same on Sun 14 Jan."),
        (("bea", SUNDAY.replace(day=15)), "A swap is for one or two days of the same period."),
        (("eve", THURSDAY), "Eve has no account, so she could not agree."),
        (("outsider", FRIDAY), "Both nurses must be in this roster."),
    ]:
        with pytest.raises(ValidationError) as caught:
            propose(elm, *arguments)
        assert caught.value.messages == [said]


def test_she_picks_from_colleagues_who_can_answer_and_shifts_that_she_could_work(elm):
    standing, ann = Standing(elm.period), elm.nurses["ann"]
    colleagues = colleagues_for(standing, ann, MONDAY)
    assert [(nurse.key, shift[:4]) for nurse, shift in colleagues] == [("dee", ""), ("bea", "Late")]
    returns = returns_for(standing, ann, elm.nurses["dee"], MONDAY)
    assert [(each.date.day, each.shift[:5]) for each in returns] == [
        (8, ""),
        (13, "Early"),
        (14, "Early"),
    ]


def test_each_step_is_mailed_to_whoever_it_concerns(
    elm, settings, monkeypatch, mailoutbox, django_capture_on_commit_callbacks
):
    settings.EMAIL_URL = "smtp://localhost"
    monkeypatch.setattr(notices, "WAIT_SECONDS", PATIENCE)
    with django_capture_on_commit_callbacks(execute=True):
        swap = propose(elm, "dee", MONDAY)
        swaps.agree(swap, elm.dee)
        swaps.refuse(swap, elm.manager, "Dee is on a course.")
    assert [(message.to[0], message.subject) for message in mailoutbox] == [
        (elm.dee.email, "Ann asks you for a swap"),
        (elm.manager.email, "A swap waits for your approval"),
        (elm.nurse.email, "A manager has refused your swap"),
        (elm.dee.email, "A manager has refused your swap"),
    ]
    assert "Dee is on a course." in mailoutbox[-1].body


def test_she_is_offered_only_the_shifts_that_she_can_still_give(elm, client, monkeypatch):
    mark_absent(elm.nurses["ann"], elm.senior, THURSDAY, THURSDAY)
    set_clock(monkeypatch, TUESDAY, 8)  # an hour into her Early
    client.force_login(elm.nurse)
    offered = client.get(reverse("my-swaps")).context["shifts"]
    assert [date for date, *_rest in offered] == [WEDNESDAY, FRIDAY]
