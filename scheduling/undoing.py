"""The swaps and repairs that a roster would undo, if it were published over the current one.

A draft or a candidate may be older than the current version, and knows nothing of what has been
agreed since. Its age does not matter here: only whether it keeps each change.
"""

import datetime as dt
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from scheduling.models import Period
from scheduling.models.rosters import Origin
from scheduling.versions import Difference, by_nurse, differences, versions_of
from solvers import WardDocument

AGREED = (Origin.SWAP, Origin.REPAIR, Origin.STAND_IN)


class Undone(NamedTuple):
    version: int
    origin: Origin
    changes: list[tuple[str, list[Difference]]]  # by nurse: from that version to the new roster


def undone_by(changes: list[Difference], period: Period, *documents: WardDocument) -> list[Undone]:
    """Those of the `changes` to the current version that alter what a swap or a repair gave."""
    origins = dict(period.rosters.values_list("version", "origin"))
    if not changes or not any(origin in AGREED for origin in origins.values()):
        return []
    set_by = dict(_changed_cells(period))  # a later version takes a cell over from an earlier one
    return [
        Undone(number, Origin(origin), by_nurse(lost, *documents))
        for number, origin in sorted(origins.items())
        if origin in AGREED
        and (lost := [c for c in changes if set_by.get((c.nurse, c.date)) == number])
    ]


def _changed_cells(period: Period) -> Iterator[tuple[tuple[str, dt.date], int]]:
    for old, new in pairwise(versions_of(period.rosters.order_by("version"))):
        for change in differences(old.plan, new.plan):
            yield (change.nurse, change.date), new.number
