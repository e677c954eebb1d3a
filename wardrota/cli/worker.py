"""Run a worker, which does one search at a time."""

import argparse
import socket

from wardrota.cli.startup import using_database

QUEUES = ("searches", "repairs")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--queue", choices=QUEUES, help="serve only this one (default: both)")
    parser.add_argument(
        "--check", action="store_true", help="only ask whether this machine has a live worker"
    )


def run(args: argparse.Namespace) -> int:
    queues = [args.queue] if args.queue else list(QUEUES)
    with using_database():
        if args.check:
            return 0 if _is_alive_here(queues) else 1
    from wardrota.celery import work

    return work(queues)


def _is_alive_here(queues: list[str]) -> bool:
    from scheduling.models import Worker

    here = Worker.objects.filter(name__startswith=f"{socket.gethostname()}:")
    return any(here.alive(queue).exists() for queue in queues)
