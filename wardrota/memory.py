"""Keeps the garbage collector out of the way of a process that starts or serves."""

import gc

YOUNG_OBJECTS = 50_000  # between collections; a page makes many, and few of them in cycles


def collect_seldom() -> None:
    """Call before the code is loaded. Importing makes many objects, and nearly all of them last."""
    gc.set_threshold(YOUNG_OBJECTS)


def settle() -> None:
    """Call when the code is loaded. Each full collection would otherwise walk all of it again."""
    gc.freeze()
    collect_seldom()
