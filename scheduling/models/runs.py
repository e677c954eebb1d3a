"""A run, the searches that it is split into, and the candidates that they find."""

from functools import cached_property

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from scheduling.models.periods import Period
from solvers.document.ward import WardDocument


class State(models.TextChoices):
    QUEUED = "queued", _("Waiting")
    RUNNING = "running", _("Searching")
    DONE = "done", _("Finished")
    STOPPED = "stopped", _("Stopped")
    FAILED = "failed", _("Failed")


ACTIVE = (State.QUEUED, State.RUNNING)


class Queue(models.TextChoices):
    """Short searches have workers of their own, so that they never wait behind long ones."""

    SEARCHES = "searches"
    REPAIRS = "repairs"

    @property
    def purposes(self) -> list["Purpose"]:
        return [purpose for purpose in Purpose if purpose.queue == self]


class Purpose(models.TextChoices):
    GENERATE = "generate", _("Generate")
    MORE_LIKE_THIS = "more_like_this", _("More like this")
    REGENERATE = "regenerate", _("Regenerate around pins")
    WHY_NOT = "why_not", _("Why not?")
    REPAIR = "repair", _("Repair")

    @property
    def queue(self) -> Queue:
        return Queue.REPAIRS if self in (Purpose.WHY_NOT, Purpose.REPAIR) else Queue.SEARCHES


class Failure(models.TextChoices):
    """Why a run ended before its time, in the words that its page shows."""

    ENGINE = "engine", _("The search failed because of a fault in Wardrota, which has been logged.")
    INTERRUPTED = "interrupted", _("The search was interrupted, and no worker could finish it.")
    UNCLAIMED = "unclaimed", _("No worker took up the search within an hour.")


class Run(models.Model):
    """One press of Generate, with the ward as it stood then."""

    State = State
    Purpose = Purpose

    period = models.ForeignKey(Period, models.CASCADE, related_name="runs")
    key = models.CharField(max_length=200, blank=True, help_text=_("Makes a retry harmless."))
    purpose = models.CharField(max_length=16, choices=Purpose, default=Purpose.GENERATE)
    context = models.JSONField(default=dict, blank=True, help_text=_("What it was started for."))
    started_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )

    snapshot = models.JSONField(help_text=_("The ward document that was searched."))
    fingerprint = models.CharField(max_length=64, help_text=_("Of the period's document then."))
    objectives = models.JSONField(default=list, blank=True)
    engine = models.CharField(max_length=32, default="auto")
    options = models.JSONField(default=dict, blank=True, help_text=_("The engine's own."))
    seconds = models.FloatField(default=30)
    seed = models.PositiveIntegerField(default=0)
    initial = models.JSONField(default=list, blank=True, help_text=_("Rosters to start from."))

    state = models.CharField(max_length=16, choices=State, default=State.QUEUED, db_index=True)
    stopping = models.BooleanField(default=False, help_text=_("Its workers are saving their last."))
    failure = models.CharField(max_length=16, choices=Failure, blank=True)
    revision = models.PositiveIntegerField(default=0, help_text=_("Rises as the archive changes."))
    bounds = models.JSONField(default=dict, blank=True, help_text=_("The same, by objective."))
    created_at = models.DateTimeField(default=timezone.now)
    started_at = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["period", "key"], condition=~models.Q(key=""), name="one_run_for_a_key"
            )
        ]

    def __str__(self) -> str:
        return f"Run {self.pk}"

    @cached_property
    def document(self) -> WardDocument:
        return WardDocument.parse(self.snapshot)

    @property
    def bound(self) -> float | None:
        """No penalty can be lower."""
        return self.bounds.get("total")

    @property
    def is_active(self) -> bool:
        return self.state in ACTIVE

    @property
    def queue(self) -> Queue:
        return Purpose(self.purpose).queue

    @property
    def seconds_left(self) -> float:
        """By the wall clock, which starts when the first of its searches does."""
        spent = (timezone.now() - self.started_at).total_seconds() if self.started_at else 0
        return self.seconds - spent


class Search(models.Model):
    """One worker's share of a run. Whoever changes its state holds the lock on the run."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="searches")
    number = models.PositiveSmallIntegerField()
    state = models.CharField(max_length=16, choices=State, default=State.QUEUED, db_index=True)
    attempt = models.PositiveSmallIntegerField(default=0, help_text=_("How often it was taken up."))
    worker = models.CharField(max_length=200, blank=True)
    heartbeat = models.DateTimeField(default=timezone.now, help_text=_("Or when it was queued."))
    sent_at = models.DateTimeField(null=True, blank=True, help_text=_("To the broker."))

    class Meta:
        verbose_name_plural = "searches"
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["run", "number"], name="one_search_for_a_number")
        ]

    def __str__(self) -> str:
        return f"Search {self.number} of run {self.run_id}"


class Candidate(models.Model):
    """A roster that a run found, with the checker's figures for it.

    When a better one arrives it leaves the archive but not the table, for someone may have it open.
    """

    run = models.ForeignKey(Run, models.CASCADE, related_name="candidates")
    cells = models.JSONField(help_text=_("For each nurse's key, a shift key or null a day."))
    penalty = models.FloatField()
    hard = models.JSONField(default=list, blank=True)
    objectives = models.JSONField(default=dict)
    refusals = models.PositiveIntegerField(default=0)
    figures = models.JSONField(default=dict, blank=True, help_text=_("In the ward's terms."))
    superseded = models.BooleanField(default=False)

    class Meta:
        ordering = ["penalty", "pk"]

    def __str__(self) -> str:
        return f"Candidate {self.pk}"
