"""Dates as people write them. Whether the day or the month comes first is settled for a file."""

import datetime as dt
import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from solvers.sheets.cells import Cell, Place, fold, quoted
from solvers.sheets.reading import Reading, Unanswered

MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
YEARS = range(1900, 2201)

_ORDERS = {"day-first": True, "month-first": False}
_LONGEST = 60
_NEAR = dt.timedelta(31)  # a date with no year is the period's, if it lies this close to it
_SERIAL = re.compile(r"[2-6]\d{4}(\.0+)?", re.ASCII)  # a date cell that has lost its format
_SERIAL_ZERO = dt.date(1899, 12, 30)
_CLOCK = re.compile(r"(?<=\d)[ t,]+\d\d?:\d\d(:\d\d(\.\d+)?)? ?([ap]m|z|[+-]\d\d:?\d\d)?$")
_TOKEN = re.compile(r"(\d+)(?:st|nd|rd|th)?|([a-z]+)", re.ASCII)


class Written(NamedTuple):
    """The parts of a date. If `either_way`, the day and the month may be the other way round."""

    day: int
    month: int
    year: int | None = None
    either_way: bool = False
    weekday: int | None = None

    def on(self, year: int, day_first: bool = True) -> dt.date | None:
        swapped = self.either_way and not day_first
        day, month = (self.month, self.day) if swapped else (self.day, self.month)
        try:
            return dt.date(year, month, day) if year in YEARS else None
        except ValueError:
            return None


def month_number(word: str) -> int | None:
    named = (n for n, name in enumerate(MONTHS, 1) if len(word) >= 3 and name.startswith(word))
    return next(named, None)


def weekdays_like(text: str) -> set[int]:
    """The weekdays that a name or the start of one may stand for. "T" is two."""
    word = fold(text[:_LONGEST]).rstrip(".")
    word = "wed" if word == "weds" else word
    return {n for n, name in enumerate(DAY_NAMES) if word and name.startswith(word)}


def written_date(text: str) -> Written | None:
    """The parts of what has the form of a date, though it may be no day of the calendar."""
    if len(text) > _LONGEST:
        return None
    text = _CLOCK.sub("", fold(text))
    if not re.fullmatch(r"[a-z\d ,./'-]+", text, re.ASCII):
        return None
    numbers, month, weekday = [], None, None
    for number, word in _TOKEN.findall(text):
        if number:
            numbers.append(number)
        elif month is None and month_number(word):
            month = month_number(word)
        elif weekday is None and len(days := weekdays_like(word)) == 1:
            weekday = days.pop()
        elif word != "of":
            return None
    parts = _with_month(numbers, month) if month else _in_figures(numbers, text)
    return parts and parts._replace(weekday=weekday)


def _with_month(numbers: list[str], month: int) -> Written | None:
    match sorted(numbers, key=lambda number: len(number) > 2):
        case [day] if len(day) <= 2:
            return Written(int(day), month)
        case [day, year] if len(day) <= 2 and len(year) in (2, 4):
            return Written(int(day), month, _year(year))
    return None


def _in_figures(numbers: list[str], text: str) -> Written | None:
    match numbers:
        case [run] if len(run) == 8 and run[:2] in ("19", "20", "21"):
            return Written(int(run[6:]), int(run[4:6]), int(run[:4]))
        case [year, month, day] if len(year) == 4 and len(month + day) <= 4:
            return Written(int(day), int(month), int(year))
        case [one, other, year] if len(one + other) <= 4 and len(year) in (2, 4):
            return Written(int(one), int(other), _year(year), either_way=True)
        case [one, other] if len(one + other) <= 4 and re.search(
            r"\d/\d|\d\.\d+\.|\d\d\.\d\d", text
        ):
            return Written(int(one), int(other), either_way=True)  # but 9-15 and 7.5 are hours
    return None


def _year(digits: str) -> int:
    """Two digits are read as POSIX reads them."""
    return int(digits) + (0 if len(digits) == 4 else 2000 if int(digits) < 69 else 1900)


def read_dates(
    cells: Sequence[Cell], reading: Reading, *, year: int | None = None, in_a_row: bool = False
) -> dict[Cell, dt.date]:
    """The date in each cell that has one. Any other that is not empty is a fault.

    `year` is one that a title gives. Dates `in_a_row` head the columns of a grid.
    """
    firsts = {cell.text: cell for cell in reversed(cells) if cell.text}
    written = {
        c.text: parts for c in cells if firsts.get(c.text) is c and (parts := date_parts(c.text))
    }
    ways = {
        order: _dated(written, day_first, reading, year, in_a_row)
        for order, day_first in _ORDERS.items()
    }
    dates = ways[_order(ways, firsts, reading, in_a_row)]
    for text, parts in written.items():
        if parts.year is None and text in dates and dates[text] is None:
            question = f"In which year is {quoted(text)}?"
            reading.ask("year", question, firsts[text].place, _years(reading))
            raise Unanswered
    found = {}
    for cell in cells:
        if (date := dates.get(cell.text)) is None:
            if cell.text:
                reading.fault(cell.place, f"{quoted(cell.text)} is not a date, as 2027-03-31 is")
        elif written[cell.text].weekday not in (None, date.weekday()):
            reading.fault(cell.place, f"{spell(date)} is a {date:%A}, not {quoted(cell.text)}")
        else:
            found[cell] = date
    return found


def spell(date: dt.date) -> str:
    return f"{date.day} {date:%B %Y}"


def date_parts(text: str) -> Written | None:
    """As `written_date`, for a cell that is known to hold a date, and so may be a bare number."""
    if _SERIAL.fullmatch(text):
        date = _SERIAL_ZERO + dt.timedelta(float(text))
        return Written(date.day, date.month, date.year)
    return written_date(text)


def _years(reading: Reading) -> dict[str, str]:
    middle = (reading.period.first if reading.period else reading.today).year
    years = [str(year) for year in range(middle - 2, middle + 3)]
    if (given := reading.answers.get("year", "")) in map(str, YEARS):
        years.append(given)
    return {year: year for year in years}


def _dated(
    written: dict[str, Written], day_first: bool, reading: Reading, year: int | None, in_a_row: bool
) -> dict[str, dt.date | None]:
    """The texts that are dates when read this way round. Those whose year is in doubt give None."""
    if "year" in reading.answers and any(parts.year is None for parts in written.values()):
        given = reading.ask("year", "In which year are the dates?", Place(), _years(reading))
        year = int(given) if given else year
    dates: dict[str, dt.date | None] = {}
    previous = None
    for text, parts in written.items():
        if not parts.on(parts.year or 2000, day_first):  # 2000 has a 29 February
            continue
        if parts.year:
            date = parts.on(parts.year, day_first)
        elif in_a_row and previous:
            both = (parts.on(previous.year + more, day_first) for more in (0, 1))
            date = next((d for d in both if d and d > previous - _NEAR), None)
        elif year:
            date = parts.on(year, day_first)
        else:
            dates[text] = previous = _near_period(parts, day_first, reading)
            continue
        if date:
            dates[text] = previous = date
    return dates


def _near_period(parts: Written, day_first: bool, reading: Reading) -> dt.date | None:
    if reading.period is None:
        return None
    first, last = reading.period.first - _NEAR, reading.period.last + _NEAR
    dates = (parts.on(year, day_first) for year in range(first.year, last.year + 1))
    near = [date for date in dates if date and first <= date <= last]
    return near[0] if len(near) == 1 else None


def _order(
    ways: dict[str, dict[str, dt.date | None]],
    firsts: dict[str, Cell],
    reading: Reading,
    in_a_row: bool,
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
