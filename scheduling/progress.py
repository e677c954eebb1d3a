"""How far a run has got, and what to tell the person who is waiting for it."""

from enum import StrEnum
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _

from scheduling.models import Run, Worker
from scheduling.models.runs import Failure, State


class Phase(StrEnum):
    NO_WORKER = "no_worker"
    PREPARING = "preparing"
    UNDELIVERED = "undelivered"
    WAITING = "waiting"
    STARTING = "starting"
    SEARCHING = "searching"
    STOPPING = "stopping"
    DONE = "done"
    STOPPED = "stopped"
    FAILED = "failed"


MESSAGES = {
    Phase.NO_WORKER: _(
        "No worker is running, so the search has to wait for one. "
        "If this lasts, tell whoever looks after Wardrota."
    ),
    Phase.PREPARING: _(
        "Preparing. After Wardrota is started, the first search can take a minute to begin."
    ),
    Phase.UNDELIVERED: _(
        "The workers cannot be reached just now. Nothing is lost: the search will start by itself."
    ),
    Phase.WAITING: _("Waiting for another search to finish."),
    Phase.STARTING: _("Starting the search."),
    Phase.SEARCHING: _("Searching for rosters."),
    Phase.STOPPING: _("Stopping, and saving what has been found."),
    Phase.DONE: _("The search has finished."),
    Phase.STOPPED: _("The search was stopped."),
}
KEPT = _("The rosters that it had found are kept.")
TRY_AGAIN = _("Nothing that you entered is lost, and you can try again.")


class Progress(NamedTuple):
    phase: Phase
    message: str
    fraction: float
    seconds_left: float
    candidates: int
    active: bool


def progress(run: Run) -> Progress:
    phase, candidates = _phase(run), run.candidates.filter(superseded=False).count()
    message = str(Failure(run.failure).label if run.failure else MESSAGES[phase])
    if candidates and run.state in (State.STOPPED, State.FAILED):
        message = f"{message} {KEPT}"
    elif run.failure:
        message = f"{message} {TRY_AGAIN}"
    left = min(max(run.seconds_left, 0), run.seconds) if run.is_active else 0
    return Progress(phase, message, 1 - left / run.seconds, left, candidates, run.is_active)


def _phase(run: Run) -> Phase:
    if not run.is_active:
        return Phase(run.state)
    if run.stopping:
        return Phase.STOPPING
    if run.searches.filter(state=State.RUNNING).exists():
        if run.started_at:
            return Phase.SEARCHING
        return Phase.STARTING if run.engine == "auto" else Phase.PREPARING  # compiled at first use
    ready = set(Worker.objects.alive(run.queue).values_list("ready", flat=True))
    if True not in ready:
        return Phase.PREPARING if ready else Phase.NO_WORKER
    if not run.searches.filter(state=State.QUEUED, sent_at__isnull=False).exists():
        return Phase.UNDELIVERED
    return Phase.STARTING if Worker.objects.free(run.queue).exists() else Phase.WAITING
