"""Finds a table with a row of headings and one entry in each row, and picks among sheets."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from solvers.errors import InputError
from solvers.sheets.cells import Cell, Place, Sheet, is_error, quoted
from solvers.sheets.headings import (
    HEADER_ROWS,
    Headings,
    columns_in,
    is_edge,
    opens_a_legend,
    plain,
)
from solvers.sheets.reading import Reading, Unanswered

T = TypeVar("T")
Row = Mapping[str, Cell]

ALL_SHEETS = "(all)"


@dataclass
class Listing:
    sheet: Sheet
    header: int
    columns: dict[str, int]
    headings: Headings
    across: int | None = None  # from this column on, one merged cell may stand for several

    def rows(self, reading: Reading) -> Iterator[Row]:
        """Each row has a cell for every known column, which is empty if the sheet lacks it."""
        sheet, header = self.sheet, self.sheet.rows[self.header]
        self._check_header(reading)
        cell = self._cell if sheet.merged else sheet.cell
        width, in_legend = max(self.columns.values()) + 1, False
        for number in range(self.header + 1, len(sheet.rows)):
            texts = sheet.rows[number]
            if not any(texts) or texts == header:
                continue
            row = dict.fromkeys(self.headings, sheet.cell(number, None))
            row |= {name: cell(number, column) for name, column in self.columns.items()}
            in_legend = in_legend or opens_a_legend(texts, width)
            is_person = sheet.text(
                number, self.columns.get("first_name")
            )  # whose surname may be Key
            is_total = is_edge(next(filter(None, texts))) and not is_person
            own = (sheet.text(number, column) for column in self.columns.values())
            says = any(re.search(r"\w", text) and not is_error(text) for text in own)
            if in_legend or is_total or not says:
                reading.passed_over.append(Place(sheet.name, number))
            elif not reading.are_sound(row.values()):
                continue
            elif not any(texts[len(header) :]):
                yield row
            elif len(header) == 1:  # one column of "Surname, First", not in quotation marks
                whole = ", ".join(filter(None, texts))
                yield row | {name: row[name]._replace(text=whole) for name in self.columns}
            else:
                cause = "it has more cells than headings; put quotation marks around text like 37,5"
                reading.fault(Place(sheet.name, number, len(header)), cause)

    def texts(self, column: int | None) -> Iterator[str]:
        """Those under a heading that are not empty."""
        rows = range(self.header + 1, len(self.sheet.rows))
        return filter(None, (self.sheet.text(row, column) for row in rows))

    def _cell(self, row: int, column: int | None) -> Cell:
        is_across = column is not None and self.across is not None and column >= self.across
        return self.sheet.spread(row, column, self.header + 1, self.across if is_across else None)

    def _check_header(self, reading: Reading) -> None:
        header = self.sheet.rows[self.header]
        used = {plain(header[column]) for column in self.columns.values()}
        for column, text in enumerate(header):
            if text and column not in self.columns.values():
                if plain(text) in used:
                    place = Place(self.sheet.name, self.header, column)
                    reading.fault(place, f"another column is headed {quoted(text)} too")
                reading.passed_over.append(Place(self.sheet.name, None, column))


def find_listing(
    sheet: Sheet, headings: Headings, is_enough: Callable[[dict[str, int]], bool]
) -> Listing | None:
    """The header is the row with the most known headings, so a title is not taken for it."""
    rows = enumerate(sheet.rows[:HEADER_ROWS])
    found = [Listing(sheet, number, columns_in(row, headings), headings) for number, row in rows]
    fitting = [listing for listing in found if is_enough(listing.columns)]
    return max(fitting, key=lambda listing: (len(listing.columns), _width(listing)), default=None)


def _width(listing: Listing) -> tuple[int, int]:
    """Of two rows with as many headings, the fuller wins, and then the one with a row below it."""
    below = listing.sheet.text(listing.header + 1, min(listing.columns.values()))
    return sum(map(bool, listing.sheet.rows[listing.header])), bool(below)


def choose_tables(
    sheets: Sequence[Sheet], find: Callable[[Sheet], T | None], wanted: str, reading: Reading
) -> list[T]:
    """The table of the one sheet that has one. If several have, which to read is a question."""
    tables = {sheet.name: table for sheet in sheets if (table := find(sheet)) is not None}
    if not tables:
        raise InputError("", f"no header was found in the first {HEADER_ROWS} rows: {wanted}")
    if len(tables) > 1:
        choices = {name: name for name in tables} | {ALL_SHEETS: "All of them"}
        answer = reading.ask("sheet", "Which sheet should be read?", Place(), choices)
        if answer is None:
            raise Unanswered
        tables = tables if answer == ALL_SHEETS else {answer: tables[answer]}
    reading.passed_over += [Place(s.name) for s in sheets if s.rows and s.name not in tables]
    return list(tables.values())
