"""Finds a table with dates across its top, under whatever titles and months stand above them."""

import datetime as dt
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from solvers import limits
from solvers.sheets.cells import Cell, Place, Sheet, is_error, quoted
from solvers.sheets.dates import read_dates
from solvers.sheets.day_numbers import date_the_days, day_numbers
from solvers.sheets.headings import HEADER_ROWS, Headings, columns_in, is_edge, is_heading
from solvers.sheets.reading import Reading, Unanswered
from solvers.sheets.titles import month_labels
from solvers.sheets.written import date_parts, spell, weekdays_like, written_date

_FEWEST_NUMBERS = 3
_A_WEEK = 7
_ROWS_ABOVE_A_BLOCK = 3


@dataclass
class Block:
    """A row of dates, and the rows under it. A sheet may have a block for each week or month."""

    sheet: Sheet
    top: int  # the first row that may hold its title
    header: int
    columns: list[int]
    end: int

    @property
    def body(self) -> range:
        below = self.header + 1
        return range(below + bool(self._weekdays_in(below)), self.end)

    def cell(self, row: int, column: int | None) -> Cell:
        """One of the body. A heading that is merged across the table is no entry for its days."""
        if not self.sheet.merged:
            return self.sheet.cell(row, column)
        is_a_day = column is not None and column >= self.columns[0]
        return self.sheet.spread(
            row, column, self.header + 1, self.columns[0] if is_a_day else None
        )

    def labelled(self, headings: Headings) -> dict[str, int]:
        """The known columns, whose headings may be in any row of the header."""
        found: dict[str, int] = {}
        for row in range(max(self.top, self.header - 2), self.body.start):
            texts = self.sheet.rows[row]
            if row >= self.header or any(texts[self.columns[0] :]):  # so not a title
                found |= columns_in(texts[: self.columns[0]], headings)
        return found

    def dates(self, reading: Reading) -> dict[int, dt.date]:
        """The date of each column."""
        sheet, header = self.sheet, self.sheet.rows[self.header]
        place = Place(sheet.name, self.header, self.columns[0])
        if len(self.columns) > limits.DAYS:
            reading.fault(place, f"the limit is {limits.DAYS} days")
            raise Unanswered
        above = [*sheet.rows[self.top : self.header], header[: self.columns[0]]]
        weekdays = self._weekdays_in(self.header - 1) or self._weekdays_in(self.header + 1)
        if date_parts(header[self.columns[0]]):
            cells = [sheet.cell(self.header, column) for column in self.columns]
            found = read_dates(cells, reading, above=above, in_a_row=True)
            dates = {
                c: found[cell] for c, cell in zip(self.columns, cells, strict=True) if cell in found
            }
        else:
            within = {
                c: weekdays_like(re.sub(r"\d+(st|nd|rd|th)?", "", header[c])) for c in self.columns
            }
            weekdays = weekdays or {column: days for column, days in within.items() if days}
            dates = date_the_days(day_numbers(header), above, weekdays, place, reading)
        self._check(dates, weekdays, reading)
        return dates

    def _check(
        self, dates: dict[int, dt.date], weekdays: dict[int, set[int]], reading: Reading
    ) -> None:
        seen = set()
        for column, text in enumerate(self.sheet.rows[self.header]):
            place = Place(self.sheet.name, self.header, column)
            if date := dates.get(column):
                if date in seen:
                    reading.fault(place, f"{spell(date)} heads an earlier column too")
                elif date.weekday() not in weekdays.get(column, range(_A_WEEK)):
                    reading.fault(place, f"{spell(date)} is a {date:%A}, but is not headed so")
                seen.add(date)
            elif is_error(text) and any(self.sheet.text(row, column) for row in self.body):
                reading.are_sound([Cell(text, place)])
            elif column in self.columns or (column < self.columns[0] and not text.isdecimal()):
                continue
            elif text[:1].isdigit():
                reading.fault(place, f"{quoted(text)} is not a date that fits the others")
            elif any(self.sheet.text(row, column) for row in self.body):
                reading.passed_over.append(place._replace(row=None))

    def _weekdays_in(self, row: int) -> dict[int, set[int]]:
        """Empty unless the row names weekdays in turn, which a row of shift codes does not."""
        named = {column: weekdays_like(self.sheet.text(row, column)) for column in self.columns}
        label = self.sheet.rows[row][: self.columns[0]] if all(named.values()) else None
        if label is None:
            return {}
        if row > self.header and not all(is_heading(text) for text in label if text):
            return {}
        return named


def find_blocks(sheet: Sheet) -> list[Block]:
    """The first header is the row with the most dates near the top. Later ones start new blocks."""
    found = [_date_columns(row) for row in sheet.rows[:HEADER_ROWS]]
    most = max(map(len, found), default=0)
    fewest = min(most, _A_WEEK)
    first = next(
        (row for row, columns in enumerate(found) if columns and len(columns) >= fewest), None
    )
    if first is None or (most == 1 and not any(map(is_heading, sheet.rows[first]))):
        return []
    blocks = [Block(sheet, 0, first, found[first], len(sheet.rows))]
    for row in range(first + 1, len(sheet.rows)):
        last = blocks[-1]
        if not _may_head(sheet.rows[row][: last.columns[0]]):
            continue
        columns = _date_columns(sheet.rows[row])
        written = columns and written_date(sheet.rows[row][columns[0]])
        if len(columns) < (min(fewest, 2) if written else _A_WEEK):
            continue
        if row == last.header + 1:  # day numbers under the dates that they repeat
            if len(columns) > len(last.columns):
                last.header, last.columns = row, columns
            continue
        top = row
        while top > max(last.header + 1, row - _ROWS_ABOVE_A_BLOCK) and _may_head(
            sheet.rows[top - 1][: last.columns[0]]
        ):
            top -= 1
        last.end = top
        blocks.append(Block(sheet, top, row, columns, len(sheet.rows)))
    return blocks


def _date_columns(row: Sequence[str]) -> list[int]:
    written = [column for column, text in enumerate(row) if text and written_date(text)]
    written = written or _serials(row)
    numbered = list(day_numbers(row))
    columns = numbered if len(numbered) >= max(_FEWEST_NUMBERS, len(written) + 1) else written
    if len(columns) > 1 and columns[0] == 0:  # the corner, which may hold the month as a date
        return columns[1:] if columns is written else []
    return columns if columns != [0] else []


def _serials(row: Sequence[str]) -> list[int]:
    """Date cells that have lost their format are numbers that count up by one."""
    found = {c: int(text) for c, text in enumerate(row) if text.isdecimal() and date_parts(text)}
    steps = {after - before for before, after in pairwise(found.values())}
    return list(found) if steps == {1} else []


def _may_head(labels: Sequence[str]) -> bool:
    """Whether the cells to the left of the dates could be those of a header, not a nurse's."""
    return all(
        is_heading(text) or (not is_edge(text) and _is_a_month(text)) for text in labels if text
    )


def _is_a_month(text: str) -> bool:
    """April and May are nurses too, so a month needs its year here."""
    return bool(re.match(r"(?i)week\b|w/c", text)) or any(m.year for m in month_labels([[text]]))
