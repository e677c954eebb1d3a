"""Deletes what is no longer needed. Candidates are large, and they are personal data."""

import datetime as dt
import logging
from collections.abc import Iterator
from typing import Any

from django.conf import settings
from django.contrib.sessions.models import Session
from django.db import transaction
from django.db.models import Exists, Model, OuterRef, QuerySet
from django.utils import timezone

from scheduling.models import Candidate, Run, Search, Upload, Worker

logger = logging.getLogger(__name__)

LEFT_OPEN = dt.timedelta(days=1)  # for a page that still shows a superseded candidate
BATCH = 200  # rows in a transaction, so that nobody's save waits long


def tidy() -> None:
    now = timezone.now()
    expiry = now - dt.timedelta(days=settings.KEEP_CANDIDATES_DAYS)
    unchosen = _unused(Candidate.objects.all())
    candidates = _delete(unchosen.filter(run__finished_at__lt=expiry))
    candidates += _delete(unchosen.filter(superseded=True, run__finished_at__lt=now - LEFT_OPEN))
    runs = _delete(_unused(Run.objects.filter(finished_at__lt=expiry)))
    Worker.objects.filter(heartbeat__lt=now - LEFT_OPEN).delete()
    Upload.objects.filter(created_at__lt=now - LEFT_OPEN).only("pk").delete()
    Session.objects.filter(expire_date__lt=now).delete()
    if candidates or runs:
        logger.info("deleted %d old candidates and %d old runs", candidates, runs)


def _unused(rows: QuerySet[Any]) -> QuerySet[Any]:
    """Those that no draft, roster or other row points at. A run's searches go with it."""
    for model, field in _references_to(rows.model):
        if model is not Search:
            rows = rows.exclude(Exists(model._base_manager.filter(**{field: OuterRef("pk")})))
    return rows


def _references_to(model: type[Model]) -> Iterator[tuple[Any, str]]:
    for relation in model._meta.get_fields(include_hidden=True):
        if relation.auto_created and not relation.concrete:
            yield relation.related_model, relation.remote_field.name  # type: ignore[union-attr]


def _delete(rows: QuerySet[Any]) -> int:
    ids = list(rows.values_list("pk", flat=True))
    for first in range(0, len(ids), BATCH):
        with transaction.atomic():
            rows.filter(pk__in=ids[first : first + BATCH]).only("pk").delete()
    return len(ids)
