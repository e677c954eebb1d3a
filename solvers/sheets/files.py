"""From a file's bytes to its sheets. The kind of file is told from its content."""

import csv
import io
import re
from collections.abc import Collection, Iterator
from functools import cache
from itertools import islice

from solvers import limits
from solvers.errors import InputError
from solvers.formats.text import decode, require_size, wide_encoding
from solvers.sheets.cells import Place, Sheet, tidy
from solvers.sheets.code_pages import code_page
from solvers.sheets.csv_files import unguard
from solvers.sheets.headings import HEADER_ROWS, is_heading
from solvers.sheets.reading import Reading, Unreadable
from solvers.sheets.workbooks import OLE, ZIP, read_workbook, refusal
from solvers.sheets.written import written_date

_SEPARATORS = "\t;,|"  # the first wins a tie, as names and numbers often hold commas
_END = "\x00"


def read_sheets(data: bytes, reading: Reading, known: Collection[str] = ()) -> list[Sheet]:
    """`known` names help to tell a code page. Raises InputError if the file cannot be read."""
    require_size(data)
    if data.startswith((ZIP, OLE)):
        sheets, clean = read_workbook(data), cache(tidy)
    else:
        sheets = [Sheet("", _split(_text(data, reading, known)))]
        clean = cache(lambda text: tidy(unguard(text)))
    return [
        Sheet(tidy(name), [list(map(clean, row)) for row in rows], merged)
        for name, rows, merged in sheets
    ]


def _text(data: bytes, reading: Reading, known: Collection[str]) -> str:
    if not wide_encoding(data) and not data.startswith((b"%PDF", b"\x1f\x8b")):
        if _END.encode() in data.rstrip(_END.encode()):
            raise InputError("", "this is not a spreadsheet; save it as XLSX, ODS or CSV")
        try:
            data.decode()
        except UnicodeDecodeError:
            _split(data.decode("latin-1").replace("\r\n", "\n").replace("\r", "\n"))  # limits first
            data = data.decode(code_page(data, known, reading), "replace").encode()
    text = decode(data)
    if re.match(r"\s{0,99}(<[?!a-zA-Z]|\{)", text):
        cause = "this is a web page, XML or JSON; open it in a spreadsheet and save it as XLSX"
        raise InputError("", cause)
    return text


def _split(text: str) -> list[list[str]]:
    text = text.replace(_END, "").rstrip(f"{_SEPARATORS} \n")
    if text.count("\n") >= limits.SHEET_ROWS:
        raise refusal("rows")
    if stated := re.match(rf'"?sep=([{_SEPARATORS}])"?\n', text, re.IGNORECASE):
        separator, text = stated[1], text[stated.end() :]  # Excel does not count it as a row
    else:
        separator = max(_SEPARATORS, key=lambda mark: _fit(text[:50_000], mark))
    if text.count(separator) + text.count("\n") >= limits.SHEET_CELLS:
        raise refusal("cells")
    rows: list[list[str]] = []
    try:
        for row in _rows(f"{text}\n{_END}", separator):
            if any(row[limits.SHEET_COLUMNS :]):
                raise refusal("columns", Place("", len(rows)))
            rows.append(row)
    except csv.Error:
        cause = "a cell is far too long, or a quotation mark is not closed"
        raise Unreadable(Place("", len(rows)), cause) from None
    if (last := rows.pop()) != [_END]:
        place = Place("", len(rows), len(last) - 1)
        raise Unreadable(place, "a quotation mark is not closed")
    return rows


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)


def _fit(text: str, separator: str) -> tuple[int, int]:
    """The right separator lays bare a row of headings or dates, and parts the most rows."""
    rows = [row[:40] for row in islice(_rows(text, separator), HEADER_ROWS) if len(row) > 1]
    telling = (sum(bool(is_heading(c) or written_date(c)) for c in row) for row in rows)
    return max(telling, default=0), len(rows)
