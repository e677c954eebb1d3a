"""Fill the database from a backup, which may come from SQLite or PostgreSQL."""

import argparse
import sys
from pathlib import Path

from solvers.errors import InputError
from wardrota.cli.startup import migrate, using_database


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a backup, or - for standard input")
    parser.add_argument("--replace", action="store_true", help="overwrite a database in use")


def run(args: argparse.Namespace) -> int:
    try:
        file = sys.stdin.buffer if args.file == "-" else Path(args.file).open("rb")  # noqa: SIM115
    except OSError as error:
        raise InputError(args.file, error.strerror or "cannot be read") from None
    with file, using_database():
        from wardrota.backups import restore_backup

        rows = restore_backup(file, args.file, replace=args.replace)
        migrate()
    print(f"Restored {rows} rows.", file=sys.stderr)
    return 0
