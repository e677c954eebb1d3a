"""Two nurses' wish to exchange shifts."""

import datetime as dt

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from scheduling.models.periods import Period
from scheduling.models.rosters import Roster
from wards.models import Nurse


class Swap(models.Model):
    """On one or two days, each nurse takes what the other has: a shift, or the day off."""

    class State(models.TextChoices):
        PROPOSED = "proposed", _("Waiting for the colleague")
        AGREED = "agreed", _("Waiting for a manager")
        APPROVED = "approved", _("Approved")
        DECLINED = "declined", _("Declined by the colleague")
        REFUSED = "refused", _("Refused by a manager")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    OPEN = (State.PROPOSED, State.AGREED)

    period = models.ForeignKey(Period, models.CASCADE, related_name="swaps")
    proposer = models.ForeignKey(Nurse, models.CASCADE, related_name="swaps_proposed")
    colleague = models.ForeignKey(Nurse, models.CASCADE, related_name="swaps_offered")
    shifts = models.JSONField(
        help_text=_("For each date, the proposer's and the colleague's shift when it was proposed.")
    )
    state = models.CharField(max_length=16, choices=State, default=State.PROPOSED)
    answer = models.CharField(_("message to both nurses"), max_length=500, blank=True)
    roster = models.ForeignKey(
        Roster, models.SET_NULL, null=True, blank=True, help_text=_("The version that it made.")
    )
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.CheckConstraint(
                condition=~models.Q(proposer=models.F("colleague")), name="swap_takes_two"
            )
        ]

    def __str__(self) -> str:
        return f"Swap {self.pk}"

    @property
    def is_open(self) -> bool:
        return self.state in self.OPEN

    @property
    def days(self) -> list[tuple[dt.date, str | None, str | None]]:
        """Each date, with the key of the proposer's shift and of the colleague's."""
        return sorted(
            (dt.date.fromisoformat(date), hers, theirs)
            for date, (hers, theirs) in self.shifts.items()
        )
