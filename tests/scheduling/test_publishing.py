import datetime as dt
from functools import partial

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.urls import reverse

from scheduling.models import Draft, Roster
from scheduling.publishing import Review, publish
from tests.support.factories import (
    MONDAY,
    add_rule,
    cells_of,
    finished_run,
    make_member,
    make_period,
    published_roster,
    small_ward,
)
from tests.support.races import winners
from wards.models import Nurse, Request, Role
from wards.requests import add_leave

WEEK = cells_of(ann="EEEEE..", bea="LLLLL..", cat="NNNN...", dee=".....EE", eve="....NNN")
OTHER_WEEK = WEEK | cells_of(dee="E....EE", ann=".EEEE..")


@pytest.fixture
def elm(db):
    return small_ward()


def candidate(elm, cells=WEEK):
    return finished_run(elm.period, [cells]).candidates.get()


def refusal(*args, **kwargs):
    with pytest.raises(ValidationError) as caught:
        publish(*args, **kwargs)
    error = caught.value
    return error.error_dict["reason"][0].code if hasattr(error, "error_dict") else error.code


def test_a_new_version_replaces_the_current_one_and_leaves_it_as_it_was(elm):
    first = publish(candidate(elm), elm.manager, replaces=0)
    second = publish(candidate(elm, OTHER_WEEK), elm.manager, replaces=1)

    first.refresh_from_db()
    assert (first.version, first.is_current, first.cells) == (1, False, WEEK)
    assert (second.version, second.is_current, second.cells) == (2, True, OTHER_WEEK)
    assert elm.ward.changes.first().summary == "Published 8 Jan to 14 Jan 2035, version 2."
    with pytest.raises(ValueError, match="never changes"):
        first.save()


def test_only_a_manager_of_the_ward_publishes(elm):
    for user in (elm.senior, elm.nurse, small_ward("Oak Ward").manager):
        with pytest.raises(PermissionDenied):
            publish(candidate(elm), user, replaces=0)


def test_a_manager_who_has_not_seen_the_newest_version_does_not_replace_it(elm):
    publish(candidate(elm), elm.manager, replaces=0)
    assert refusal(candidate(elm, OTHER_WEEK), elm.manager, replaces=0) == "stale"
    assert refusal(candidate(elm), elm.manager, replaces=1) == "unchanged"
    assert Roster.objects.get().cells == WEEK


def test_of_two_managers_who_publish_at_once_one_succeeds(transactional_db):
    elm = small_ward()
    first = partial(publish, candidate(elm), elm.manager, replaces=0)
    other_manager = make_member(elm.ward, Role.MANAGER)
    second = partial(publish, candidate(elm, OTHER_WEEK), other_manager, replaces=0)
    assert winners(first, second) == 1
    assert Roster.objects.get().is_current


def test_it_says_what_changed_since_the_run_and_fits_the_roster_to_the_staff(elm):
    chosen = candidate(elm)
    assert Review(chosen).ward_changes == []
    elm.ward.nurses.filter(key="eve").update(last_day=MONDAY - dt.timedelta(1))
    elm.ward.nurses.filter(key="bea").update(last_day=MONDAY + dt.timedelta(1))
    Nurse.objects.create(ward=elm.ward, key="fay", name="Fay")
    add_rule(elm.ward, "max_days_on", days=6)
    add_leave(elm.nurses["dee"], elm.manager, MONDAY, MONDAY)

    assert Review(chosen).ward_changes == [
        "New on the ward, with no shifts here: Fay.",
        "No longer on the ward, so their shifts are left out: Eve.",
        "The first or last day has changed for Bea. Shifts outside them are left out.",
        "New rule: At most 6 working days in a row.",
        "Requests or leave have changed for Dee.",
    ]
    assert publish(chosen, elm.manager, replaces=0).cells == cells_of(
        ann="EEEEE..", bea="LL.....", cat="NNNN...", dee=".....EE", fay="......."
    )


def test_a_rule_broken_since_the_run_needs_a_reason_which_later_versions_keep(elm):
    chosen = candidate(elm)
    add_rule(elm.ward, "max_days_on", days=4, nurse=elm.nurses["bea"])
    assert refusal(chosen, elm.manager, replaces=0, reason="  ") == "reason_needed"

    assert publish(chosen, elm.manager, replaces=0, reason="She agreed.").reason == "She agreed."
    assert elm.ward.changes.first().summary.endswith("for this reason: She agreed.")
    assert publish(candidate(elm, OTHER_WEEK), elm.manager, replaces=1).reason == "She agreed."
    worse = candidate(elm, WEEK | cells_of(bea="LLLLLL."))
    assert refusal(worse, elm.manager, replaces=2) == "reason_needed"


def test_it_checks_rest_into_the_period_that_is_already_published_after_it(elm):
    add_rule(elm.ward, "min_rest", hours=11)
    following = make_period(elm.ward, MONDAY + dt.timedelta(7))
    published_roster(following, cells_of(eve="E......", ann="E......"))

    (violation,) = Review(candidate(elm)).broken
    assert (violation.nurse, violation.source.kind) == ("eve", "min_rest")
    assert "Sun 14 Jan to Mon 15 Jan" in violation.sentence


def test_a_published_draft_is_gone_but_one_that_was_refused_or_edited_stays(elm):
    draft = Draft.objects.create(period=elm.period, cells=WEEK)
    Draft.objects.update(cells=OTHER_WEEK)
    assert refusal(draft, elm.manager, replaces=0) == "stale"

    draft.refresh_from_db()
    rule = add_rule(elm.ward, "max_days_on", days=4)
    assert refusal(draft, elm.manager, replaces=0) == "reason_needed"
    rule.delete()
    assert publish(draft, elm.manager, replaces=0).origin == "draft"
    assert not Draft.objects.exists()


def test_the_page_asks_again_if_the_ward_changed_while_it_was_open(elm, client):
    client.force_login(elm.manager)
    url = reverse("candidate-publish", args=[candidate(elm).pk])
    read = client.get(url).context["review"].digest
    add_leave(elm.nurses["dee"], elm.manager, MONDAY, MONDAY)

    again = client.post(url, {"replaces": 0, "digest": read})
    assert again.status_code == 409
    assert "Requests or leave have changed for Dee." in again.text
    done = client.post(url, {"replaces": 0, "digest": again.context["review"].digest})
    assert done.url == reverse("roster", args=[Roster.objects.get().pk])


def test_a_senior_nurse_reads_the_review_but_cannot_send_it(elm, client):
    client.force_login(elm.senior)
    url = reverse("candidate-publish", args=[candidate(elm).pk])
    page = client.get(url)
    assert "Only a manager can publish" in page.text
    sent = client.post(url, {"replaces": 0, "digest": page.context["review"].digest})
    assert sent.status_code == 403


def test_a_nurse_sees_shifts_but_no_requests_leave_or_reasons(elm, client):
    add_leave(elm.nurses["dee"], elm.manager, MONDAY, MONDAY, label="Fertility clinic")
    Request.objects.create(ward=elm.ward, nurse=elm.nurses["bea"], kind="day_off", date=MONDAY)
    url = reverse("roster", args=[published_roster(elm.period, WEEK, reason="Bea owes us").pk])
    secrets = ["Fertility clinic", "Refused: Day off", "Bea owes us"]

    client.force_login(elm.senior)
    assert [secret for secret in secrets if secret in client.get(url).text] == secrets
    client.force_login(elm.nurse)
    page = client.get(url).text
    assert 'data-nurse="bea"' in page
    assert [secret for secret in secrets if secret in page] == []
