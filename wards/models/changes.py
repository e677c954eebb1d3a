"""Who changed what, and when. `wards.changes.record` writes it."""

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


class Topic(models.TextChoices):
    REQUESTS = "requests", _("Requests and leave")
    RULES = "rules", _("Rules")
    ROSTERS = "rosters", _("Rosters")
    PERIODS = "periods", _("Periods")
    NURSES = "nurses", _("Nurses")
    DEMAND = "demand", _("Demand")
    MEMBERS = "members", _("Members")
    SETTINGS = "settings", _("Set-up")
    IMPORTS = "imports", _("Imports")


class Change(models.Model):
    ward = models.ForeignKey("wards.Ward", models.CASCADE, related_name="changes")
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    at = models.DateTimeField(default=timezone.now)
    topic = models.CharField(max_length=16, choices=Topic)
    nurse = models.ForeignKey(
        "wards.Nurse", models.SET_NULL, null=True, blank=True, related_name="changes"
    )
    summary = models.TextField()

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["ward", "-id"])]

    def __str__(self) -> str:
        return self.summary
