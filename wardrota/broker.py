"""The broker that needs no server: kombu's folder of messages, made safe for a quick reader."""

import time
import uuid
from pathlib import Path

from kombu.transport import filesystem
from kombu.utils.json import dumps


class Channel(filesystem.Channel):
    def _put(self, queue: str, payload: object, **options: object) -> None:  # type: ignore[override]
        """kombu writes in place, and a worker that takes the file while it is empty dies of it."""
        path = Path(self.data_folder_out, f"{time.time_ns()}_{uuid.uuid4()}.{queue}.msg")
        draft = path.with_suffix(".draft")
        draft.write_text(dumps(payload), encoding="utf-8")
        draft.rename(path)


class Transport(filesystem.Transport):
    Channel = Channel
