"""Run the web server alone."""

import argparse
import os
import socket
from contextlib import closing
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException
from importlib import import_module

from solvers.errors import InputError

LOOPBACK = "127.0.0.1"
THREADS = 4  # in each process; more only queue for the interpreter and hold database connections


def add_port(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, default=8000, metavar="N", help="default: 8000")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default=LOOPBACK, help=f"address to listen on ({LOOPBACK})")
    add_port(parser)
    parser.add_argument("--processes", type=int, default=2, metavar="N", help="default: 2")


def site_address(port: int) -> str:
    """Where people reach this installation, for the links that commands print."""
    from django.conf import settings

    return settings.PUBLIC_URL or f"http://{LOOPBACK}:{port}"


def usable_port(host: str, port: int) -> int:
    """The port, or a free one for 0. Granian would silently share a port with another Granian."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    if not 0 <= port <= 65535:
        raise InputError("--port", "must be from 0 to 65535")
    try:
        with socket.create_server((host, port), family=family) as trial:
            return int(trial.getsockname()[1])
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else "unknown address"
        raise InputError(f"{host}:{port}", f"cannot listen here: {cause.lower()}") from None


def is_serving(port: int) -> bool:
    """Whether pages are answered here. That the port is open says less: `usable_port` opens it."""
    with closing(HTTPConnection(LOOPBACK, port, timeout=1)) as connection:
        try:
            connection.request("GET", "/healthz")
            return connection.getresponse().status == HTTPStatus.OK
        except (OSError, HTTPException):
            return False


def run(args: argparse.Namespace) -> int:
    from granian import Granian
    from granian.constants import Interfaces
    from granian.log import LogLevels

    if args.processes < 1:
        raise InputError("--processes", "must be at least 1")
    import_module("wardrota.settings")  # a bad setting is then one line, not a dying process
    Granian(
        "wardrota.wsgi:application",
        address=args.host,
        port=usable_port(args.host, args.port),
        interface=Interfaces.WSGI,
        workers=args.processes,
        blocking_threads=THREADS,
        websockets=False,
        respawn_failed_workers=True,
        workers_kill_timeout=3,  # a browser's idle connection would hold up the shutdown for ever
        log_level=LogLevels.error,
    ).serve()
    return 0
