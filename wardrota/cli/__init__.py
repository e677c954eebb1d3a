"""The `wardrota` command.

Each subcommand is a module with `add_arguments(parser)` and `run(args) -> int`, and its docstring's
first line is its help. All of them are imported to build the parser, so each imports Django or
anything else that is slow inside `run`.
"""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module

from wardrota.memory import collect_seldom

COMMANDS = (
    "serve",
    "solve",
    "score",
    "web",
    "worker",
    "sweep",
    "migrate",
    "backup",
    "restore",
    "anonymise",
    "reset-password",
    "manage",
)

BAD_INPUT = 2
INTERRUPTED = 130  # what a shell reports for Ctrl-C


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="wardrota", description="Nurse rostering that shows the trade-offs."
    )
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in COMMANDS:
        module = import_module(f"{__name__}.{name.replace('-', '_')}")
        summary = (module.__doc__ or "").partition("\n")[0]
        subparser = subparsers.add_parser(name, help=summary, description=summary)
        module.add_arguments(subparser)
        subparser.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    collect_seldom()
    from solvers.errors import InputError  # the first slow import

    args = build_parser().parse_args(argv)
    try:
        return int(args.run(args))
    except InputError as error:
        print("wardrota:", " ".join(str(error).splitlines()), file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
