"""A run, the searches that it is split into, and the candidates that they find."""

from functools import cached_property
from typing import Any

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from scheduling.models.periods import Period


class State(models.TextChoices):
    QUEUED = "queued", _("Waiting")
    RUNNING = "running", _("Searching")
    DONE = "done", _("Finished")
    STOPPED = "stopped", _("Stopped")
    FAILED = "failed", _("Failed")


class Run(models.Model):
    """One press of Generate, with the ward as it stood then."""

    State = State

    period = models.ForeignKey(Period, models.CASCADE, related_name="runs")
    state = models.CharField(max_length=16, choices=State, default=State.QUEUED)
    snapshot = models.JSONField(help_text=_("The ward document that was searched."))
    fingerprint = models.CharField(max_length=64, help_text=_("Of the period's document then."))
    engine = models.CharField(max_length=32, default="auto")
    seconds = models.FloatField(default=30)
    seed = models.PositiveIntegerField(default=0)
    objectives = models.JSONField(default=list, blank=True)
    bound = models.FloatField(null=True, blank=True)
    error = models.TextField(blank=True)
    started_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    created_at = models.DateTimeField(default=timezone.now)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Run {self.pk}"

    @cached_property
    def document(self) -> Any:
        from solvers.document.ward import WardDocument

        return WardDocument.parse(self.snapshot)


class Search(models.Model):
    """One task's share of a run."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="searches")
    number = models.PositiveSmallIntegerField()
    state = models.CharField(max_length=16, choices=State, default=State.QUEUED)
    heartbeat = models.DateTimeField(default=timezone.now)

    class Meta:
        verbose_name_plural = "searches"
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["run", "number"], name="one_search_for_a_number")
        ]

    def __str__(self) -> str:
        return f"Search {self.number} of run {self.run_id}"


class Candidate(models.Model):
    """A roster in a run's archive, with the checker's figures for it."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="candidates")
    cells = models.JSONField(help_text=_("For each nurse's key, a shift key or null a day."))
    penalty = models.FloatField()
    hard = models.JSONField(default=list, blank=True)
    objectives = models.JSONField(default=dict)

    class Meta:
        ordering = ["penalty", "pk"]

    def __str__(self) -> str:
        return f"Candidate {self.pk}"
