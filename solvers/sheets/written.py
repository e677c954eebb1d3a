"""The date or the time in one cell, as people write them."""

import datetime as dt
import re
from typing import NamedTuple

from solvers.sheets.cells import fold

MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
YEARS = range(1900, 2201)

_LONGEST = 60
_SERIAL = re.compile(r"[2-6]\d{4}(\.0+)?", re.ASCII)  # a date cell that has lost its format
_SERIAL_ZERO = dt.date(1899, 12, 30)
_TIME = r"(\d\d?):(\d\d)(?::\d\d(?:\.\d+)?)? ?([ap]m|z|[+-]\d\d:?\d\d)?$"
_CLOCK = re.compile(rf"(?<=\d)[ t,]+{_TIME}")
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


def date_parts(text: str) -> Written | None:
    """As `written_date`, for a cell that is known to hold a date, and so may be a bare number."""
    if _SERIAL.fullmatch(text):
        date = _SERIAL_ZERO + dt.timedelta(float(text))
        return Written(date.day, date.month, date.year)
    return written_date(text)


def written_time(text: str) -> dt.timedelta | None:
    """The time of day that stands alone in a cell, or after its date."""
    text = fold(text[:_LONGEST])
    if not (found := re.match(_TIME, text) or _CLOCK.search(text)):
        return None
    hour = int(found[1])
    if found[3] in ("am", "pm"):
        hour = hour % 12 + 12 * (found[3] == "pm")
    return dt.timedelta(hours=hour, minutes=int(found[2]))


def spell(date: dt.date) -> str:
    return f"{date.day} {date:%B %Y}"
