"""Turns EMAIL_URL into Django's mail settings."""

from urllib.parse import unquote, urlsplit

from solvers.errors import InputError

PORTS = {"smtp": 25, "smtp+tls": 587, "smtp+ssl": 465}


def mail_server(url: str, sender: str) -> dict[str, object]:
    """Errors never repeat the address, which may hold a password."""
    try:
        parts = urlsplit(url)
        port = parts.port or PORTS.get(parts.scheme)
        usable = parts.scheme in PORTS and parts.hostname
    except ValueError:
        usable = False
    if not usable:
        raise InputError("EMAIL_URL", "give an address such as smtp+tls://user:password@host:587")
    if "@" not in sender:
        raise InputError("EMAIL_FROM", "give the address that mail comes from")
    return {
        "EMAIL_HOST": parts.hostname,
        "EMAIL_PORT": port,
        "EMAIL_HOST_USER": unquote(parts.username or ""),
        "EMAIL_HOST_PASSWORD": unquote(parts.password or ""),
        "EMAIL_USE_TLS": parts.scheme == "smtp+tls",
        "EMAIL_USE_SSL": parts.scheme == "smtp+ssl",
    }
