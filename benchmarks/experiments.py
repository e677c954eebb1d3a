"""What the engines' benchmarks share: their command line, the public wards, and tables."""

import argparse
import os
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path

from solvers import WardDocument, read_ward
from solvers.samples import demo_ward


def parser_of(description: str | None, names: Collection[str]) -> argparse.ArgumentParser:
    """Its `experiments` are those that were named, or else all."""

    def experiment(name: str) -> str:
        if name not in names:
            raise argparse.ArgumentTypeError(f"there is no experiment {name!r}")
        return name

    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawTextHelpFormatter
    )
    choices = f"of {', '.join(names)}; else all"
    parser.add_argument("experiments", nargs="*", type=experiment, default=[*names], help=choices)
    return parser


def public_data() -> Path:
    if "WARDROTA_DATA" not in os.environ:
        raise SystemExit("Set WARDROTA_DATA to the folder that holds wards/ and curtois/.")
    return Path(os.environ["WARDROTA_DATA"])


def ward_named(name: str) -> WardDocument:
    if name == "demo":
        return demo_ward()
    path = f"curtois/{name}.txt" if name.startswith("Instance") else f"wards/{name}.ros"
    return read_ward((public_data() / path).read_bytes())


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """In Markdown, each row as soon as it is known."""
    print("|", " | ".join(header), "|\n| ---", "| ---: " * (len(header) - 1) + "|")
    for row in rows:
        cells = ("none" if cell is None else str(cell) for cell in row)
        print("|", " | ".join(cells), "|", flush=True)
    print()
