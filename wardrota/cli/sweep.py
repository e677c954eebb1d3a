"""Keep recovering runs that have gone quiet, and deleting old candidates."""

import argparse

from wardrota.cli.startup import start_django, stop_signal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It has none."""


def run(args: argparse.Namespace) -> int:
    stopping = stop_signal()
    start_django()
    from scheduling.sweep import keep_sweeping

    keep_sweeping(stopping)
    return 0
