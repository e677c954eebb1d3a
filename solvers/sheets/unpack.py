"""A program that reads a workbook on standard input, and prints its visible sheets as JSON.

It is a process of its own because calamine sets aside memory for every cell up to the farthest,
and aborts if there is not enough. It imports nothing of Wardrota, so that it starts at once.
"""

import contextlib
import datetime as dt
import io
import json
import re
import sys
import zipfile
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from python_calamine import (
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

MEMORY_BYTES = 600 * 2**20

Range = tuple[tuple[int, int], tuple[int, int]]  # the row and column of its first and last cells

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"

# A number of hours in a cell that is formatted as a time comes back as a moment soon after this.
_EPOCH = dt.datetime(1899, 12, 31)


# calamine gives an error as an empty cell, so these turn each into something that it does give:
# in XLSX and ODS the text that the cell shows, and in XLS, which keeps no text, a truth value.
_ERROR_AS_TEXT = {
    b' t="e"': b' t="str"',
    b' office:string-value=""': b"",
    b'"float" office:value="0" calcext:value-type="error"': b'"string"',
}
_XLS_ERRORS = [
    (re.compile(rb"(\x05\x02\x08\x00.{6})[\x00-\x2b]\x01", re.DOTALL), b"\\1\x01\x00"),  # BOOLERR
    (
        re.compile(rb"(\x06\x00.{8})\x02.[\x00-\x2b]...\xff\xff", re.DOTALL),  # FORMULA
        b"\\1\x01\x00\x01\x00\x00\x00\xff\xff",
    ),
]


def as_text(value: object) -> str:
    match value:
        case str():
            return value
        case float():
            return f"{value:.15g}"
        case dt.datetime() if value - _EPOCH < dt.timedelta(8):
            return as_text(value - _EPOCH)
        case dt.datetime() if value.time() != dt.time():
            return value.isoformat(" ", "minutes")
        case dt.date():
            return value.isoformat()[:10]
        case dt.time():
            return f"{value:%H:%M}"
        case dt.timedelta():
            return "{}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    return str(value)


def merged_areas(ranges: Iterable[Range], rows: list[list[str]]) -> list[tuple[int, int, int, int]]:
    """Top, left, bottom and right of each that holds something."""
    last_row, last_column = len(rows) - 1, max(map(len, rows), default=0) - 1
    return [
        (top, left, min(bottom, last_row), min(right, last_column))
        for (top, left), (bottom, right) in ranges
        if top <= min(bottom, last_row) and left <= min(right, last_column) and rows[top][left]
    ]


def ods_ranges(data: bytes) -> dict[str, list[Range]]:
    """The merged cells of each sheet of an ODS file, which calamine does not give."""
    if not data.startswith(b"PK"):
        return {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        content = archive.read("content.xml") if "content.xml" in archive.namelist() else b""
    if b"-spanned" not in content:
        return {}
    from defusedxml.ElementTree import fromstring

    tables = fromstring(content).iterfind(f"*/*/{_TABLE}table")
    return {table.get(f"{_TABLE}name"): list(_spans(table)) for table in tables}


def _spans(table: Any) -> Iterator[Range]:
    def count(element: Any, what: str) -> int:
        return int(element.get(f"{_TABLE}number-{what}", 1))

    top = 0
    for row in table.iter(f"{_TABLE}table-row"):
        left = 0
        for cell in row:
            down, across = count(cell, "rows-spanned"), count(cell, "columns-spanned")
            if down > 1 or across > 1:
                yield (top, left), (top + down - 1, left + across - 1)
            left += count(cell, "columns-repeated")
        top += count(row, "rows-repeated")


def with_errors_as_text(data: bytes) -> bytes:
    """Of XLSX and ODS. A file without errors is given back as it is."""
    if not data.startswith(b"PK"):
        return data
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    changed = {}
    for name, content in parts.items():
        if name == "content.xml" or "worksheets/" in name:
            for error, text in _ERROR_AS_TEXT.items():
                if error in content:
                    content = changed[name] = content.replace(error, text)
    if not changed:
        return data
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in (parts | changed).items():
            archive.writestr(name, content)
    return file.getvalue()


def mark_xls_errors(data: bytes, sheets: dict[str, list[list[str]]]) -> None:
    """An error is a cell that was read as empty, and is true in a copy whose errors are made so."""
    if data.startswith(b"PK"):
        return
    copy = data
    for error, truth in _XLS_ERRORS:
        copy = error.sub(truth, copy)
    if copy == data:
        return
    book = CalamineWorkbook.from_filelike(io.BytesIO(copy))
    for name, rows in sheets.items():
        for texts, values in zip(rows, book.get_sheet_by_name(name).to_python(False), strict=False):
            for column, (text, value) in enumerate(zip(texts, values, strict=False)):
                if value is True and not text:
                    texts[column] = "#ERROR!"


def unpack(data: bytes, most: dict[str, int]) -> dict[str, object]:
    """The sheets, or else which of the limits in `most` was passed, and where."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(with_errors_as_text(data)))
    if len(book.sheet_names) > most["sheets"]:
        return {"refused": "sheets"}
    sheets, cells = [], 0
    for index, about in enumerate(book.sheets_metadata):
        if about.typ != SheetTypeEnum.WorkSheet or about.visible != SheetVisibleEnum.Visible:
            continue
        sheet = book.get_sheet_by_index(index)
        row, column = sheet.end or (0, 0)
        cells += (row + 1) * (column + 1)
        for limit, size in [("rows", row + 1), ("columns", column + 1), ("cells", cells)]:
            if size > most[limit]:
                return {"refused": limit, "place": [about.name, row, column]}
        sheets.append(sheet)
    texts = [[list(map(as_text, row)) for row in s.to_python(False)] for s in sheets]
    if sum(len(text) for rows in texts for row in rows for text in row) > most["unpacked"]:
        return {"refused": "unpacked"}
    mark_xls_errors(data, {sheet.name: rows for sheet, rows in zip(sheets, texts, strict=True)})
    in_ods = ods_ranges(data)
    ranges = (sheet.merged_cell_ranges or in_ods.get(sheet.name, ()) for sheet in sheets)
    areas = list(map(merged_areas, ranges, texts))
    sizes = ((bottom - top + 1) * (right - left + 1) for top, left, bottom, right in chain(*areas))
    if sum(sizes) > cells:  # they overlap, which no spreadsheet allows
        return {"refused": "damaged"}
    return {"sheets": list(zip([sheet.name for sheet in sheets], texts, areas, strict=True))}


def main() -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system has these limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    try:
        result = unpack(sys.stdin.buffer.read(), json.loads(sys.argv[1]))
    except PasswordError:
        result = {"refused": "password"}
    sys.stdout.write(json.dumps(result))


if __name__ == "__main__":
    main()
