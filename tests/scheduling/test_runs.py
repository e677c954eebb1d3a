"""Starting runs, with no worker to take them."""

import datetime as dt
import threading

import pytest
from django import db
from django.core.exceptions import ValidationError
from django.utils import timezone

from scheduling import runs, searches
from scheduling.documents import is_stale, period_document
from scheduling.models import Run, Worker
from tests.support.factories import make_period, small_ward

HOUR = dt.timedelta(hours=1)


@pytest.fixture
def elm(db):
    return small_ward()


def test_a_run_keeps_the_ward_as_it_stood(elm):
    run = runs.start_run(elm.period, user=elm.manager)
    elm.nurses["eve"].delete()
    run = Run.objects.get(pk=run.pk)
    assert [nurse.id for nurse in run.document.nurses] == ["ann", "bea", "cat", "dee", "eve"]
    assert (run.seconds, run.started_by, is_stale(run)) == (30, elm.manager, True)


def test_a_run_of_an_altered_document_is_not_stale(elm):
    pin = {"nurse": "ann", "date": elm.period.start, "shift": "E"}
    run = runs.start_run(elm.period, document=period_document(elm.period).replace(pins=[pin]))
    assert len(run.document.pins) == 1
    assert not is_stale(run)


def test_a_key_gives_the_same_run_even_after_it_has_ended(elm):
    first = runs.start_run(elm.period, key="once")
    runs.stop_run(first)
    assert runs.start_run(elm.period, key="once") == first
    later = make_period(elm.ward, elm.period.start + dt.timedelta(7))
    assert runs.start_run(later, key="once") != first


def test_presses_at_the_same_moment_start_one_run(transactional_db):
    period, started, together = small_ward().period, [], threading.Barrier(4)

    def press():
        together.wait()
        started.append(runs.start_run(period, key="once").pk)
        db.connection.close()

    threads = [threading.Thread(target=press) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert started == [Run.objects.get().pk] * 4


@pytest.mark.parametrize(
    ("settings_", "field"),
    [
        ({"seconds": 0}, "seconds"),
        ({"seconds": 601}, "seconds"),
        ({"seconds": float("nan")}, "seconds"),
        ({"seconds": 31, "purpose": Run.Purpose.REPAIR}, "seconds"),
        ({"seed": -1}, "seed"),
        ({"key": "k" * 201}, "key"),
        ({"engine": "steam"}, "engine"),
        ({"options": {"colour": "red"}}, "options"),
        ({"objectives": ["happiness"]}, "objectives"),
        ({"objectives": ["changes"]}, "objectives"),
    ],
)
def test_a_bad_setting_is_refused_by_name(elm, settings_, field):
    with pytest.raises(ValidationError) as refusal:
        runs.start_run(elm.period, **settings_)
    assert list(refusal.value.message_dict) == [field]
    assert not Run.objects.exists()


def test_a_starting_roster_must_fit_the_ward(elm):
    with pytest.raises(ValidationError, match="no such nurse"):
        runs.start_run(elm.period, initial=[{"zoe": [None] * 7}])


def test_a_ward_without_nurses_is_told_to_add_some(elm):
    elm.ward.nurses.all().delete()
    with pytest.raises(ValidationError, match="Add nurses"):
        runs.start_run(elm.period)


def test_one_ward_cannot_fill_the_queue(elm):
    first, _second = runs.start_run(elm.period), runs.start_run(elm.period)
    with pytest.raises(ValidationError) as refusal:
        runs.start_run(elm.period)
    assert refusal.value.code == "busy"
    assert runs.start_run(elm.period, purpose=Run.Purpose.REPAIR).queue == "repairs"
    assert runs.start_run(small_ward("Oak Ward").period).is_active
    runs.stop_run(first)
    assert runs.start_run(elm.period).is_active


def test_people_take_turns_however_many_wards_one_of_them_has(elm):
    periods = [elm.period, small_ward("Oak Ward").period]
    many = [runs.start_run(period, user=elm.manager).pk for period in periods * 2]
    ash = small_ward("Ash Ward")
    few = [runs.start_run(ash.period, user=ash.manager).pk for _ in range(2)]
    repair = runs.start_run(ash.period, user=ash.senior, purpose=Run.Purpose.REPAIR).pk

    served = []
    for message in [*many, *few, repair]:
        search = searches.claim_next(message, "the only worker")
        served.append(search.run_id)
        searches.finish(search, Run.State.DONE)
    assert served == [many[0], few[0], many[1], few[1], many[2], many[3], repair]
    assert searches.claim_next(many[0], "the only worker") is None


def test_a_free_worker_goes_to_whoever_has_the_fewest(elm):
    ash = small_ward("Ash Ward")
    first, _second = (runs.start_run(elm.period, user=elm.manager).pk for _ in range(2))
    brief, later = (runs.start_run(ash.period, user=ash.manager).pk for _ in range(2))
    searches.claim(first, "one")
    searches.finish(searches.claim(brief, "two"), Run.State.DONE)
    assert searches.claim_next(first, "two").run_id == later


def test_a_run_has_a_search_for_each_free_worker(elm):
    for name in ("busy", "free", "also free"):
        Worker.objects.create(name=name, queue="searches", ready=True)
    Worker.objects.create(name="compiling", queue="searches")
    Worker.objects.create(name="for repairs", queue="repairs", ready=True)
    Worker.objects.create(
        name="dead", queue="searches", ready=True, heartbeat=timezone.now() - HOUR
    )
    searches.claim(runs.start_run(elm.period).pk, "busy")
    assert runs.start_run(elm.period).searches.count() == 2


def test_progress_says_what_the_run_is_waiting_for(elm):
    run, other = runs.start_run(elm.period), runs.start_run(elm.period)

    def progress():
        return runs.progress(Run.objects.get(pk=run.pk))

    assert progress().message.startswith("No worker is running")
    Worker.objects.create(name="one", queue="searches")
    assert progress().message.startswith("Preparing")
    Worker.objects.update(ready=True)
    assert progress().phase == "undelivered"
    run.searches.update(sent_at=timezone.now())
    assert progress().phase == "starting"
    searches.claim(other.pk, "one")
    assert progress().phase == "waiting"
    assert progress().fraction == 0

    searches.claim(run.pk, "two")
    Run.objects.update(seconds=600, started_at=timezone.now() - dt.timedelta(seconds=150))
    assert progress().phase == "searching"
    assert progress().fraction == pytest.approx(0.25, abs=0.05)
    runs.stop_run(run)
    assert (progress().phase, progress().active) == ("stopping", True)
    runs.stop_run(run)
    assert (progress().phase, progress().active, progress().fraction) == ("stopped", False, 1)
