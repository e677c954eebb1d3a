"""Links that let their holder in, once. Only a digest is kept, so a backup opens no door."""

import datetime as dt
import hashlib
import secrets
from typing import ClassVar, Self, TypeVar

from django.conf import settings
from django.db import models
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from wards.models.wards import Role, Ward

L = TypeVar("L", bound="OneTimeLink")


def digest_of(token: str) -> str:
    """A token has 256 random bits, so it needs neither a salt nor a slow hash."""
    return hashlib.sha256(token.encode()).hexdigest()


class LinkQuerySet(models.QuerySet[L]):
    def with_token(self, token: str) -> L | None:
        return self.filter(digest=digest_of(token), expires_at__gt=timezone.now()).first()


class OneTimeLink(models.Model):
    """Using a link deletes its row, and so does revoking it."""

    LIFETIME: ClassVar[dt.timedelta]

    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(default=timezone.now, editable=False)
    expires_at = models.DateTimeField(editable=False)

    class Meta:
        abstract = True

    def issue(self) -> str:
        """Save the link with a new token, and return the token. It cannot be read again."""
        token = secrets.token_urlsafe(32)
        self.digest, self.expires_at = digest_of(token), timezone.now() + self.LIFETIME
        self.save()
        return token

    def spend(self) -> bool:
        """Of two transactions that spend a link at the same moment, only one hears True."""
        deleted, _by_model = type(self)._default_manager.filter(digest=self.digest).delete()
        return deleted > 0

    @property
    def has_expired(self) -> bool:
        return self.expires_at <= timezone.now()


class FirstAccountLink(OneTimeLink):
    """Printed at start-up for as long as the installation has no operator."""

    LIFETIME = dt.timedelta(days=1)

    objects = LinkQuerySet["FirstAccountLink"].as_manager()

    def __str__(self) -> str:
        return "link to the first account"


class PasswordLink(OneTimeLink):
    LIFETIME = dt.timedelta(days=1)

    user = models.OneToOneField(
        settings.AUTH_USER_MODEL, models.CASCADE, related_name="password_link"
    )
    manager = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.CASCADE,
        null=True,
        blank=True,
        related_name="+",
        help_text="Who made it, unless it was mailed or came from the operator's command.",
    )

    objects = LinkQuerySet["PasswordLink"].as_manager()

    def __str__(self) -> str:
        return f"password link for {self.user}"


class InvitationQuerySet(LinkQuerySet["Invitation"]):
    def standing(self) -> Self:
        """Those whose maker still manages the ward. One who has gone cannot let herself back in."""
        return self.filter(
            invited_by__is_active=True,
            invited_by__memberships__ward=F("ward"),
            invited_by__memberships__role=Role.MANAGER,
        )


class Invitation(OneTimeLink):
    LIFETIME = dt.timedelta(days=14)

    ward = models.ForeignKey(Ward, models.CASCADE, related_name="invitations")
    email = models.EmailField(_("e-mail address"), blank=True)
    role = models.CharField(_("role"), max_length=8, choices=Role, default=Role.NURSE)
    nurse = models.ForeignKey(
        "wards.Nurse", models.CASCADE, null=True, blank=True, related_name="invitations"
    )
    invited_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")

    objects = InvitationQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return str(self.nurse or self.email or _("a new member"))
