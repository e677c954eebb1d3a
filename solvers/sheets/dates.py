"""Settles, for a whole table, the year of its dates and whether the day or the month is first."""

import datetime as dt
from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise

from solvers.sheets.cells import Cell, Place, quoted
from solvers.sheets.reading import Reading, Span, Unanswered
from solvers.sheets.titles import Title, title_in
from solvers.sheets.written import YEARS, Written, date_parts, spell

# The texts that are dates. Those whose year is in doubt give None.
Dates = dict[str, dt.date | None]

_ORDERS = {"day-first": True, "month-first": False}
_NEAR = dt.timedelta(31)  # a date with no year belongs to days that it lies this close to
_LEAP_YEAR = 2000


def read_dates(
    cells: Sequence[Cell],
    reading: Reading,
    *,
    above: Sequence[Sequence[str]] = (),
    in_a_row: bool = False,
) -> dict[Cell, dt.date]:
    """The date in each cell that has one. Any other that is not empty is a fault.

    The rows `above` may hold a title. Dates `in_a_row` head the columns of a grid.
    """
    firsts = {cell.text: cell for cell in reversed(cells) if cell.text}
    written = {
        c.text: parts for c in cells if firsts.get(c.text) is c and (parts := date_parts(c.text))
    }
    title = title_in(above)
    ways = {
        order: _dated(written, day_first, reading, title, in_a_row)
        for order, day_first in _ORDERS.items()
    }
    dates = ways[_order(ways, firsts, reading, in_a_row)]
    for text, parts in written.items():
        if parts.year is None and text in dates and dates[text] is None:
            question = f"In which year is {quoted(text)}?"
            reading.ask("year", question, firsts[text].place, _years(reading, title))
            raise Unanswered
    found = {}
    for cell in cells:
        if (date := dates.get(cell.text)) is None:
            if cell.text:
                cause = f"{quoted(cell.text)} is not a date; write one such as 2027-03-31"
                reading.fault(cell.place, cause)
        elif written[cell.text].weekday not in (None, date.weekday()):
            reading.fault(cell.place, f"{spell(date)} is a {date:%A}, not {quoted(cell.text)}")
        else:
            found[cell] = date
    return found


def _years(reading: Reading, title: Title) -> dict[str, str]:
    middle = (reading.period.first if reading.period else reading.today).year
    years = [str(year) for year in sorted({*range(middle - 2, middle + 3), *title.years})]
    if (given := reading.answers.get("year", "")) in map(str, YEARS):
        years.append(given)
    return {year: year for year in years}


def _dated(
    written: dict[str, Written], day_first: bool, reading: Reading, title: Title, in_a_row: bool
) -> Dates:
    """Read this way round. January's sheet may well begin in December, so a year is not enough."""
    written = {text: p for text, p in written.items() if p.on(p.year or _LEAP_YEAR, day_first)}
    yearless = [text for text, parts in written.items() if not parts.year]
    run = partial(_run, written, day_first, in_a_row)
    years, spans, given = title.years, [title.months, reading.period], None
    if yearless and "year" in reading.answers:
        given = reading.ask("year", "In which year are the dates?", Place(), _years(reading, title))
    if given:
        first = written[yearless[0]].on(int(given), day_first)
        years = frozenset({int(given)})
        spans = [Span(first - _NEAR, first + _NEAR)] if first else []

    def years_of(dates: Dates) -> set[int]:
        return {date.year for text in yearless if (date := dates.get(text))}

    for span in filter(None, spans if years else ()):
        dates = run(partial(_near, span, day_first))
        if all(dates.values()) and years_of(dates) & years:
            return dates
    if len(years) <= 2:
        runs = [run(partial(Written.on, year=year, day_first=day_first)) for year in years]
        if len(fitting := [dates for dates in runs if given or years_of(dates) <= years]) == 1:
            return {text: date for text, date in fitting[0].items() if date}
    return run(partial(_near, None if years else reading.period, day_first))


def _run(
    written: dict[str, Written],
    day_first: bool,
    in_a_row: bool,
    with_a_year: Callable[[Written], dt.date | None],
) -> Dates:
    """In a row, a date with no year follows the one before it."""
    dates: Dates = {}
    previous = None
    for text, parts in written.items():
        if parts.year:
            dates[text] = previous = parts.on(parts.year, day_first)
        elif in_a_row and previous:
            both = (parts.on(previous.year + more, day_first) for more in (0, 1))
            if date := next((d for d in both if d and d > previous - _NEAR), None):
                dates[text] = previous = date
        else:
            dates[text] = previous = with_a_year(parts)
    return dates


def _near(span: Span | None, day_first: bool, parts: Written) -> dt.date | None:
    if span is None:
        return None
    first, last = span.first - _NEAR, span.last + _NEAR
    dates = (parts.on(year, day_first) for year in range(first.year, last.year + 1))
    near = [date for date in dates if date and first <= date <= last]
    return near[0] if len(near) == 1 else None


def _order(
    ways: dict[str, Dates], firsts: dict[str, Cell], reading: Reading, in_a_row: bool
) -> str:
    """A day above 12 settles it, and so do the period and columns that run from day to day."""
    one, other = ways.values()
    period = reading.period
    fits = [order for order in ways if ways[order].keys() >= one.keys() | other.keys()]
    if len(fits) == 2 and period:
        inside = [o for o in fits if all(d and period.holds(d) for d in ways[o].values())]
        fits = inside or fits
    if len(fits) == 2 and in_a_row and len(one) > 2:
        fits = [order for order in fits if _run_daily(list(ways[order].values()))] or fits
    doubtful = [text for text in firsts if one.get(text, "") != other.get(text, "")][::-1]
    if not doubtful:  # they read alike, or the year has to be asked about first
        return "day-first"
    if len(fits) == 1 and "date_order" not in reading.answers:
        reading.note(f"Dates are read with the {fits[0].replace('-', ' ')}.")
        return fits[0]
    text = next((text for text in doubtful if one.get(text) and other.get(text)), doubtful[0])
    choices = {
        order: order.replace("-", " ").capitalize() + (f": {spell(date)}" if date else "")
        for order in ways
        for date in [ways[order].get(text)]
    }
    question = f"Which comes first in dates such as {quoted(text)}?"
    if answer := reading.ask("date_order", question, firsts[text].place, choices):
        return answer
    raise Unanswered


def _run_daily(dates: list[dt.date | None]) -> bool:
    return all(one and other and (other - one).days == 1 for one, other in pairwise(dates))
