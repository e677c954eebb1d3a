"""What nurses worked under rosters that were not published here."""

from django.db import models
from django.utils import timezone

from wards.models.shifts import ShiftType
from wards.models.staff import Nurse


class PastShift(models.Model):
    """One imported day of one nurse. With no shift type, she is known to have been off.

    Where a published roster has the same day, the later word on it stands.
    """

    nurse = models.ForeignKey(Nurse, models.CASCADE)
    date = models.DateField()
    shift_type = models.ForeignKey(ShiftType, models.RESTRICT, null=True, blank=True)
    imported_at = models.DateTimeField(default=timezone.now)

    class Meta:
        default_related_name = "past_shifts"
        ordering = ["date"]
        constraints = [
            models.UniqueConstraint(fields=["nurse", "date"], name="one_past_shift_a_day")
        ]

    def __str__(self) -> str:
        return f"{self.date}: {self.shift_type or '-'}"


class PastTotals(models.Model):
    """A nurse's balance brought forward. It stands for all that she worked before a date."""

    nurse = models.ForeignKey(Nurse, models.CASCADE, related_name="past_totals")
    before = models.DateField()
    days = models.PositiveIntegerField(default=0)
    nights = models.PositiveIntegerField(default=0)
    weekends = models.PositiveIntegerField(default=0)
    requests = models.PositiveIntegerField(default=0)
    refusals = models.PositiveIntegerField(default=0)

    class Meta:
        verbose_name_plural = "past totals"
        ordering = ["before"]
        constraints = [
            models.UniqueConstraint(fields=["nurse", "before"], name="one_balance_a_day")
        ]

    def __str__(self) -> str:
        return f"{self.days} days before {self.before}"
