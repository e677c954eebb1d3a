"""Reads a staff list."""

import datetime as dt
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solvers import limits
from solvers.sheets.cells import Cell, Place, Sheet, fold, quoted, without_exponent
from solvers.sheets.dates import read_dates
from solvers.sheets.headings import STAFF, names_someone
from solvers.sheets.hours import read_hours
from solvers.sheets.lists import Listing, Row, choose_tables, find_listing
from solvers.sheets.names import Who
from solvers.sheets.reading import Reading, Unreadable
from solvers.sheets.written import written_date

_HOURS_A_WEEK = 168
_YEARS_FOR_NEVER = (2999, 4712, 9999)  # as HR systems end a job that has no end
_NOTHING = {"-", "n/a", "none"}


class Person(NamedTuple):
    """`cells` has her row, by the names of the columns in `headings.STAFF`."""

    who: Who
    cells: Row
    hours: float | None
    first_day: dt.date | None
    last_day: dt.date | None


def read_staff(sheets: Sequence[Sheet], reading: Reading) -> Iterator[Person]:
    wanted = "a staff list needs a column headed Name, Surname or Staff number"
    tables = choose_tables(sheets, _find, wanted, reading)
    rows: list[Row] = []
    for table in tables:
        for row in _nurses_in(table, reading):
            rows.append(row)
            if len(rows) > limits.NURSES:
                raise Unreadable(Who.of(row).place, f"the limit is {limits.NURSES:,} nurses")
    cells = [row[day] for row in rows for day in ("first_day", "last_day")]
    dates = read_dates([cell for cell in cells if not _is_never(cell)], reading)
    for row in rows:
        days = dates.get(row["first_day"]), dates.get(row["last_day"])
        yield Person(Who.of(row), row, hours_in(row["hours"], reading), *days)


def hours_in(cell: Cell, reading: Reading) -> float | None:
    if not cell.text:
        return None
    hours = as_hours(cell.text)
    if hours is None:
        reading.fault(cell.place, f"{quoted(cell.text)} is not hours a week, as 37.5 and 37:30 are")
    return hours


def as_hours(text: str) -> float | None:
    figure = re.sub(r" ?(h|hrs?|hours)$|(?<=:\d\d):00$", "", fold(text))
    try:
        hours = round(read_hours(without_exponent(figure)), 2)
    except ValueError:
        return None
    return hours if hours <= _HOURS_A_WEEK else None


def _is_never(cell: Cell) -> bool:
    date = written_date(cell.text)
    return date is not None and date.year in _YEARS_FOR_NEVER


def _find(sheet: Sheet) -> Listing | None:
    return find_listing(sheet, STAFF, names_someone)


def _nurses_in(table: Listing, reading: Reading) -> Iterator[Row]:
    """Not the totals or the remarks at the foot, which would otherwise become nurses."""
    sheet, full_rows = table.sheet, False
    for found in table.rows(reading):
        row = {k: c._replace(text="") if fold(c.text) in _NOTHING else c for k, c in found.items()}
        number = row["name"].place.row or 0
        filled = [name for name, cell in row.items() if cell.text]
        after_a_gap = not any(sheet.rows[number - 1])
        is_last = not any(sheet.rows[number + 1] if number + 1 < len(sheet.rows) else ())
        remark = len(filled) == 1 and full_rows and after_a_gap and is_last
        if remark or filled in ([], ["hours"]):
            reading.passed_over.append(Place(sheet.name, number))
        else:
            full_rows = full_rows or len(filled) > 1
            yield row
