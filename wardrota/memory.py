"""Keeps the garbage collector out of the way of a process that starts or serves."""

import gc

YOUNG_OBJECTS = 50_000  # between collections; a page makes many, and few of them in cycles
# What survives is mostly the wards in scheduling.problems. They move on to the oldest generation
# at once, because walking ten collections' worth of them in the middle one stops pages for long.
MIDDLE_EVERY, OLDEST_EVERY = 0, 50


def collect_seldom() -> None:
    """Call before the code is loaded. Importing makes many objects, and nearly all of them last."""
    gc.set_threshold(YOUNG_OBJECTS, MIDDLE_EVERY, OLDEST_EVERY)


def settle() -> None:
    """Call when the code is loaded. Each full collection would otherwise walk all of it again."""
    gc.freeze()
    collect_seldom()
