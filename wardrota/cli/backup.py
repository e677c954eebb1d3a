"""Write the whole database to one file, while Wardrota is running or not."""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from solvers.errors import InputError
from wardrota.cli.startup import using_database


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a new file, or - for standard output")


def run(args: argparse.Namespace) -> int:
    if args.file == "-" and sys.stdout.isatty():  # it would change the bytes on their way
        raise InputError("standard output", "it is a terminal; redirect it, and give Compose -T")
    with using_database():
        from wardrota.backups import write_backup

        try:
            rows = write_backup(sys.stdout.buffer) if args.file == "-" else _save(Path(args.file))
        except OSError as error:
            raise InputError(args.file, error.strerror or "cannot be written") from None
    print(f"Saved {rows} rows.", file=sys.stderr)
    return 0


def _save(path: Path) -> int:
    """The file appears whole or not at all, and only its owner can read it."""
    from wardrota.backups import write_backup

    if path.exists():
        raise InputError(str(path), "this file already exists")
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".backup-") as folder:
        draft = Path(folder) / path.name
        draft.touch(mode=0o600)
        with draft.open("wb") as file:
            rows = write_backup(file)
            file.flush()
            os.fsync(file.fileno())
        draft.rename(path)
    return rows
