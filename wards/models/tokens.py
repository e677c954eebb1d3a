"""Tokens for the REST API. Each acts as its user, with whatever roles she has at the time."""

import secrets

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from wards.models.links import digest_of

PREFIX = "wardrota_"  # so that a person, or a scanner, knows a leaked one for what it is


class TokenQuerySet(models.QuerySet["Token"]):
    def with_secret(self, secret: str) -> "Token | None":
        usable = self.filter(user__is_active=True).select_related("user")
        return usable.filter(digest=digest_of(secret)).first()


class Token(models.Model):
    """Only a digest is kept. Revoking a token deletes its row."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="tokens")
    name = models.CharField(_("name"), max_length=100)
    read_only = models.BooleanField(_("read-only"), default=False)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(default=timezone.now, editable=False)
    counted_from = models.DateTimeField(
        null=True, editable=False, help_text="When its latest minute of use began."
    )
    calls = models.PositiveIntegerField(default=0, editable=False, help_text="In that minute.")

    objects = TokenQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(fields=["user", "name"], name="one_token_for_a_name")
        ]

    def __str__(self) -> str:
        return self.name

    def issue(self) -> str:
        """Save the token with a new secret, and return the secret. It cannot be read again."""
        secret = PREFIX + secrets.token_urlsafe(32)
        self.digest = digest_of(secret)
        self.save()
        return secret
