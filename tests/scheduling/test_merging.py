import numpy as np
import pytest

import solvers
from scheduling import runs
from scheduling.documents import period_document
from scheduling.merging import Merger
from scheduling.models import Run
from tests.support.factories import cells_of, small_ward
from wards.models import Request

# One day, on which E, L and N each need a nurse, and three of the four nurses would rather be off.
ALL_COVERED = {"ann": "E", "bea": "L", "cat": ".", "dee": "N"}  # two refused
THE_SAME_FIGURES = {"ann": "L", "bea": "E", "cat": ".", "dee": "N"}
ALL_REFUSED = {"ann": "E", "bea": "L", "cat": "N", "dee": "."}
ONE_SHORT = {"ann": "E", "bea": ".", "cat": ".", "dee": "N"}  # one refused
TWO_SHORT = {"ann": ".", "bea": ".", "cat": ".", "dee": "N"}  # none refused


@pytest.fixture
def elm(db):
    elm = small_ward(days=1, nurses=4)
    for key in ("ann", "bea", "cat"):
        nurse = elm.nurses[key]
        Request.objects.create(ward=elm.ward, nurse=nurse, kind="day_off", date=elm.period.start)
    return elm


def start(period, **parts):
    document = period_document(period).replace(**parts)
    return runs.start_run(period, document=document, objectives=["cover", "requests"])


def offer(run, *rosters, bounds=None):
    """As a search of its own would."""
    problem = solvers.lower(run.document, run.objectives)
    grids = (np.array(problem.encode(cells_of(**rows)), np.uint8) for rows in rosters)
    found = tuple(solvers.Candidate(problem, grid) for grid in grids)
    Merger(run.pk, problem).save_all(solvers.Result(found, bounds or {}, 0, 0))
    run.refresh_from_db()


def holds(run, *rosters):
    return [c.cells for c in runs.archive(run)] == [cells_of(**rows) for rows in rosters]


def test_a_beaten_candidate_leaves_the_archive_but_can_still_be_opened(elm):
    run = start(elm.period)
    offer(run, ALL_REFUSED, ONE_SHORT)
    opened = runs.archive(run).first()
    offer(run, ALL_COVERED)
    assert holds(run, ALL_COVERED, ONE_SHORT)
    opened.refresh_from_db()
    assert (opened.superseded, opened.cells) == (True, cells_of(**ALL_REFUSED))


def test_what_adds_nothing_is_not_stored(elm):
    run = start(elm.period)
    offer(run, ALL_COVERED)
    offer(run, ALL_COVERED, THE_SAME_FIGURES, ALL_REFUSED)
    assert holds(run, ALL_COVERED)
    assert (run.candidates.count(), run.revision) == (1, 1)


def test_keeping_the_hard_rules_beats_any_figures(elm):
    run = start(elm.period, pins=[{"nurse": "bea", "date": elm.period.start, "shift": None}])
    offer(run, ALL_COVERED)
    offer(run, TWO_SHORT)
    assert holds(run, TWO_SHORT)


def test_meeting_the_floor_on_requests_beats_better_cover(elm):
    run = start(elm.period, options={"min_granted": 0.6})
    offer(run, ALL_COVERED)
    offer(run, ONE_SHORT, TWO_SHORT)
    assert holds(run, ONE_SHORT, TWO_SHORT)


def test_an_early_roster_that_leaves_the_ward_empty_is_dropped(elm):
    demand = [{"shifts": ["E"], "minimum": 4, "weights": {"below_minimum": 400}}]
    run = start(elm.period, demand=demand)
    offer(run, {"ann": ".", "bea": ".", "cat": ".", "dee": "E"})
    offer(run, everyone := dict.fromkeys(elm.nurses, "E"))
    assert holds(run, everyone)


def test_the_highest_bound_is_kept(elm):
    run = start(elm.period)
    offer(run, bounds={"total": 7, "cover": 1})
    offer(run, bounds={"total": 5, "cover": 2})
    assert (run.bound, run.bounds) == (7, {"total": 7, "cover": 2})


def test_an_ended_run_no_longer_changes(elm):
    run = start(elm.period)
    runs.stop_run(run)
    offer(run, ALL_COVERED)
    assert (run.state, run.candidates.count()) == (Run.State.STOPPED, 0)
