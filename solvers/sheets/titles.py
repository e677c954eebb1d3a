"""The months and years that are named above a table."""

import calendar
import datetime as dt
import re
from collections.abc import Sequence
from typing import NamedTuple

from solvers.sheets.cells import fold
from solvers.sheets.reading import Span
from solvers.sheets.written import month_number, written_date

_YEAR = re.compile(r"\b(?:19|20|21)\d\d\b", re.ASCII)
_TWO_YEARS = re.compile(r"\b(20\d\d) ?[/-] ?(\d\d)\b(?![/.-]\d)", re.ASCII)  # as in 2027/28
_MONTH_AND_YEAR = re.compile(rf"([a-z]+)\W{{1,3}}({_YEAR.pattern})", re.ASCII)


class Title(NamedTuple):
    """`months` reach from the first to the last that is named with its year."""

    years: frozenset[int] = frozenset()
    months: Span | None = None


class Label(NamedTuple):
    """A month that is named above the days."""

    column: int
    month: int
    year: int | None


def title_in(rows: Sequence[Sequence[str]]) -> Title:
    """That of the nearest of these rows that gives a year."""
    row = next((row for row in reversed(rows) if year_in([row])), ())
    text = fold(" ".join(row))
    years = set(map(int, _YEAR.findall(text)))
    years |= {int(y) + 1 for y, end in _TWO_YEARS.findall(text) if int(y[2:]) + 1 == int(end)}
    months = [(int(y), m) for word, y in _MONTH_AND_YEAR.findall(text) if (m := month_number(word))]
    for date in filter(None, map(written_date, row)):
        if date.year and not date.either_way and date.on(date.year):
            months.append((date.year, date.month))
    if not months:
        return Title(frozenset(years))
    first, last = min(months), max(months)
    span = Span(dt.date(*first, 1), dt.date(*last, calendar.monthrange(*last)[1]))
    return Title(frozenset(years), span)


def year_in(rows: Sequence[Sequence[str]]) -> int | None:
    """The first year in the nearest of these rows that gives one."""
    years = (year for row in reversed(rows) for text in row for year in _YEAR.findall(text))
    return next(map(int, years), None)


def month_labels(rows: Sequence[Sequence[str]]) -> list[Label]:
    """Those of the nearest row that has any. A merged cell has its text in its first column."""
    for row in reversed(rows):
        if labels := [label for at, text in enumerate(row) for label in _labels(at, text)]:
            return labels
    return []


def _labels(column: int, text: str) -> list[Label]:
    if (date := written_date(text)) and date.year and not date.either_way:
        return [Label(column, date.month, date.year)]
    if short := re.fullmatch(r"([a-z]{3,9})[-' ]+(\d\d)", fold(text)):  # as Excel shows a month
        return [Label(column, m, 2000 + int(short[2])) for m in [month_number(short[1])] if m]
    if figures := re.fullmatch(r"(\d\d?)[/.-](20\d\d)|(20\d\d)[/.-](\d\d?)", text, re.ASCII):
        return [Label(column, int(figures[1] or figures[4]), int(figures[2] or figures[3]))]
    months = [m for word in re.findall("[a-z]+", fold(text[:200])) if (m := month_number(word))]
    year = year_in([[text]]) if len(months) == 1 else None
    return [Label(column, month, year) for month in months]
