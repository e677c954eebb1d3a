"""The life of a search: queued, taken up by a worker, and ended or handed back.

Messages can be lost or doubled and workers can die, so every step happens in the database under
the run's lock, and is harmless when it is repeated.
"""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction
from django.db.models import Count, Max, Q, QuerySet
from django.utils import timezone

from scheduling.models import Run, Search, Worker
from scheduling.models.runs import ACTIVE, Failure, Queue, State
from scheduling.models.workers import quiet_before

logger = logging.getLogger(__name__)

ATTEMPTS = 3  # a search that takes its worker down must not take down every worker in turn


@contextmanager
def locked(run_id: int) -> Iterator[Run | None]:
    """The run, locked for a transaction; None if it has ended or been deleted."""
    with transaction.atomic():
        runs = Run.objects.select_for_update(no_key=True).defer("snapshot", "initial")
        yield runs.filter(pk=run_id, state__in=ACTIVE).first()


def claim_next(run_id: int, worker: str) -> Search | None:
    """Act on a message about a run: claim a search of whichever run in its queue is next in turn.

    There is a message for each search, so one that is passed over is left another's message.
    """
    named = Run.objects.only("purpose").filter(pk=run_id).first()
    claims = (claim(waiting, worker) for waiting in (_in_turn(named.queue) if named else ()))
    return next(filter(None, claims), None)


def _in_turn(queue: Queue) -> list[int]:
    """The runs that want a worker. People take turns, however many wards and runs each has.

    First comes whoever has the fewest workers now, and then whoever had one longest ago.
    """
    in_queue = Search.objects.filter(run__purpose__in=queue.purposes).order_by()
    queued = in_queue.filter(state=State.QUEUED, run__state__in=ACTIVE)
    starters = dict(queued.values_list("run", "run__started_by"))
    served = in_queue.filter(run__started_by__in=set(starters.values()), attempt__gt=0)
    shares = {
        user: (workers, latest.timestamp())
        for user, workers, latest in served.values_list("run__started_by").annotate(
            workers=Count("pk", filter=Q(state=State.RUNNING)), latest=Max("heartbeat")
        )
    }
    return sorted(starters, key=lambda run: (shares.get(starters[run], (0, 0)), run))


def claim(run_id: int, worker: str) -> Search | None:
    """Give this worker a queued search of the run, if there is still one worth doing."""
    with locked(run_id) as run:
        if run is None or not (search := run.searches.filter(state=State.QUEUED).first()):
            return None
        under_way = run.searches.filter(state=State.RUNNING).exists() or run.candidates.exists()
        if not under_way:  # so it gets its whole time, even on a second attempt
            run.state, run.started_at = State.RUNNING, None
            run.save(update_fields=["state", "started_at"])
        elif run.seconds_left <= 0:
            give_up(run, run.searches.filter(state=State.QUEUED))
            return None
        search.state, search.worker, search.heartbeat = State.RUNNING, worker, timezone.now()
        search.attempt += 1
        search.save()
    logger.info("run=%d search=%d attempt=%d started", run_id, search.number, search.attempt)
    return search


def start_clock(run: Run) -> None:
    """The run's time counts from when the first of its searches has been made ready."""
    Run.objects.filter(pk=run.pk, started_at=None).update(started_at=timezone.now())
    run.refresh_from_db(fields=["started_at"])


def beat(search: Search) -> None:
    _held(search).update(heartbeat=timezone.now())


def _held(search: Search) -> QuerySet[Search]:
    """The search's row, unless it has been stopped or given to another worker meanwhile."""
    return Search.objects.filter(pk=search.pk, attempt=search.attempt, state=State.RUNNING)


def is_wanted(search: Search) -> bool:
    """Whether to go on. A run only borrows spare workers: one gives way when a run has none."""
    if not _held(search).filter(run__stopping=False).exists():
        return False
    queue = search.run.queue
    is_spare = search.run.searches.filter(state=State.RUNNING, number__lt=search.number)
    waiting = Run.objects.filter(state=State.QUEUED, purpose__in=queue.purposes)
    return not (is_spare.exists() and waiting.exists() and not Worker.objects.free(queue).exists())


def stop(run_id: int) -> None:
    """Ask a run's workers to save their last and stop. Without any, or when asked twice, end it."""
    with locked(run_id) as run:
        if run is None:
            return
        working = run.searches.filter(state=State.RUNNING, heartbeat__gte=quiet_before())
        if run.stopping or not working.exists():
            end(run, State.STOPPED)
        else:
            run.stopping = True
            run.save(update_fields=["stopping"])
            give_up(run, run.searches.filter(state=State.QUEUED))


def finish(search: Search, state: State) -> None:
    """End a search, or with QUEUED hand it back for another worker to carry on."""
    with locked(search.run_id) as run:
        if run and state == State.QUEUED:
            requeue(run, _held(search))
        elif run and _held(search).update(state=state):
            _end_if_over(run)
    logger.info("run=%d search=%d %s", search.run_id, search.number, state)


def requeue(run: Run, searches: QuerySet[Search]) -> None:
    again = searches.filter(attempt__lt=0 if run.stopping else ATTEMPTS)
    again.update(state=State.QUEUED, worker="", heartbeat=timezone.now(), sent_at=None)
    give_up(run, searches.filter(state=State.RUNNING))


def give_up(run: Run, searches: QuerySet[Search]) -> None:
    searches.update(state=State.STOPPED)
    _end_if_over(run)


def end(run: Run, state: State, failure: str = "") -> None:
    """End a locked run. Workers that are still on it notice within a second."""
    run.searches.filter(state__in=ACTIVE).update(state=State.STOPPED)
    run.state, run.failure, run.finished_at = state, failure, timezone.now()
    run.save(update_fields=["state", "failure", "finished_at"])
    logger.info("run=%d ended %s", run.pk, failure or state)


def interrupt(run: Run) -> None:
    end(run, State.STOPPED if run.candidates.exists() else State.FAILED, Failure.INTERRUPTED)


def _end_if_over(run: Run) -> None:
    states = set(run.searches.values_list("state", flat=True))
    if State.RUNNING in states:
        return
    if run.stopping:
        end(run, State.STOPPED)
    elif State.DONE in states:
        end(run, State.DONE)
    elif State.FAILED in states:
        end(run, State.FAILED, Failure.ENGINE)
    elif State.QUEUED not in states:
        interrupt(run)
