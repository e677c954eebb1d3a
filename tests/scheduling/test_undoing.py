import pytest
from django.urls import reverse

from scheduling.absences import mark_absent
from scheduling.mending import Standing
from scheduling.models import Draft
from tests.support.factories import MONDAY, cells_of, finished_run, published_roster
from tests.support.rostered import WEEK, rostered_ward

WARNING = "It undoes shifts that were swapped or repaired"
SWAPPED = WEEK | cells_of(ann=".EEEE..", dee="E....EE")
REPAIRED = SWAPPED | cells_of(n6="...LLLL", bea="LLL....")


@pytest.fixture
def elm(db, client):
    elm = rostered_ward()
    published_roster(elm.period, SWAPPED, origin="swap")
    published_roster(elm.period, REPAIRED, origin="repair")
    client.force_login(elm.manager)
    return elm


def review_of_draft(client, elm, cells):
    Draft.objects.update_or_create(period=elm.period, defaults={"cells": cells})
    return client.get(reverse("draft-publish", args=[elm.period.pk]))


def undone(page):
    return [
        (version, origin, [name for name, _hers in changes])
        for version, origin, changes in page.context["undone"]
    ]


def test_an_old_draft_names_each_swap_and_repair_that_it_would_undo(elm, client):
    page = review_of_draft(client, elm, WEEK)
    assert undone(page) == [(2, "swap", ["Ann", "Dee"]), (3, "repair", ["Bea", "N6"])]
    assert WARNING in page.text
    assert "Dee, Mon 8 Jan: Early would become Off" in page.text


def test_an_old_candidate_is_warned_of_too(elm, client):
    candidate = finished_run(elm.period, [SWAPPED]).candidates.get()
    page = client.get(reverse("candidate-publish", args=[candidate.pk]))
    assert undone(page) == [(3, "repair", ["Bea", "N6"])]


def test_a_draft_that_keeps_them_or_only_drops_an_absent_nurse_gets_no_warning(elm, client):
    assert WARNING not in review_of_draft(client, elm, REPAIRED | cells_of(cat="NNN....")).text
    mark_absent(elm.nurses["dee"], None, MONDAY, MONDAY)
    assert WARNING not in review_of_draft(client, elm, Standing(elm.period).cells).text


def test_a_swap_that_a_later_version_has_already_replaced_is_not_warned_of_again(elm, client):
    published_roster(elm.period, REPAIRED | cells_of(ann="LEEEE..", dee=".....EE"), origin="draft")
    assert undone(review_of_draft(client, elm, WEEK)) == [(3, "repair", ["Bea", "N6"])]
