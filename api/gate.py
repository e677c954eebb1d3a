"""What every call passes first: its token, the token's scope, and its rate limit."""

import datetime as dt
from typing import Any

from django.db.models import Case, F, Q, When
from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed, NotAuthenticated, PermissionDenied
from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from wards.models import Token, User

CALLS_A_MINUTE = 600
MINUTE = dt.timedelta(minutes=1)


class BearerToken(BaseAuthentication):
    """A browser's session is not accepted, so no other site can make a call in a user's name."""

    def authenticate(self, request: Request) -> tuple[User, Token]:
        scheme, _space, secret = request.headers.get("Authorization", "").strip().partition(" ")
        if scheme.lower() != "bearer":
            raise NotAuthenticated(_("Send a token in the header 'Authorization: Bearer TOKEN'."))
        token = Token.objects.with_secret(secret.strip())
        if token is None:
            raise AuthenticationFailed(_("This token is wrong or has been revoked."), "bad_token")
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class WithinScope(BasePermission):
    def has_permission(self, request: Request, view: Any) -> bool:
        if request.auth.read_only and request.method not in SAFE_METHODS:
            raise PermissionDenied(_("This token is read-only."), "read_only")
        return True


class CallsAMinute(BaseThrottle):
    """Counted on the token's row in one statement, so that all web processes share the count."""

    def allow_request(self, request: Request, view: Any) -> bool:
        now, token = timezone.now(), request.auth
        self._left = (token.counted_from or now) + MINUTE - now
        is_over = Q(counted_from=None) | Q(counted_from__lte=now - MINUTE)
        with_room = Token.objects.filter(is_over | Q(calls__lt=CALLS_A_MINUTE), pk=token.pk)
        return bool(
            with_room.update(
                calls=Case(When(is_over, then=1), default=F("calls") + 1),
                counted_from=Case(When(is_over, then=now), default=F("counted_from")),
            )
        )

    def wait(self) -> float:
        return max(self._left.total_seconds(), 1)
