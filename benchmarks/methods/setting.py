"""What the experiments share: the public wards, a way in below `solve`, and tables."""

import math
import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from solvers import Problem, Score, Stop, WardDocument, check, read_ward
from solvers.engines.published.trial import Trial
from solvers.kernels.layout import Grid
from solvers.search import Search


def public_ward(name: str) -> WardDocument:
    if "WARDROTA_DATA" not in os.environ:
        raise SystemExit("Set WARDROTA_DATA to the folder that holds wards/ and curtois/.")
    data = Path(os.environ["WARDROTA_DATA"])
    (file,) = (*data.glob(f"wards/{name}.[rx]??"), *data.glob(f"curtois/{name}.txt"))
    return read_ward(file.read_bytes())


def trial_of(problem: Problem, stop: Stop, seed: int) -> Trial:
    """The papers report a method's own population or set, which the archive would thin."""
    return Trial(Search(problem, stop, seed, 1, (), None))


def score_of(problem: Problem, grid: Grid) -> Score:
    return check(problem, problem.decode(grid.tolist()))


def scaled(amount: int, scale: float) -> int:
    return math.ceil(amount * scale)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print("|", " | ".join(header), "|\n| ---", "| ---: " * (len(header) - 1) + "|")
    for row in rows:
        print("|", " | ".join(map(str, row)), "|", flush=True)
    print()
