"""A program that reads a workbook on standard input, and prints its visible sheets as JSON.

It is a process of its own because calamine sets aside memory for every cell up to the farthest,
and aborts if there is not enough. It imports nothing of Wardrota, so that it starts at once.
"""

import contextlib
import datetime as dt
import io
import json
import sys
from itertools import chain

from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

MEMORY_BYTES = 600 * 2**20

# A number of hours in a cell that is formatted as a time comes back as a moment soon after this.
_EPOCH = dt.datetime(1899, 12, 31)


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


def merged_areas(sheet: CalamineSheet, rows: list[list[str]]) -> list[tuple[int, int, int, int]]:
    """Top, left, bottom and right of each that holds something. calamine gives none for ODS."""
    last_row, last_column = len(rows) - 1, max(map(len, rows), default=0) - 1
    return [
        (top, left, min(bottom, last_row), min(right, last_column))
        for (top, left), (bottom, right) in sheet.merged_cell_ranges or ()
        if top <= min(bottom, last_row) and left <= min(right, last_column) and rows[top][left]
    ]


def unpack(data: bytes, most: dict[str, int]) -> dict[str, object]:
    """The sheets, or else which of the limits in `most` was passed, and where."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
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
    areas = list(map(merged_areas, sheets, texts))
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
