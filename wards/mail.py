"""Mail is optional. Whatever sends it must also work without it."""

import logging
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import send_mail
from django.http import HttpRequest
from django.template.loader import render_to_string

logger = logging.getLogger(__name__)


def is_set_up() -> bool:
    return bool(settings.EMAIL_URL)


def site_address(request: HttpRequest) -> str:
    """What goes before a path in a link that will be opened somewhere else."""
    return settings.PUBLIC_URL or request.build_absolute_uri("/").removesuffix("/")


def is_local(request: HttpRequest) -> bool:
    """Whether such a link would open on this computer alone."""
    return urlsplit(site_address(request)).hostname in ("localhost", "127.0.0.1", "::1")


def send(address: str, subject: str, template: str, context: dict[str, Any]) -> bool:
    """Send plain text, and say whether the mail server took it."""
    if not is_set_up():
        return False
    body = render_to_string(template, context).strip() + "\n"
    try:
        send_mail(" ".join(subject.split()), body, None, [address])
    except (OSError, ValueError):  # smtplib's errors are OSErrors; a bad address is a ValueError
        logger.exception("The mail server did not take a message")
        return False
    return True
