import pytest
from django.core.exceptions import ValidationError

from scheduling import runs
from scheduling.choosing import further
from scheduling.documents import is_stale
from scheduling.models import Candidate
from solvers import check, lower
from tests.support.archives import COVERED, RESTFUL, asking_ward, on
from tests.support.factories import add_rule, cells_of, finished_run
from wards.models import Request
from wards.requests import add_leave, add_requests


@pytest.fixture
def elm(db):
    return asking_ward()


def covered(elm):
    return finished_run(elm.period, [COVERED]).candidates.get()


def end_with(run, *rosters):
    problem = lower(run.document, run.objectives)
    for cells in rosters:
        score = check(problem, cells)
        Candidate.objects.create(run=run, cells=cells, penalty=score.penalty, hard=score.hard)
    runs.stop_run(run)


def test_why_not_searches_a_copy_in_which_that_request_alone_is_a_must(elm):
    run = further.why_not(covered(elm), "ann", on(0), elm.senior)
    assert [(r.nurse, r.date) for r in run.document.requests if r.priority == "must"] == [
        ("ann", on(0))
    ]
    assert len(run.document.requests) == 4
    assert (run.initial, run.objectives) == ([COVERED], ["total", "changes"])
    assert further.question(run) == "Ann asked for a day off on Mon 8 Jan."
    assert not elm.ward.requests.filter(priority="must").exists()
    assert not is_stale(run)


def test_why_not_on_a_weekly_request_keeps_her_other_weekly_requests_for_that_day(elm):
    dee = elm.nurses["dee"]
    weekly = [
        Request(nurse=dee, kind="not_shift", shifts=["E"], weekday="thu"),
        Request(nurse=dee, kind="day_on", weekday="thu"),
    ]
    add_requests(elm.ward, elm.senior, weekly)
    document = further.why_not(covered(elm), "dee", on(3)).document
    dated = {r.kind: r.priority for r in document.requests if (r.nurse, r.date) == ("dee", on(3))}
    assert dated == {"not_shift": "must", "day_on": "normal"}


def test_why_not_names_the_musts_that_forbid_it_and_starts_no_search(elm):
    eve = elm.nurses["eve"]
    add_requests(elm.ward, elm.senior, [Request(nurse=eve, kind="shift", shifts=["N"], date=on(5))])
    add_leave(eve, elm.senior, on(6), on(6))
    with pytest.raises(further.ForbiddenError) as refusal:
        further.why_not(covered(elm), "eve", on(5))
    assert refusal.value.question == "Eve asked for Night on Sat 13 Jan."
    assert refusal.value.rules == ["Leave on Sun 14 Jan"]
    assert elm.period.runs.count() == 1


@pytest.mark.parametrize(("nurse", "day"), [("eve", 2), ("ann", 1), ("nobody", 0), ("ann", 99)])
def test_why_not_is_only_for_a_refused_request(elm, nurse, day):
    with pytest.raises(ValidationError, match="does not refuse"):
        further.why_not(covered(elm), nurse, on(day))


def test_the_offer_is_the_roster_that_gives_up_least_with_the_fewest_changes(elm):
    run = further.why_not(covered(elm), "ann", on(0))
    left_short = COVERED | cells_of(ann=".EE....")
    handed_over = left_short | cells_of(eve="E..L...")
    end_with(run, left_short, RESTFUL, handed_over)
    offer = further.offer(run)
    assert Candidate.objects.get(pk=offer.entry.id).cells == handed_over
    assert (offer.is_granted, offer.cells_changed) == (True, 2)
    assert offer.trade == (["1 more request granted"], [])


def test_the_offer_says_whose_request_is_refused_in_its_place(elm):
    add_requests(
        elm.ward, elm.senior, [Request(nurse=elm.nurses["eve"], kind="day_off", date=on(0))]
    )
    run = further.why_not(covered(elm), "ann", on(0))
    end_with(run, COVERED | cells_of(ann=".EE....", eve="E..L..."))
    [refusal] = further.offer(run).others_refused
    assert refusal.startswith("Eve asked for a day off")


def test_a_search_that_could_not_grant_it_is_not_passed_off_as_one_that_did(elm):
    run = further.why_not(covered(elm), "ann", on(0))
    assert further.offer(run) is None
    end_with(run, COVERED)
    assert not further.offer(run).is_granted


def test_more_like_this_searches_todays_ward_from_the_candidate(elm):
    add_rule(elm.ward, "no_lone_night", id="lone", weight="nice")
    candidate = covered(elm)
    candidate.run.objectives = ["cover", "lone"]
    elm.ward.rules.filter(key="lone").delete()
    elm.nurses["dee"].delete()
    run = further.more_like_this(candidate, elm.manager)
    assert run.initial == [{key: row for key, row in COVERED.items() if key != "dee"}]
    assert run.objectives == ["cover", "requests", "patterns", "changes"]
    assert run.context["origin"]["counts"]["cover"] == 5
