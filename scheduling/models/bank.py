"""Shifts that someone from outside the ward works."""

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from scheduling.models.periods import Period
from solvers.vacancies import Vacancy


class BankShift(models.Model):
    """A vacancy that is filled. It belongs to the period, so it holds for every later version."""

    class Supplier(models.TextChoices):
        BANK = "bank", _("Bank")
        AGENCY = "agency", _("Agency")

    period = models.ForeignKey(Period, models.CASCADE, related_name="bank_shifts")
    date = models.DateField()
    shift = models.CharField(max_length=64, help_text=_("The key of a shift type."))
    grade = models.CharField(max_length=64, blank=True, help_text=_("The key of a grade."))
    skills = models.JSONField(default=list, blank=True, help_text=_("Keys of skills."))
    supplier = models.CharField(_("from"), max_length=8, choices=Supplier, default=Supplier.BANK)
    name = models.CharField(_("name or booking"), max_length=200, blank=True)
    filled_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    filled_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["date", "pk"]

    def __str__(self) -> str:
        return f"{self.get_supplier_display()}, {self.shift} on {self.date}"

    @property
    def vacancy(self) -> Vacancy:
        day = (self.date - self.period.start).days
        return Vacancy(day, self.shift, self.grade or None, tuple(self.skills))
