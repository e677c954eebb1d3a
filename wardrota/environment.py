"""What the settings take from the environment and from the data folder."""

import os
import re
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from platformdirs import user_data_path

from solvers.errors import InputError


def data_folder() -> Path:
    """`$WARDROTA_HOME`, else the user's data folder. It holds personal data, so it is private."""
    named = os.environ.get("WARDROTA_HOME")
    home = Path(named).expanduser().resolve() if named else user_data_path("wardrota", False)
    with suppress(OSError):
        home.mkdir(mode=0o700, parents=True, exist_ok=True)
    if not (home.is_dir() and os.access(home, os.W_OK)):
        raise InputError(str(home), "data cannot be kept here; set WARDROTA_HOME to another folder")
    return home


def secret_key(home: Path) -> str:
    """This installation's own key. Processes that start together all end up with the same one."""
    path = home / "secret-key"
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=home) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(48))
            draft.flush()
            os.link(draft.name, path)  # unlike a rename, this never replaces the winner's key
    return path.read_text().strip()


def public_url() -> str:
    """`$WARDROTA_URL` as a browser would state it in an Origin header, or nothing."""
    url = os.environ.get("WARDROTA_URL", "").strip().rstrip("/").lower()
    if url and not re.fullmatch(r"https?://([a-z0-9.-]+|\[[a-f0-9:]+\])(:\d+)?", url):
        raise InputError("WARDROTA_URL", "give an address such as https://rota.example.org")
    return url.removesuffix(":443" if url.startswith("https:") else ":80")


def number(name: str, default: float, *, least: float, most: float) -> float:
    with suppress(ValueError):
        if least <= (value := float(os.environ.get(name) or default)) <= most:
            return value
    raise InputError(name, f"give a number from {least} to {most}")
