"""The Celery application, and how its workers run."""

import fcntl
import os
import warnings

from celery import Celery, signals
from django.conf import settings
from kombu.transport import TRANSPORT_ALIASES

from wardrota.memory import settle

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "wardrota.settings")
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")  # they would load every view into each worker
TRANSPORT_ALIASES["folder"] = "wardrota.broker:Transport"

app = Celery("wardrota")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
app.set_default()  # for every thread, not only the one that imports this module


@signals.setup_logging.connect
def keep_djangos_logging(**details: object) -> None:
    """That this signal has a receiver is what stops Celery from setting up its own."""


def work(queues: list[str]) -> int:
    """Compile, then search until told to stop. Returns the exit status.

    A search has its own threads, so the worker needs no pool. Without one it also takes no message
    while it is busy, which leaves each search to a worker that is free.
    """
    from scheduling.presence import Presence, worker_name
    from solvers import warm_up

    # Its advice, to use --uid, is for Celery's own command.
    warnings.filterwarnings("ignore", "You're running the worker with superuser privileges")
    with Presence(queues) as presence:
        with (settings.HOME / "compiling.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)  # one worker compiles, and the others load its work
            warm_up()
        settle()
        signals.worker_ready.connect(lambda **_: presence.announce_ready(), weak=False)
        worker = app.Worker(
            hostname=worker_name(),
            queues=queues,
            pool="solo",
            concurrency=1,
            quiet=True,
            without_gossip=True,
            without_heartbeat=True,
            without_mingle=True,
        )
        worker.start()
    return worker.exitcode or 0
