"""Finds what a dead worker or a lost message has left hanging, and moves it on.

Any number of sweeps may run at once, and a sweep that is missed only delays the next one's work.
"""

import datetime as dt
import logging
import threading
import time
from pathlib import Path

from django.conf import settings
from django.db.models import Q
from django.utils import timezone

from scheduling import retention, searches, tasks
from scheduling.models import Run, Worker
from scheduling.models.runs import ACTIVE, Failure, State
from scheduling.models.workers import quiet_before
from scheduling.presence import surviving_outage

logger = logging.getLogger(__name__)

LONGEST_WAIT = dt.timedelta(hours=1)
OVERRUN_SECONDS = 300  # past its time, a search is hung even if its worker is alive
TIDY_SECONDS = 3600
TIDYING = dt.timedelta(minutes=1)  # allowed for it between two sweeps


def keep_sweeping(stopping: threading.Event) -> None:
    tidy_at = time.monotonic()
    while not stopping.wait(settings.HEARTBEAT_SECONDS):
        try:
            with surviving_outage("sweeping"):
                sweep()
                _mark().touch()
                if time.monotonic() >= tidy_at:
                    tidy_at = time.monotonic() + TIDY_SECONDS
                    retention.tidy()
        except Exception:  # every later recovery depends on this loop
            logger.exception("the sweep failed")


def has_swept_lately() -> bool:
    """Whether a sweep that has this data folder is getting through its work."""
    since = quiet_before() - TIDYING
    return _mark().exists() and _mark().stat().st_mtime >= since.timestamp()


def _mark() -> Path:
    return settings.HOME / "swept"


def sweep() -> None:
    active = Run.objects.filter(state__in=ACTIVE).order_by("pk")
    for run_id in active.values_list("pk", flat=True):
        with searches.locked(run_id) as run:
            if run:
                _recover(run)
        if run and run.is_active and _needs_sending(run):
            tasks.send(run)


def _recover(run: Run) -> None:
    quiet = run.searches.filter(heartbeat__lt=quiet_before())
    if run.state == State.QUEUED:
        if timezone.now() - run.created_at > LONGEST_WAIT:
            searches.end(run, State.FAILED, Failure.UNCLAIMED)
    elif (lost := quiet.filter(state=State.RUNNING)).exists():
        logger.warning("run=%d lost a worker", run.pk)
        searches.requeue(run, lost)
    elif run.seconds_left < -OVERRUN_SECONDS:
        searches.interrupt(run)
    elif run.candidates.exists() or not Worker.objects.alive(run.queue).exists():
        # Better to end with the rosters that it has than to wait for a worker to come.
        searches.give_up(run, quiet.filter(state=State.QUEUED))


def _needs_sending(run: Run) -> bool:
    """A message that an idle worker has not acted on is lost. Behind busy ones it just waits."""
    due = Q(sent_at=None)
    if Worker.objects.free(run.queue).exists():
        due |= Q(sent_at__lt=quiet_before())
    return run.searches.filter(due, state=State.QUEUED).exists()
