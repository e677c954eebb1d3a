"""The secret in the address of a nurse's calendar."""

import secrets

from django.db import models
from django.utils import timezone

from wards.models import Member


def new_token() -> str:
    return secrets.token_urlsafe(24)


class CalendarFeed(models.Model):
    """It hangs on her membership, so it stops when she is removed from the ward."""

    member = models.OneToOneField(Member, models.CASCADE, related_name="calendar_feed")
    token = models.CharField(max_length=64, unique=True, default=new_token)
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"Calendar feed {self.pk}"
