"""A program that reads a workbook on standard input, and prints its visible sheets as JSON.

It is a process of its own because calamine sets aside memory for every cell up to the farthest,
and aborts if there is not enough. It imports nothing of Wardrota, so that it starts at once.
"""

import contextlib
import datetime as dt
import io
import json
import sys

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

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
        case dt.date():
            return value.isoformat()[:10]
        case dt.time():
            return f"{value:%H:%M}"
        case dt.timedelta():
            return "{}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    return str(value)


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
    return {"sheets": [[sheet.name, rows] for sheet, rows in zip(sheets, texts, strict=True)]}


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
