"""Published rosters."""

import datetime as dt
from functools import cached_property
from typing import Any, Self

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from scheduling.models.periods import Period
from solvers.document.ward import WardDocument
from solvers.tallies import tally_roster
from wards.models import Ward


class Origin(models.TextChoices):
    """How a version came about. Nurses see this, so it never says why someone was away."""

    CANDIDATE = "candidate", _("Chosen from a search")
    DRAFT = "draft", _("Adjusted by hand")
    REPAIR = "repair", _("Repair")
    STAND_IN = "stand_in", _("Stand-in")
    SWAP = "swap", _("Swap")


class RosterQuerySet(models.QuerySet["Roster"]):
    def current(
        self, ward: Ward | int, first: dt.date = dt.date.min, last: dt.date = dt.date.max
    ) -> Self:
        """The current version for each of the ward's periods with a day from `first` to `last`."""
        return self.filter(
            is_current=True, period__ward=ward, period__start__lte=last, period__end__gte=first
        )


class Roster(models.Model):
    """One published version of a period's roster. Only `is_current` ever changes."""

    Origin = Origin

    period = models.ForeignKey(Period, models.RESTRICT, related_name="rosters")
    version = models.PositiveIntegerField(default=1)
    is_current = models.BooleanField(default=True)
    cells = models.JSONField(help_text=_("For each nurse's key, a shift key or null a day."))
    snapshot = models.JSONField(help_text=_("The ward document that it was checked against."))
    tallies = models.JSONField(
        default=dict, blank=True, help_text=_("What it adds to each nurse's history.")
    )
    origin = models.CharField(max_length=16, choices=Origin, default=Origin.CANDIDATE)
    reason = models.TextField(blank=True, help_text=_("Why it may break a hard rule."))
    published_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    published_at = models.DateTimeField(default=timezone.now)

    objects = RosterQuerySet.as_manager()

    mail_warning = ""  # not stored: for whoever has just published it, if its mail has not all gone

    class Meta:
        ordering = ["-version"]
        constraints = [
            models.UniqueConstraint(fields=["period", "version"], name="one_roster_for_a_version"),
            models.UniqueConstraint(
                fields=["period"], condition=models.Q(is_current=True), name="one_current_roster"
            ),
        ]

    def __str__(self) -> str:
        return _("%(period)s, version %(number)d") % {"period": self.period, "number": self.version}

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding and list(kwargs.get("update_fields") or ()) != ["is_current"]:
            raise ValueError("a published roster never changes: publish a new version")
        if self._state.adding and not self.tallies:
            self.tallies = tally_roster(self.document, self.cells)
        super().save(*args, **kwargs)

    @cached_property
    def document(self) -> WardDocument:
        return WardDocument.parse(self.snapshot)
