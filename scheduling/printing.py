"""Cuts a roster into sheets of A4 landscape, each with its own names, dates and key."""

from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from scheduling.bank import bookings
from scheduling.grid import Grid
from scheduling.grid.table import FITTING_CODE, FITTING_DAYS
from scheduling.models import BankShift, Roster
from scheduling.publishing import problem_with_bank
from solvers import check
from wards.notation import Notation

T = TypeVar("T")

ROWS_A_SHEET = 31  # at the print style's row height, with room for the key and bank shifts
FEWEST_NURSES = 15


class Sheet(NamedTuple):
    grid: Grid
    bookings: list[tuple[BankShift, str, str]]


def sheets(roster: Roster, *, private: bool) -> list[Sheet]:
    """A `private` print is for the wall: it has no leave, hours or cover."""
    document = roster.document
    problem = problem_with_bank(roster.period, document)
    score = check(problem, roster.cells)
    cover_rows = 0 if private else len({cover.values for cover in problem.covers})
    teams = _evenly([n.id for n in document.nurses], max(ROWS_A_SHEET - cover_rows, FEWEST_NURSES))
    filled = bookings(roster.period, document)
    found: list[Sheet] = []
    for days in _spans(roster):
        for team in teams:
            grid = Grid(
                problem,
                roster.cells,
                score,
                pins=(),
                private=private,
                nurses=team,
                days=days,
                id=f"sheet-{len(found) + 1}",
                label=f"{roster} ({len(found) + 1})",
            )
            within = [entry for entry in filled if document.day(entry[0].date) in days]
            found.append(Sheet(grid, within if team is teams[-1] else []))
    return found


def _spans(roster: Roster) -> list[range]:
    """A month stays whole. Anything longer is cut into whole weeks, as evenly as they go."""
    days, codes = roster.document.days, Notation(roster.document.shift_types).codes
    has_long_codes = any(len(code) > FITTING_CODE for code in codes.values())
    most = FITTING_DAYS // 2 if has_long_codes else FITTING_DAYS
    if days <= most:
        return [range(days)]
    parts = _evenly(range(0, days, 7), most // 7)
    return [range(mondays[0], min(mondays[-1] + 7, days)) for mondays in parts]


def _evenly(items: Sequence[T], most: int) -> list[Sequence[T]]:
    """Thirty-four nurses make two sheets of seventeen, and not a sheet with one name on it."""
    parts = max(-(-len(items) // most), 1)
    size = max(-(-len(items) // parts), 1)
    return [items[at : at + size] for at in range(0, max(len(items), 1), size)]
