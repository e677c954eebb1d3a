"""Mail is optional. Whatever sends it must also work without it."""

import logging
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage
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


def compose(address: str, subject: str, template: str, context: dict[str, Any]) -> EmailMessage:
    body = render_to_string(template, context).strip() + "\n"
    return EmailMessage(" ".join(subject.split()), body, to=[address])


def deliver(message: EmailMessage) -> bool:
    """Say whether the mail server took it. Whatever went wrong, the caller has work to finish."""
    try:
        message.send()
    except Exception:
        logger.exception("The mail server did not take a message")
        return False
    return True


def send(address: str, subject: str, template: str, context: dict[str, Any]) -> bool:
    """Send plain text, and say whether the mail server took it."""
    return is_set_up() and deliver(compose(address, subject, template, context))
