"""Runs from start to end, with a real worker."""

import pytest

from scheduling import runs, tasks
from scheduling.documents import period_document
from scheduling.models import Run
from solvers import check, lower
from solvers.engines import ENGINES
from tests.support.factories import add_rule, rotating_cells, small_ward
from tests.support.waiting import wait_until


@pytest.fixture
def elm(worker):
    elm = small_ward()
    add_rule(elm.ward, "max_days_on", days=3, weight="nice")
    return elm


def ended(run):
    wait_until(Run.objects.filter(pk=run.pk, finished_at__isnull=False).exists, "the run's end")
    return Run.objects.get(pk=run.pk)


def test_a_run_stores_candidates_with_the_checkers_figures(elm):
    run = ended(runs.start_run(elm.period, seconds=0.5))
    assert run.state == Run.State.DONE
    best = runs.archive(run).first()
    score = check(lower(run.document), best.cells)
    assert (best.penalty, best.objectives, best.hard) == (score.penalty, score.objectives, [])
    assert best.objectives["cover"] == 0  # five nurses for three shifts a day


def test_stop_ends_a_long_run_and_keeps_its_candidates(elm):
    # Nobody can meet this, and the published engines prove nothing, so the search would go on.
    add_rule(elm.ward, "max_shifts", count=2, weight="nice")
    run = runs.start_run(elm.period, seconds=600, engine=list(ENGINES)[-1])
    wait_until(runs.archive(run).exists, "the first candidate")
    runs.stop_run(run)
    run = ended(run)
    assert run.state == Run.State.STOPPED
    assert "are kept" in runs.progress(run).message


def test_a_repair_searches_its_own_document_from_the_given_roster(elm):
    document = period_document(elm.period)
    baseline = rotating_cells(document)
    run = runs.start_run(
        elm.period,
        purpose=Run.Purpose.REPAIR,
        document=document.replace(baseline=baseline),
        objectives=["cover", "changes"],
        initial=[baseline],
        seconds=0.3,
    )
    assert [candidate.cells for candidate in runs.archive(ended(run))] == [baseline]


def test_a_message_that_comes_twice_is_searched_once(elm):
    run = runs.start_run(elm.period, seconds=0.3)
    tasks.search.apply_async([run.pk], queue="searches")
    tasks.search.apply_async([run.pk + 1000], queue="searches")  # a run that has been deleted
    first = ended(run)
    ended(runs.start_run(elm.period, seconds=0.1))  # which was behind those in the queue
    run.refresh_from_db()
    assert [search.attempt for search in run.searches.all()] == [1]
    assert (run.revision, run.finished_at) == (first.revision, first.finished_at)
