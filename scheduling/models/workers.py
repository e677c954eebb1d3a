"""The workers that have lately said that they are alive."""

import datetime as dt
from typing import Self

from django.conf import settings
from django.db import models
from django.utils import timezone

from scheduling.models.runs import Queue, Search, State

MISSED_BEATS = 8  # before a worker counts as dead: a busy machine can miss a few


def quiet_before() -> dt.datetime:
    """Whatever last showed life before this moment is taken for dead."""
    return timezone.now() - dt.timedelta(seconds=MISSED_BEATS * settings.HEARTBEAT_SECONDS)


class WorkerQuerySet(models.QuerySet["Worker"]):
    def alive(self, queue: str) -> Self:
        return self.filter(queue=queue, heartbeat__gte=quiet_before())

    def free(self, queue: str) -> Self:
        busy = Search.objects.filter(state=State.RUNNING).values("worker")
        return self.alive(queue).filter(ready=True).exclude(name__in=busy)


class Worker(models.Model):
    """A worker has a row for each queue that it serves. It is ready once it has compiled."""

    name = models.CharField(max_length=200)
    queue = models.CharField(max_length=16, choices=Queue)
    ready = models.BooleanField(default=False)
    heartbeat = models.DateTimeField(default=timezone.now)

    objects = WorkerQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["name", "queue"], name="one_worker_for_a_name")
        ]

    def __str__(self) -> str:
        return self.name
