"""Each way that a run can be left hanging, with the clock turned by hand.

tests/deployment/ provokes the same faults with real processes.
"""

import datetime as dt
import os
import time
from unittest.mock import Mock

import pytest
from django.db.models import F

from scheduling import runs, searches, tasks
from scheduling.models import Candidate, Run, Search, Worker
from scheduling.models.runs import State
from scheduling.sweep import has_swept_lately, keep_sweeping, sweep
from tests.support.factories import small_ward


@pytest.fixture
def sent(monkeypatch):
    messages = []
    monkeypatch.setattr(tasks.search, "apply_async", lambda args, queue: messages.append(*args))
    return messages


@pytest.fixture
def run(db, sent):
    """With two free workers, and so two searches."""
    for name in "ab":
        Worker.objects.create(name=name, queue="searches", ready=True)
    return runs.start_run(small_ward().period, seconds=600)


def begin(run, worker="a"):
    search = searches.claim(run.pk, worker)
    searches.start_clock(run)
    Candidate.objects.get_or_create(run=run, penalty=0, defaults={"cells": {}})
    return search


def let_pass(seconds):
    """The workers stay alive, but no search beats."""
    time = dt.timedelta(seconds=seconds)
    Search.objects.update(heartbeat=F("heartbeat") - time, sent_at=F("sent_at") - time)
    Run.objects.update(created_at=F("created_at") - time, started_at=F("started_at") - time)


def outcome(run):
    run.refresh_from_db()
    return run.state, run.failure


def test_a_search_is_sent_once_and_again_only_if_a_free_worker_ignores_it(run, sent):
    sweep()
    sweep()
    assert sent == [run.pk] * 2
    let_pass(60)
    Worker.objects.update(ready=False)
    sweep()
    assert sent == [run.pk] * 2
    Worker.objects.update(ready=True)
    sweep()
    assert sent == [run.pk] * 4


def test_each_search_is_claimed_once(run):
    claimed = [searches.claim(run.pk, worker) for worker in "abc"]
    assert [search and search.number for search in claimed] == [0, 1, None]


def test_a_run_ends_with_its_last_search(run):
    first, second = begin(run, "a"), begin(run, "b")
    searches.finish(first, State.DONE)
    assert outcome(run) == ("running", "")
    searches.finish(second, State.FAILED)
    assert outcome(run) == ("done", "")


def test_a_run_does_not_wait_for_a_search_that_never_began(run):
    searches.finish(begin(run), State.DONE)
    assert outcome(run) == ("done", "")
    assert searches.claim(run.pk, "b") is None


def test_a_worker_that_was_taken_for_dead_cannot_end_its_successors_search(run):
    zombie = begin(run, "a")
    let_pass(60)
    sweep()
    successor = searches.claim(run.pk, "b")
    assert (successor.number, successor.attempt) == (0, 2)
    assert not searches.is_wanted(zombie)
    searches.finish(zombie, State.DONE)
    assert searches.is_wanted(successor)


def test_a_search_that_keeps_killing_its_worker_is_tried_three_times(run):
    run.searches.filter(number=1).delete()
    for _attempt in range(3):
        assert searches.claim(run.pk, "a")
        let_pass(60)
        sweep()
    assert outcome(run) == ("failed", "interrupted")


def test_a_run_that_nobody_resumes_ends_with_its_candidates(run):
    begin(run)
    for _ in range(2):
        let_pass(20)
        sweep()
    assert outcome(run) == ("stopped", "interrupted")
    assert runs.archive(run).count() == 1


def test_a_run_whose_time_is_up_is_not_resumed(run):
    begin(run)
    let_pass(601)
    sweep()
    assert searches.claim(run.pk, "b") is None
    assert outcome(run) == ("stopped", "interrupted")


def test_a_hung_search_is_ended_though_it_beats(run):
    search = begin(run)
    let_pass(1000)
    searches.beat(search)
    sweep()
    assert outcome(run) == ("stopped", "interrupted")


def test_a_stop_takes_effect_even_if_the_worker_then_dies(run):
    begin(run)
    runs.stop_run(run)
    let_pass(60)
    sweep()
    assert outcome(run) == ("stopped", "")


def test_a_run_waits_an_hour_for_its_first_worker(run):
    let_pass(3500)
    sweep()
    assert outcome(run) == ("queued", "")
    let_pass(200)
    sweep()
    assert outcome(run) == ("failed", "unclaimed")


def test_a_borrowed_worker_gives_way_to_a_run_that_has_none(run):
    first, spare = begin(run, "a"), begin(run, "b")
    runs.start_run(run.period, purpose=Run.Purpose.REPAIR)
    assert searches.is_wanted(spare)
    runs.start_run(small_ward("Oak Ward").period)
    assert (searches.is_wanted(first), searches.is_wanted(spare)) == (True, False)


def test_a_sweep_is_healthy_only_while_it_gets_through_its_work(db, settings, tmp_path):
    settings.HOME = tmp_path
    assert not has_swept_lately()
    keep_sweeping(Mock(wait=Mock(side_effect=[False, True])))  # stopped after one turn
    assert has_swept_lately()
    [mark] = tmp_path.iterdir()
    os.utime(mark, (0, time.time() - 3600))
    assert not has_swept_lately()
