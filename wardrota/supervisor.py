"""Keeps subcommands running as child processes, and never leaves one behind."""

import logging
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Iterable
from contextlib import suppress
from multiprocessing.process import BaseProcess
from typing import NamedTuple

from wardrota.cli import main

logger = logging.getLogger(__name__)

GRACE_SECONDS = 5  # between asking a child to stop and killing it


class Command(NamedTuple):
    arguments: tuple[str, ...]
    niceness: int = 0


class Supervisor:
    """Runs each command while its `with` block lasts."""

    def __init__(self, commands: Iterable[Command]) -> None:
        self._commands = list(commands)
        self._children: dict[Command, BaseProcess] = {}

    def __enter__(self) -> "Supervisor":
        self._children = {command: _start(command) for command in self._commands}
        return self

    def all_are_alive(self) -> bool:
        return all(child.is_alive() for child in self._children.values())

    def restart_the_dead(self) -> None:
        for command, child in self._children.items():
            if not child.is_alive():
                logger.warning(
                    "restarting `%s`: it ended with %s", command.arguments[0], child.exitcode
                )
                _kill_group(child)
                self._children[command] = _start(command)

    def __exit__(self, *exception: object) -> None:
        for child in self._children.values():
            child.terminate()
        deadline = time.monotonic() + GRACE_SECONDS
        for child in self._children.values():
            child.join(max(0, deadline - time.monotonic()))
            _kill_group(child)


def _start(command: Command) -> BaseProcess:
    child = multiprocessing.get_context("spawn").Process(target=_run_as_child, args=(command,))
    child.start()
    return child


def _kill_group(child: BaseProcess) -> None:
    assert child.pid is not None
    child.kill()
    with suppress(ProcessLookupError, PermissionError):  # macOS refuses a group of zombies
        os.killpg(child.pid, signal.SIGKILL)
    child.join()


def _run_as_child(command: Command) -> None:
    os.setsid()  # Ctrl-C then reaches the supervisor alone, which stops each child once
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # their banners; logs go to standard error
    threading.Thread(target=_die_with_parent, daemon=True).start()
    os.nice(command.niceness)
    sys.exit(main(command.arguments))


def _die_with_parent() -> None:
    """A supervisor that is killed outright cannot stop its children, so they watch it."""
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os.killpg(0, signal.SIGKILL)  # 0 is this child's own group
