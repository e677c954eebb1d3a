"""Opens the files that `solve` and `score` are given, and puts their names into any refusal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from solvers import limits
from solvers.errors import Fault, InputError
from wardrota import memory

STANDARD_INPUT = "-"


@contextmanager
def reading(name: str) -> Iterator[bytes]:
    """The file's bytes. Of one that is too large, just enough for a reader to refuse it."""
    shown = "standard input" if name == STANDARD_INPUT else name
    try:
        with sys.stdin.buffer if name == STANDARD_INPUT else Path(name).open("rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(shown, (error.strerror or "it cannot be read").lower()) from None
    memory.settle()  # reading makes many objects, and no garbage
    try:
        yield data
    except InputError as error:
        faults = (Fault(f"{shown}: {f.place}" if f.place else shown, f.cause) for f in error.faults)
        raise InputError.of(faults) from None
