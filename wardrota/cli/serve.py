"""Run everything on this computer: the web server, the workers and the sweep."""

import argparse
import socket
import threading

from wardrota.cli import web, worker
from wardrota.cli.startup import migrate, stop_signal, using_database

RESTART_SECONDS = 2  # between looks for a child that has died


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help="add a sample ward and its accounts")
    web.add_port(parser)


def run(args: argparse.Namespace) -> int:
    port = web.usable_port(web.LOOPBACK, args.port)
    with using_database():
        migrate()
        welcome = _welcome(port, demo=args.demo)
    from scheduling.sweep import keep_sweeping
    from wardrota.supervisor import Supervisor

    stopping = stop_signal()
    pages = ("web", "--port", str(port), "--processes", "1")
    workers = [("worker", "--queue", queue) for queue in worker.QUEUES]
    with Supervisor([pages, *workers]) as supervisor:
        while not (_is_listening(port) or stopping.wait(0.1)):
            pass
        print(welcome, flush=True)
        threading.Thread(target=keep_sweeping, args=(stopping,), daemon=True).start()
        while not stopping.wait(RESTART_SECONDS):
            supervisor.restart_the_dead()
    return 0


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((web.LOOPBACK, port)) == 0


def _welcome(port: int, *, demo: bool) -> str:
    from django.conf import settings

    from wards.accounts import first_account_path

    address = settings.PUBLIC_URL or f"http://{web.LOOPBACK}:{port}"
    lines = [f"Wardrota is at {address}/", ""]
    if demo:
        from scheduling.demo import load_demo

        lines += ["Sign in to the demo ward as:"]
        lines += [f"  {a.role:<14}{a.email:<26}  password {a.password}" for a in load_demo()]
        lines += [""]
    elif link := first_account_path():
        lines += ["Create the first account with this link. It works once, for a day:"]
        lines += [f"  {address}{link}", ""]
    return "\n".join([*lines, f"Its data is in {settings.HOME}. Press Ctrl-C to stop."])
