"""What the subcommands that need the database do first."""

import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from solvers.errors import InputError


def start_django() -> None:
    import django

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "wardrota.settings")
    django.setup()


@contextmanager
def using_database() -> Iterator[None]:
    """Start Django, and report a database that cannot be used in one line."""
    from django.db import DatabaseError

    start_django()
    try:
        yield
    except DatabaseError as error:
        raise InputError("database", str(error).strip().partition("\n")[0]) from None


def migrate() -> None:
    """Make the database's tables, or bring them up to this release."""
    from django.core.management import call_command

    call_command("migrate", interactive=False, verbosity=0)


def stop_signal() -> threading.Event:
    """An event that is set by Ctrl-C, by `kill`, and when the terminal closes."""
    stopping = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # nohup
            # Setting it in the handler would deadlock if the main thread held the event's lock.
            signal.signal(number, lambda *_: threading.Thread(target=stopping.set).start())
    return stopping
