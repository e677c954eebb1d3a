"""The folder in which an installation keeps its data."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from platformdirs import user_data_path


def data_folder() -> Path:
    """`$WARDROTA_HOME`, else the user's data folder. It holds personal data, so it is private."""
    named = os.environ.get("WARDROTA_HOME")
    home = Path(named).expanduser().resolve() if named else user_data_path("wardrota", False)
    home.mkdir(mode=0o700, parents=True, exist_ok=True)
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
