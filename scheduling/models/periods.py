"""The stretches of days that a ward makes rosters for."""

import datetime as dt
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models, transaction
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _

from solvers import limits
from wards.models import Ward
from wards.models.parts import in_order


class Period(models.Model):
    """No two periods of a ward share a day."""

    ward = models.ForeignKey(Ward, models.CASCADE, related_name="periods")
    start = models.DateField(_("first day"))
    end = models.DateField(_("last day"))
    requests_open = models.BooleanField(_("open for requests"), default=True)
    deadline = models.DateField(_("last day for requests"), null=True, blank=True)
    # As an imported ward document gave them, so that it can be exported whole.
    pins = models.JSONField(default=list, blank=True, editable=False)
    baseline = models.JSONField(null=True, blank=True, editable=False)
    created_at = models.DateTimeField(default=timezone.now, editable=False)

    class Meta:
        ordering = ["start"]
        constraints = [
            models.UniqueConstraint(fields=["ward", "start"], name="one_period_for_a_start"),
            in_order("start", "end", "period_begins_before_it_ends"),
        ]

    def __str__(self) -> str:
        first = date_format(self.start, "j M" if self.start.year == self.end.year else "j M Y")
        return _("%(first)s to %(last)s") % {"first": first, "last": date_format(self.end, "j M Y")}

    def save(self, *args: Any, **kwargs: Any) -> None:
        """SQLite has no exclusion constraint, so overlaps are kept out under the ward's lock."""
        with transaction.atomic():
            self.ward.lock()
            self._refuse_overlap()
            super().save(*args, **kwargs)

    def clean(self) -> None:
        if not (isinstance(self.start, dt.date) and isinstance(self.end, dt.date)):
            return
        if self.start.year < 1900 or self.end.year > 2200:
            raise ValidationError(_("The year must be from 1900 to 2200."))
        if self.days > limits.DAYS:
            raise ValidationError(_("A period has at most %d days.") % limits.DAYS)
        self._refuse_overlap()

    def lock(self) -> None:
        """Lock its ward, and refuse if the writer before has deleted this period."""
        self.ward.lock()
        if not Period.objects.filter(pk=self.pk).exists():
            raise ValidationError(_("This period has just been deleted."), code="gone")

    def _refuse_overlap(self) -> None:
        others = Period.objects.filter(ward=self.ward_id, start__lte=self.end, end__gte=self.start)
        if other := others.exclude(pk=self.pk).first():
            raise ValidationError(_("These dates overlap the period %s.") % other)

    @property
    def days(self) -> int:
        return (self.end - self.start).days + 1

    @property
    def dates(self) -> list[dt.date]:
        return [self.start + dt.timedelta(day) for day in range(self.days)]

    @property
    def has_ended(self) -> bool:
        return self.end < self.ward.today()

    @property
    def takes_requests(self) -> bool:
        """Whether nurses may still make their own. The deadline day itself counts."""
        return self.requests_open and self.ward.today() <= min(self.deadline or self.end, self.end)
