import datetime as dt

import pytest
from django.utils import timezone

from scheduling.models import Candidate, Draft, Run, Search
from scheduling.retention import tidy
from tests.support.factories import finished_run, small_ward


@pytest.fixture
def period(db, settings):
    settings.KEEP_CANDIDATES_DAYS = 10
    return small_ward().period


def run_of_age(period, days):
    run = finished_run(period)
    Search.objects.create(run=run, number=0, state="done")
    Run.objects.filter(pk=run.pk).update(finished_at=timezone.now() - dt.timedelta(days))
    return run


def test_a_run_goes_with_its_candidates_once_it_is_too_old(period):
    run_of_age(period, 11)
    recent = run_of_age(period, 9)
    tidy()
    assert Run.objects.get() == recent
    assert Candidate.objects.count() == 3


def test_a_chosen_candidate_stays_and_so_does_its_run(period):
    chosen = run_of_age(period, 11).candidates.last()
    Draft.objects.create(period=period, candidate=chosen, cells=chosen.cells)
    tidy()
    assert Candidate.objects.get() == chosen


def test_a_superseded_candidate_stays_for_a_day(period):
    yesterday, today = run_of_age(period, 1.1), run_of_age(period, 0.9)
    Candidate.objects.update(superseded=True)
    tidy()
    assert (yesterday.candidates.count(), today.candidates.count()) == (0, 3)
