"""What a worker does with a search that it has claimed. Importing this loads Numba."""

import logging
import threading
import time
from collections.abc import Callable

from django import db
from django.conf import settings

from scheduling import searches
from scheduling.merging import Merger
from scheduling.models import Search
from scheduling.models.runs import State
from scheduling.presence import surviving_outage
from solvers import Result, Stop, lower, solve, warm_up

logger = logging.getLogger(__name__)

WATCH_SECONDS = 0.2  # between looks for a Stop
LEAST_SECONDS = 0.1  # for a search that joins its run at the last moment
RESUMED_ROSTERS = 20
OUTAGE_SECONDS = 60  # for which a finished search waits for the database to come back


def carry_out(search: Search, leaving: threading.Event) -> None:
    """Search until the run's time is up, or it is stopped, or the worker is `leaving`."""
    with Watch(search, leaving) as watch:
        try:
            _search(search, watch)
            outcome = watch.outcome
        except (db.OperationalError, db.InterfaceError):
            outcome = State.QUEUED
        except Exception:
            logger.exception("run=%d search=%d: the engine failed", search.run_id, search.number)
            outcome = State.FAILED
        _persist(lambda: searches.finish(search, outcome))


def _search(search: Search, watch: "Watch") -> None:
    run = search.run
    run.refresh_from_db(fields=["snapshot", "initial"])
    problem = lower(run.document, run.objectives)
    warm_up(run.engine)
    merger = Merger(run.pk, problem)
    initial = list(run.initial)
    if search.attempt > 1:
        found = run.candidates.filter(superseded=False).values_list("cells", flat=True)
        initial = [*found[:RESUMED_ROSTERS], *initial]

    def save_some(result: Result) -> None:
        with surviving_outage(f"saving run={run.pk}"):
            merger.save_some(result)

    searches.start_clock(run)
    result = solve(
        problem,
        Stop(seconds=max(run.seconds_left, LEAST_SECONDS), cancelled=watch.wants_stop),
        engine=run.engine,
        seed=run.seed + search.number,
        threads=settings.SEARCH_THREADS or None,
        initial=initial,
        options=run.options,
        progress=save_some,
    )
    _persist(lambda: merger.save_all(result))


def _persist(write: Callable[[], None]) -> None:
    """Keep trying through a restart of the database, rather than lose a finished search."""
    deadline = time.monotonic() + OUTAGE_SECONDS
    while time.monotonic() < deadline:
        with surviving_outage("ending a search"):
            write()
            return
        time.sleep(settings.HEARTBEAT_SECONDS)
    write()


class Watch(threading.Thread):
    """Keeps a search's heartbeat whatever the engine is doing, and learns when it should stop."""

    def __init__(self, search: Search, leaving: threading.Event) -> None:
        super().__init__(name="watch", daemon=True)
        self._search, self._leaving = search, leaving
        self._over = threading.Event()
        self._unwanted = False
        self.outcome = State.DONE

    def __enter__(self) -> "Watch":
        self.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._over.set()
        self.join()

    def wants_stop(self) -> bool:
        if self._unwanted:
            self.outcome = State.STOPPED
        elif self._leaving.is_set():
            self.outcome = State.QUEUED
        return self.outcome != State.DONE

    def run(self) -> None:
        last_beat, pause = time.monotonic(), WATCH_SECONDS
        while not self._over.wait(pause):
            pause = settings.HEARTBEAT_SECONDS  # unless the database answers
            with surviving_outage(f"watching run={self._search.run_id}"):
                if time.monotonic() - last_beat >= settings.HEARTBEAT_SECONDS:
                    searches.beat(self._search)
                    last_beat = time.monotonic()
                self._unwanted = self._unwanted or not searches.is_wanted(self._search)
                pause = WATCH_SECONDS
        db.connection.close()
