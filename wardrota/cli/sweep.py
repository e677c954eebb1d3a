"""Keep recovering runs that have gone quiet, and deleting old candidates."""

import argparse

from wardrota.cli.startup import start_django, stop_signal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--check", action="store_true", help="only ask whether a sweep here has run lately"
    )


def run(args: argparse.Namespace) -> int:
    stopping = stop_signal()
    start_django()
    from scheduling.sweep import has_swept_lately, keep_sweeping

    if args.check:
        return 0 if has_swept_lately() else 1
    keep_sweeping(stopping)
    return 0
