"""What the import of spreadsheets keeps: a file while it is previewed, and the ward's own words."""

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from scheduling.models.periods import Period


class SheetKind(models.TextChoices):
    STAFF = "staff", _("Staff list")
    DEMAND = "demand", _("Demand")
    REQUESTS = "requests", _("Requests and leave")
    ROSTER = "roster", _("Past roster")


class Upload(models.Model):
    """A file between its preview and its import. One that is abandoned goes after a day."""

    ward = models.ForeignKey("wards.Ward", models.CASCADE, related_name="uploads")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=16, choices=SheetKind)
    period = models.ForeignKey(Period, models.CASCADE, null=True, blank=True, related_name="+")
    name = models.CharField(max_length=255, blank=True)
    content = models.BinaryField()
    answers = models.JSONField(default=dict, blank=True)
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name


class Alias(models.Model):
    """What a word in the ward's spreadsheets means, as someone once answered."""

    ward = models.ForeignKey("wards.Ward", models.CASCADE, related_name="aliases")
    question = models.CharField(max_length=220, help_text=_("Such as code:ld or nurse:annie."))
    answer = models.CharField(max_length=220)

    class Meta:
        ordering = ["question"]
        verbose_name_plural = "aliases"
        constraints = [
            models.UniqueConstraint(fields=["ward", "question"], name="one_meaning_for_a_word")
        ]

    def __str__(self) -> str:
        return self.question.partition(":")[2]
