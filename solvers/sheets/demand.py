"""Reads demand: shifts by weekdays or dates, days by shifts, or a list with a row for each need."""

import datetime as dt
import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from solvers import limits
from solvers.document.fields import WEEKDAYS
from solvers.errors import InputError
from solvers.sheets.cells import Cell, Place, Sheet, fold, quoted, without_exponent
from solvers.sheets.dates import read_dates
from solvers.sheets.grids import Block, find_blocks
from solvers.sheets.headings import DEMAND, columns_in, is_edge, plain
from solvers.sheets.lists import Listing, Row, choose_tables, find_listing
from solvers.sheets.reading import Reading
from solvers.sheets.written import weekdays_like

LEVELS = ("minimum", "preferred", "maximum")

When = str | dt.date  # a weekday, or a date

_WHOLE = re.compile(r"(\d{1,4})([.,]0{1,2})?", re.ASCII)
_GROUPS = {
    **dict.fromkeys(["", "all", "daily", "every day"], WEEKDAYS),
    **dict.fromkeys(["weekday", "weekdays"], WEEKDAYS[:5]),
    **dict.fromkeys(["weekend", "weekends"], WEEKDAYS[5:]),
}


class Need(NamedTuple):
    """One number. `cells` has the shift, grade, exact_grade and skill that it is for."""

    cells: Row
    when: When
    level: str
    nurses: int
    place: Place


def read_demand(
    sheets: Sequence[Sheet], is_shift: Callable[[str], bool], reading: Reading
) -> list[Need]:
    def find(sheet: Sheet) -> Listing | list[Block] | None:
        listing = find_listing(sheet, DEMAND, lambda c: bool(c.keys() & {"shift", "day", "date"}))
        if listing and _widen(listing, is_shift):
            return listing
        return [block for block in find_blocks(sheet) if "shift" in block.labelled(DEMAND)] or None

    wanted = "demand needs a column headed Shift, and then Minimum, the weekdays, or dates"
    needs: list[Need] = []
    for table in choose_tables(sheets, find, wanted, reading):
        if isinstance(table, Listing):
            if len(table.sheet.rows) - table.header - 1 > limits.DEMAND_LINES:
                raise _too_many()
            found = _from_list(table, reading)
        else:
            found = (need for block in table for need in _from_grid(block, reading))
        for need in found:
            needs.append(need)
            if len(needs) > limits.DEMAND_LINES * len(LEVELS):
                raise _too_many()
    return needs


def weekdays_in(text: str) -> Sequence[str]:
    """Such as "Mon", "Mon-Fri", "Sat, Sun" or "weekends". Empty if it is none of these."""
    if (text := fold(text)) in _GROUPS:
        return _GROUPS[text]
    days: list[str] = []
    for item in re.split(r"[,;/&+]| and ", text[:200]):
        ends = [weekdays_like(end) for end in re.split("-| to ", item)]
        if len(ends) > 2 or any(len(end) != 1 for end in ends):
            return ()
        first, last = min(ends[0]), min(ends[-1])
        days += [WEEKDAYS[(first + n) % 7] for n in range((last - first) % 7 + 1)]
    return days


def _too_many() -> InputError:
    return InputError("", f"the limit is {limits.DEMAND_LINES:,} lines of demand")


def _widen(table: Listing, is_shift: Callable[[str], bool]) -> bool:
    """Add the columns that weekdays or shifts head, and say whether any column holds numbers."""
    header = table.sheet.rows[table.header]
    if "shift" not in table.columns:  # "Day" above a number of nurses is a shift
        headings = [
            "" if is_shift(text) and _has_a_number(table, column) else text
            for column, text in enumerate(header)
        ]
        table.columns = columns_in(headings, DEMAND)
    others = {c: text for c, text in enumerate(header) if text and c not in table.columns.values()}
    if "shift" in table.columns:
        if "".join(others.values()).casefold().startswith("mtwtfss"):
            for column, day in zip(others, WEEKDAYS, strict=False):
                header[column] = others[column] = day
        across = [column for column, text in others.items() if weekdays_in(text)]
        if across and "day" in table.columns and weekdays_in(header[table.columns["day"]]):
            across.append(table.columns.pop("day"))  # "Weekdays" beside "Weekend" heads numbers
    elif any(map(is_shift, others.values())):
        across = [
            column
            for column, text in others.items()
            if not is_edge(text) and (is_shift(text) or _has_a_number(table, column))
        ]
    else:
        return False
    table.columns |= {str(column): column for column in across}
    table.across = min(across, default=None)
    return bool(across or table.columns.keys() & set(LEVELS))


def _has_a_number(table: Listing, column: int) -> bool:
    return any(map(_WHOLE.fullmatch, table.texts(column)))


def _from_list(table: Listing, reading: Reading) -> Iterator[Need]:
    across = {name: column for name, column in table.columns.items() if name.isdecimal()}
    rows = []
    for row in table.rows(reading):
        if any(row[name].text for name in (*LEVELS, *across)):
            rows.append(row)
        else:
            reading.passed_over.append(row["shift"].place._replace(column=None))
    whens = [row["date"] if row["date"].text else row["day"] for row in rows]
    dates = read_dates([cell for cell in whens if not weekdays_in(cell.text)], reading)
    for row, when in zip(rows, whens, strict=True):
        days: Sequence[When] = [dates[when]] if when in dates else weekdays_in(when.text)
        for level in LEVELS:
            yield from _needs(row, days, level, row[level], reading)
        level = _level(row, reading)
        for name, column in across.items():
            heading = table.sheet.cell(table.header, column)
            if "shift" in table.columns:
                yield from _needs(row, weekdays_in(heading.text), level, row[name], reading)
            else:
                yield from _needs({**row, "shift": heading}, days, level, row[name], reading)


def _from_grid(block: Block, reading: Reading) -> Iterator[Need]:
    sheet, dates, columns = block.sheet, block.dates(reading), block.labelled(DEMAND)
    for number in block.body:
        row = {name: block.cell(number, columns.get(name)) for name in DEMAND}
        if is_edge(row["shift"].text):
            reading.passed_over.append(Place(sheet.name, number))
            continue
        cells = {date: block.cell(number, column) for column, date in dates.items()}
        if reading.are_sound([*row.values(), *cells.values()]):
            level = _level(row, reading)
            for date, cell in cells.items():
                yield from _needs(row, [date], level, cell, reading)


def _level(row: Row, reading: Reading) -> str:
    word = plain(row["level"].text) or "minimum"
    if level := next((level for level in LEVELS if word in DEMAND[level]), ""):
        return level
    reading.fault(row["level"].place, f"{quoted(word)} is not minimum, preferred or maximum")
    return "minimum"


def _needs(
    row: Row, days: Sequence[When], level: str, cell: Cell, reading: Reading
) -> Iterator[Need]:
    text = without_exponent(fold(cell.text))
    if not text or (text == "-" and level != "minimum"):
        return
    whole = _WHOLE.fullmatch("0" if text == "-" else text)
    if not whole or int(whole[1]) > limits.NURSES:
        reading.fault(cell.place, f"{quoted(cell.text)} is not a number of nurses")
    else:
        yield from (Need(row, day, level, int(whole[1]), cell.place) for day in days)
