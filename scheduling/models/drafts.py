"""The roster that a ward is adjusting by hand before it is published."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from scheduling.models.periods import Period
from scheduling.models.runs import Candidate


class Draft(models.Model):
    """Only its cells are stored. Its figures are worked out afresh, so they cannot go stale."""

    period = models.OneToOneField(Period, models.CASCADE, related_name="draft")
    candidate = models.ForeignKey(
        Candidate, models.SET_NULL, null=True, blank=True, related_name="drafts"
    )
    cells = models.JSONField(help_text=_("For each nurse's key, a shift key or null a day."))
    pins = models.JSONField(
        default=dict, blank=True, help_text=_("For each nurse's key, the days that are pinned.")
    )
    revision = models.PositiveIntegerField(default=0, help_text=_("Rises with every change."))
    updated_at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return f"Draft for {self.period}"

    @property
    def is_edited(self) -> bool:
        """Whether replacing it would lose work that was done by hand."""
        return bool(self.pins) or self.candidate is None or self.cells != self.candidate.cells
