"""The roster that a ward is adjusting by hand before it is published."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from scheduling.models.periods import Period
from scheduling.models.runs import Candidate


class Draft(models.Model):
    period = models.OneToOneField(Period, models.CASCADE, related_name="draft")
    candidate = models.ForeignKey(
        Candidate, models.SET_NULL, null=True, blank=True, related_name="drafts"
    )
    cells = models.JSONField(help_text=_("For each nurse's key, a shift key or null a day."))
    pins = models.JSONField(default=list, blank=True)
    revision = models.PositiveIntegerField(default=0)
    updated_at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return f"Draft for {self.period}"
