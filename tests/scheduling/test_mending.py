import datetime as dt

import pytest
from django.core.exceptions import ValidationError
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from scheduling import bank, repairs
from scheduling.absences import mark_absent
from scheduling.mending import Standing
from scheduling.models import Run
from scheduling.publishing import Review, publish
from solvers import check, lower
from tests.support.factories import (
    MONDAY,
    add_rule,
    cells_of,
    finished_run,
    make_period,
    published_roster,
    small_ward,
)
from tests.support.rostered import (
    FRIDAY,
    THURSDAY,
    TUESDAY,
    WEDNESDAY,
    WEEK,
    rostered_ward,
    set_clock,
)
from wards.requests import add_leave


@pytest.fixture
def elm(db):
    return rostered_ward()


def absent(elm, nurse, first, last=None):
    mark_absent(elm.nurses[nurse], elm.senior, first, last or first)
    return Standing(elm.period)


def names(standing):
    return [str(shift) for shift in standing.open_shifts]


def test_an_absence_opens_her_shifts_and_leaves_the_published_version_alone(elm):
    standing = absent(elm, "ann", THURSDAY, THURSDAY + dt.timedelta(2))
    assert names(standing) == ["Early on Thu 11 Jan", "Early on Fri 12 Jan"]
    assert standing.roster.cells == WEEK
    assert [request.minutes for request in elm.ward.requests.order_by("date")] == [480, 480, 0]


def test_a_night_nurse_who_rings_in_sick_has_still_worked_the_night_before(elm):
    standing = absent(elm, "cat", WEDNESDAY)
    assert names(standing) == ["Night on Wed 10 Jan"]
    assert Review(standing.proposal()).broken == []


def test_ordinary_leave_entered_later_also_takes_the_night_that_runs_into_it(elm):
    add_leave(elm.nurses["cat"], elm.manager, WEDNESDAY, WEDNESDAY)
    assert names(Standing(elm.period)) == ["Night on Tue 9 Jan", "Night on Wed 10 Jan"]


def test_a_shift_is_open_until_it_ends(elm, monkeypatch):
    absent(elm, "cat", MONDAY, TUESDAY)
    set_clock(monkeypatch, TUESDAY, 6)
    assert names(Standing(elm.period)) == ["Night on Mon 8 Jan", "Night on Tue 9 Jan"]
    set_clock(monkeypatch, TUESDAY, 7)
    assert names(Standing(elm.period)) == ["Night on Tue 9 Jan"]


def test_the_review_tells_what_a_mend_gives_up_and_sets_the_past_apart(elm, client, monkeypatch):
    absent(elm, "cat", MONDAY)
    absent(elm, "ann", FRIDAY)
    set_clock(monkeypatch, WEDNESDAY, 12)
    client.force_login(elm.manager)
    page = client.get(reverse("mend-publish", args=[elm.period.pk])).text
    for said in (
        "1 shift short",
        "1 past shift was short",
        "Early on Fri 12 Jan is 1 nurse short.",
        "2 changes only take absent nurses off.",
        "This changes days that have already passed.",
    ):
        assert said in page


def test_it_lists_who_could_take_a_shift_and_why_the_others_cannot(elm):
    standing = absent(elm, "ann", FRIDAY)
    dee, bea, cat, *cannot = standing.stand_ins(standing.open_shifts[0])

    assert (dee.nurse.id, dee.can) == ("dee", True)
    assert dee.merits == ["Off that day", "24 hours under her contract"]
    assert {bea.nurse.id, cat.nurse.id} == {"bea", "cat"}
    assert all("At least 11 hours of rest" in her.broken[0] for her in (bea, cat))
    assert {her.nurse.id: her.obstacle for her in cannot} == {
        "ann": "On leave or absent",
        "eve": "Needed on Night",
        "n6": "Needed on Late",
    }


def test_a_stand_in_must_get_her_rest_before_the_next_published_period(elm):
    published_roster(make_period(elm.ward, MONDAY + dt.timedelta(7)), cells_of(ann="E......"))
    standing = absent(elm, "eve", MONDAY + dt.timedelta(6))
    found = standing.stand_ins(standing.open_shifts[0])
    assert {her.nurse.id for her in found if her.can} == {"bea", "cat"}
    assert [her.nurse.id for her in found if her.broken] == ["ann"]


def test_giving_a_shift_publishes_it_without_the_absent_nurse(elm):
    standing = absent(elm, "ann", FRIDAY)
    roster = publish(standing.giving(standing.open_shifts[0], "dee"), elm.manager, replaces=1)
    assert roster.cells == WEEK | cells_of(ann="EEEE...", dee="....EEE")
    assert (Standing(elm.period).open_shifts, Standing(elm.period).dropped) == ([], [])


def test_a_repair_search_holds_the_past_and_what_has_begun_or_ended_today(elm, monkeypatch):
    set_clock(monkeypatch, WEDNESDAY, 16)
    standing = absent(elm, "ann", WEDNESDAY, THURSDAY)
    run = repairs.start_repair(elm.period, elm.senior)
    problem = lower(run.document, run.objectives)

    def is_allowed(**rows):
        return not check(problem, standing.cells | cells_of(**rows)).hard

    assert (run.objectives, run.initial) == (["changes", "cover"], [standing.cells])
    assert is_allowed(dee="...E.EE")
    assert is_allowed(cat="NN.N...")  # tonight has not begun
    assert not is_allowed(dee=".E...EE")  # yesterday
    assert not is_allowed(dee="..E..EE")  # today's Early is over
    assert not is_allowed(bea="LL.L...")  # she is on the ward now


def test_a_repair_search_leaves_alone_a_nurse_whose_must_was_overruled(elm):
    add_rule(elm.ward, "max_days_on", days=4)
    published_roster(elm.period, WEEK, reason="Ann agreed.")
    pins = repairs.repair_document(Standing(elm.period)).pins
    assert [pin.nurse for pin in pins] == ["ann"] * 7


def test_a_repair_search_would_rather_call_someone_in_than_move_the_gap(elm):
    for key in ("ann", "n6"):
        elm.nurses[key].skills.set(elm.ward.skills.all())
    elm.ward.demand.filter(shifts=["E"]).update(minimum=2)
    elm.ward.demand.create(shifts=["E"], skill=elm.ward.skills.get(), date=FRIDAY, minimum=1)
    standing = absent(elm, "ann", FRIDAY)
    problem = lower(repairs.repair_document(standing), repairs.OBJECTIVES)

    def gain(**rows):
        rosters = standing.cells, standing.cells | cells_of(**rows)
        before, after = (check(problem, cells).objectives["cover"] for cells in rosters)
        return before - after

    assert (gain(dee="....EEE"), gain(n6="....ELL")) == (100, 90)


def test_each_offer_buys_cover_with_its_changes_and_goes_stale_with_its_version(elm):
    standing = absent(elm, "ann", THURSDAY, FRIDAY)
    found = [
        standing.cells | cells_of(**rows)
        for rows in (
            {"dee": "...EEEE"},
            {"dee": "....EEE"},
            {"dee": "E...EEE"},  # a second change that buys nothing
        )
    ]
    run = finished_run(elm.period, found, purpose=Run.Purpose.REPAIR, context={"version": 1})

    offers = repairs.offers(run, standing)

    assert [*map(str, offers)] == [
        "No changes, 2 short",
        "1 change, 1 short",
        "2 changes, fully covered",
    ]
    publish(offers[2].candidate, elm.manager, replaces=1)
    with pytest.raises(ValidationError, match="would undo"):
        publish(offers[1].candidate, elm.manager, replaces=2)


def test_a_search_that_failed_does_not_claim_that_there_is_no_repair(elm, client):
    standing = absent(elm, "ann", FRIDAY)
    run = finished_run(
        elm.period, [standing.cells], purpose=Run.Purpose.REPAIR, context={"version": 1}
    )
    client.force_login(elm.senior)
    url = reverse("repairs", args=[run.pk])
    assert "No better repair" in client.get(url).text
    Run.objects.update(state=Run.State.FAILED, failure="engine")
    page = client.get(url).text
    assert "No better repair" not in page
    assert "Search again" in page


def test_the_share_of_requests_granted_is_rounded_down_as_on_the_cards(elm, client):
    for key in ("ann", "dee", "eve"):  # of whom only Ann works on Monday
        elm.ward.requests.create(nurse=elm.nurses[key], kind="day_off", date=MONDAY)
    roster = published_roster(elm.period, WEEK)
    client.force_login(elm.senior)
    assert "66% of requests granted" in client.get(reverse("roster", args=[roster.pk])).text


def test_a_shift_that_the_bank_fills_is_short_no_more_until_it_is_cancelled(elm, client):
    standing = absent(elm, "ann", FRIDAY)
    roster = publish(standing.proposal(), elm.manager, replaces=1)
    key, url = standing.open_shifts[0].key, reverse("roster", args=[roster.pk])
    assert bank.open_shifts_csv(standing).splitlines()[1] == (
        b"Elm Ward,2035-01-12,Early,07:00,15:00,,1"
    )
    client.force_login(elm.senior)
    assert "1 shift short" in client.get(url).text

    form = {"key": key, "supplier": "agency", "name": "Pat Lee"}
    client.post(reverse("bank-fill", args=[elm.period.pk]), form)

    page = client.get(url).text
    assert "Fully covered" in page
    assert "Pat Lee (agency)" in page
    with pytest.raises(ValidationError, match="no longer open"):
        bank.fill_shift(elm.period, elm.senior, key, supplier="bank")
    bank.cancel_booking(elm.period.bank_shifts.get(), elm.senior)
    assert names(Standing(elm.period)) == ["Early on Fri 12 Jan"]


@pytest.mark.parametrize(
    ("form", "said"),
    [
        ({"nurse": "ann", "first": FRIDAY, "last": MONDAY}, "cannot be before the first"),
        ({"nurse": "zed", "first": FRIDAY}, "Select a valid choice"),
        ({"nurse": "ann", "first": "0001-01-01"}, "1900 to 2200"),
    ],
)
def test_a_bad_absence_is_explained_and_not_saved(elm, client, form, said):
    client.force_login(elm.senior)
    assert said in client.post(reverse("period-mend", args=[elm.period.pk]), form).text
    assert not elm.ward.requests.exists()


def test_the_pages_ask_as_many_queries_of_a_large_ward_as_of_a_small_one(db, client):
    def queries(nurses):
        elm = small_ward(nurses=nurses)
        roster = published_roster(elm.period)
        absent(elm, "ann", MONDAY)
        client.force_login(elm.manager)
        with CaptureQueriesContext(connection) as asked:
            for name, row in [
                *((name, elm.period) for name in ("period-mend", "mend-publish", "period-bank")),
                *((name, roster) for name in ("roster", "roster-print", "roster-xlsx")),
            ]:
                assert client.get(reverse(name, args=[row.pk])).status_code == 200
        return len(asked)

    assert queries(5) == queries(40)


def test_a_repair_is_blamed_only_for_musts_that_nobody_has_overruled(elm):
    add_rule(elm.ward, "max_days_on", days=4)
    published_roster(elm.period, WEEK, reason="Ann agreed.")
    standing = absent(elm, "n6", FRIDAY)
    found = [standing.cells | cells_of(bea="LLLLL..")]
    run = finished_run(elm.period, found, purpose=Run.Purpose.REPAIR, context={"version": 2})
    offers = repairs.offers(run, standing)
    assert [[violation.nurse for violation in offer.broken] for offer in offers] == [[], ["bea"]]


def test_the_review_tells_new_musts_from_overruled_ones_and_from_a_changed_ward(elm, client):
    add_rule(elm.ward, "max_days_on", days=4)
    published_roster(elm.period, WEEK, reason="Ann agreed.")
    add_rule(elm.ward, "never_work", shifts=["N"], nurse=elm.nurses["eve"])
    standing = absent(elm, "n6", FRIDAY)

    review = Review(standing.giving(standing.open_shifts[0], "bea"))

    assert {violation.nurse for violation in review.answered} == {"ann"}
    assert {violation.nurse for violation in review.unanswered} == {"bea", "eve"}
    assert {violation.nurse for violation in review.inherited} == {"eve"}
    client.force_login(elm.manager)
    page = client.get(reverse("mend-publish", args=[elm.period.pk])).text
    assert "1 must was already overruled: <q>Ann agreed.</q>" in page
    assert "The current version now breaks this too." in page
