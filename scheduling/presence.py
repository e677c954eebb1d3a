"""How a worker tells the pages and the sweep that it is alive."""

import logging
import os
import socket
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from django import db
from django.conf import settings

from scheduling.models import Worker

logger = logging.getLogger(__name__)

# For a worker to take its rows away. One that stayed would be given a share of the next run.
LEAVING_SECONDS = 15


def worker_name() -> str:
    return f"{socket.gethostname()}:{os.getpid()}"


@contextmanager
def surviving_outage(doing: str) -> Iterator[None]:
    """For a step that is tried again anyway, while the database is down or has no tables yet."""
    try:
        yield
    except (db.OperationalError, db.InterfaceError, db.ProgrammingError) as error:
        logger.warning("the database failed while %s: %s", doing, type(error).__name__)
        db.connection.close()


class Presence(threading.Thread):
    """Keeps this process's rows of `Worker` fresh while its `with` block lasts."""

    def __init__(self, queues: Iterable[str]) -> None:
        super().__init__(name="presence", daemon=True)
        self._queues = set(queues)
        self._ready = False
        self._leaving = False
        self._news = threading.Event()

    def __enter__(self) -> "Presence":
        self.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._leaving = True
        self._news.set()
        self.join(LEAVING_SECONDS)

    def announce_ready(self) -> None:
        self._ready = True
        self._news.set()

    def run(self) -> None:
        while not self._leaving:
            with surviving_outage("a worker was reporting"):
                self._report()
            self._news.wait(settings.HEARTBEAT_SECONDS)
            self._news.clear()
        with surviving_outage("a worker was leaving"):
            Worker.objects.filter(name=worker_name()).delete()
        db.connection.close()

    def _report(self) -> None:
        Worker.objects.bulk_create(
            [Worker(name=worker_name(), queue=queue, ready=self._ready) for queue in self._queues],
            update_conflicts=True,
            unique_fields=["name", "queue"],
            update_fields=["ready", "heartbeat"],
        )
