"""The one Celery task. Its message only tells a worker that a run is waiting."""

import logging
import threading

from celery import shared_task, signals
from django.utils import timezone

from scheduling import searches
from scheduling.models import Run
from scheduling.models.runs import State
from scheduling.presence import surviving_outage, worker_name

logger = logging.getLogger(__name__)

_leaving = threading.Event()


@signals.worker_shutting_down.connect
def hand_back(**details: object) -> None:
    """A worker that is asked to stop saves what it has and leaves the rest to another."""
    _leaving.set()


@shared_task(name="scheduling.search")
def search(run_id: int) -> None:
    """Do the search that is next in turn. With none left, as for a second copy, do nothing."""
    from scheduling.searching import carry_out

    with surviving_outage(f"working on run={run_id}"):  # the sweep will find it
        if claimed := searches.claim_next(run_id, worker_name()):
            carry_out(claimed, _leaving)


def send(run: Run) -> None:
    """Wake a worker for each queued search. If the broker is down, the sweep tries again."""
    queued = run.searches.filter(state=State.QUEUED)
    try:
        for _search in queued.all():
            search.apply_async([run.pk], queue=run.queue.value)
    except Exception as error:  # each transport has its own
        logger.warning("run=%d could not be sent: %s", run.pk, type(error).__name__)
    else:
        queued.update(sent_at=timezone.now())
