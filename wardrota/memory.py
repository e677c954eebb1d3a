"""Keeps the garbage collector out of the way of a process that serves."""

import gc

YOUNG_OBJECTS = 50_000  # between collections; a page makes many, and few of them in cycles


def settle() -> None:
    """Call when the code is loaded. Each full collection would otherwise walk all of it again."""
    gc.freeze()
    gc.set_threshold(YOUNG_OBJECTS)
