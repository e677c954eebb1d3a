"""Run one of Django's management commands, such as check or shell."""

import argparse

from wardrota.cli.startup import start_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("arguments", nargs=argparse.REMAINDER, help="the command and its options")


def run(args: argparse.Namespace) -> int:
    from django.core.management import execute_from_command_line

    start_django()
    execute_from_command_line(["wardrota manage", *args.arguments])
    return 0
