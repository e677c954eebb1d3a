"""The rows below a grid: nurses on duty, or still available, against demand."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from scheduling.grid.table import Cell, FootRow
from solvers.primitives import Cover, Values

# How many of some nurses, by their rows, there are on a day for any of some shifts.
HeadCount = Callable[[int, Values, Collection[int]], int]


class Line(NamedTuple):
    """One line of demand on one day, and the nurses that there are for it."""

    cover: Cover
    heads: int

    @property
    def label(self) -> str:
        shifts, who = self.cover.shifts, self.cover.qualification
        return f"{shifts}, {who}" if who else shifts

    @property
    def is_short(self) -> bool:
        return self.heads < self.cover.wanted


def shift_rows(lines: Iterable[Line], count: HeadCount, *, on_duty: bool) -> list[FootRow]:
    """A row for each shift, which warns of any of its lines, then a detail for each line.

    Too many nurses, or fewer than preferred, matter only if they are `on_duty`.
    """
    shifts: dict[Values, list[Line]] = defaultdict(list)
    for line in lines:
        shifts[line.cover.values].append(line)
    rows = []
    for values in sorted(shifts, key=lambda values: (len(values), sorted(values))):
        found = shifts[values]
        kinds: dict[str, list[Line]] = defaultdict(list)
        for line in found:
            kinds[line.cover.qualification].append(line)
        label = found[0].cover.shifts if len(kinds) > 1 else found[0].label
        rows.append(FootRow(label, _cells(found, count, on_duty)))
        if len(kinds) > 1:
            rows += (
                FootRow(k, _cells(some, count, on_duty), True) for k, some in kinds.items() if k
            )
    return rows


def by_day(lines: Iterable[Line]) -> dict[int, list[Line]]:
    days = defaultdict(list)
    for line in lines:
        days[line.cover.day].append(line)
    return days


def nurses_needed(lines: Sequence[Line]) -> int:
    """The fewest nurses that could meet a day's lines, or fewer where they overlap oddly.

    Lines add up if no nurse can serve both: they share no shift, or no qualified nurse.
    """

    def adding_up(covers: Iterable[Cover]) -> int:
        apart: list[Cover] = []
        for cover in covers:
            if not any(cover.values & c.values and cover.nurses & c.nurses for c in apart):
                apart.append(cover)
        return sum(cover.wanted for cover in apart)

    largest_first = sorted((line.cover for line in lines), key=lambda cover: -cover.wanted)
    narrowest_first = sorted(largest_first, key=lambda cover: len(cover.values))
    return max(adding_up(largest_first), adding_up(narrowest_first))


def fraction(heads: int, wanted: int) -> str:
    return f"{heads}<small>/{wanted}</small>"


def describe(line: Line, language: str | None) -> str:
    cover = line.cover
    return _say(line.label, line.heads, cover.wanted, cover.preferred, cover.maximum, language)


@lru_cache(maxsize=4096)
def _say(
    who: str,
    heads: int,
    wanted: int,
    preferred: int | None,
    maximum: int | None,
    language: str | None,
) -> str:
    """Cached for each language, as a grid says the same few things hundreds of times."""
    facts = {"who": who, "heads": heads, "wanted": wanted}
    text = _("%(who)s: %(heads)d for %(wanted)d needed") % facts
    if preferred is not None and preferred > wanted:
        text += _(", %d preferred") % preferred
    if maximum is not None:
        text += _(", at most %d") % maximum
    return text


def _cells(lines: Iterable[Line], count: HeadCount, on_duty: bool) -> dict[int, Cell]:
    """All who count toward any of a day's lines, against the fewest who could meet them all."""
    cells, language = {}, get_language()
    for day, found in by_day(lines).items():
        heads, needed = found[0].heads, found[0].cover.wanted
        if len(found) > 1:
            counted = frozenset().union(*(line.cover.nurses for line in found))
            heads, needed = count(day, found[0].cover.values, counted), nurses_needed(found)
        said = [describe(line, language) for line in found]
        cell = cells[day] = Cell(fraction(heads, needed), lines=said)
        if any(line.is_short for line in found):
            cell.classes.append("short" if heads < needed else "short-within")
        elif on_duty and any(line.cover.cost(line.heads) for line in found):
            cell.classes.append("uneven")
    return cells
