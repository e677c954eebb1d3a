"""Run everything on this computer: the web server, the workers and the sweep."""

import argparse
import threading

from wardrota.cli import web
from wardrota.cli.migrate import first_account_lines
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
    from wardrota.supervisor import Command, Supervisor

    stopping = stop_signal()
    commands = [
        Command(("web", "--port", str(port), "--processes", "1")),
        Command(("worker", "--queue", "repairs")),
        Command(("worker", "--queue", "searches"), niceness=5),  # pages and repairs come first
    ]
    with Supervisor(commands) as supervisor:
        while not web.is_serving(port):
            if stopping.wait(0.1):
                return 0
            if not supervisor.all_are_alive():
                return 1  # the child has said why, and starting it again would not help
        print(welcome, flush=True)
        threading.Thread(target=keep_sweeping, args=(stopping,), daemon=True).start()
        while not stopping.wait(RESTART_SECONDS):
            supervisor.restart_the_dead()
    return 0


def _welcome(port: int, *, demo: bool) -> str:
    from django.conf import settings

    paragraphs = [
        f"Wardrota is at {web.site_address(port)}/",
        "\n".join(_demo_lines() if demo else first_account_lines(port)),
        f"Its data is in {settings.HOME}. Press Ctrl-C to stop.",
    ]
    return "\n\n".join(filter(None, paragraphs))


def _demo_lines() -> list[str]:
    from scheduling.demo import load_demo

    accounts = [f"  {a.role.label:<14}{a.email:<19}password {a.password}" for a in load_demo()]
    return ["Sign in to the demo ward as:", *accounts]
