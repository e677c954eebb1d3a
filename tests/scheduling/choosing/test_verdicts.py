"""What the pages of the Choose step say of a search's result."""

import pytest
from django.urls import reverse

from scheduling import runs
from scheduling.choosing import further
from scheduling.choosing.review import Review
from scheduling.documents import period_document
from solvers import check, lower
from tests.support.archives import COVERED, GENEROUS, RESTFUL, asking_ward, on
from tests.support.factories import cells_of, finished_run
from wards.models import Request
from wards.requests import add_requests


@pytest.fixture
def elm(db, client):
    elm = asking_ward()
    client.force_login(elm.senior)
    return elm


def covered(elm):
    return finished_run(elm.period, [COVERED]).candidates.get()


def page_after(client, run, *rosters):
    for cells in rosters:
        score = check(lower(run.document, run.objectives), cells)
        run.candidates.create(cells=cells, penalty=score.penalty, objectives=score.objectives)
    runs.stop_run(run)
    return client.get(reverse("run", args=[run.pk])).text


def test_the_shortfalls_add_up_to_the_shifts_short(elm):
    elm.ward.demand.filter(shifts=["E"]).update(minimum=3, weekdays=["mon"])
    review = Review(lower(period_document(elm.period)), GENEROUS)
    assert review.shortfalls == ["3 Early shifts short", "1 Late shift short"]
    assert review.side.summary["counts"]["cover"] == 4


def test_why_not_does_not_call_it_free_when_a_colleague_is_refused_instead(elm, client):
    wish = Request(nurse=elm.nurses["eve"], kind="day_off", date=on(0))
    add_requests(elm.ward, elm.senior, [wish])
    run = further.why_not(covered(elm), "ann", on(0))
    page = page_after(client, run, COVERED | cells_of(ann=".EE....", eve="E..L..."))
    assert "It can be granted, if another request is refused." in page
    assert "For the ward" not in page


@pytest.mark.parametrize(("found", "is_said"), [([COVERED], True), ([COVERED, RESTFUL], False)])
def test_more_like_this_says_when_it_found_nothing_else(elm, client, found, is_said):
    page = page_after(client, further.more_like_this(covered(elm)), *found)
    assert ("found no small change" in page) == is_said


def test_a_proof_about_the_best_roster_is_not_shown_when_a_filter_may_hide_it(elm, client):
    run = finished_run(elm.period, [COVERED, GENEROUS])
    run.bounds = {"total": run.candidates.first().penalty}
    run.save()
    url, proof = reverse("run", args=[run.pk]), "no roster can beat the best one here"
    assert proof in client.get(url).text
    assert proof not in client.get(url, {"limit-requests": 100}).text
