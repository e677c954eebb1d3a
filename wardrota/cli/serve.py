"""Run everything on this computer: the web server, the workers and the sweep."""

import argparse
import signal
import threading

from wardrota.cli import web
from wardrota.cli.startup import migrate, start_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help="add a sample ward and its accounts")
    web.add_port(parser)


def run(args: argparse.Namespace) -> int:
    from wardrota.supervisor import Supervisor

    port = web.usable_port(web.LOOPBACK, args.port)
    start_django()
    migrate()
    stopping = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: stopping.set())
    with Supervisor([("web", "--port", str(port), "--processes", "1")]) as supervisor:
        print(f"http://{web.LOOPBACK}:{port}/", flush=True)
        while not stopping.wait(1):
            supervisor.restart_the_dead()
    return 0
