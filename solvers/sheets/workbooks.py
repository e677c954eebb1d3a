"""XLSX, XLS and ODS files, and the limits that every sheet is held to."""

import io
import json
import os
import re
import subprocess
import sys
import zipfile
import zlib
from html import unescape
from itertools import product
from pathlib import Path

from solvers import limits
from solvers.sheets.cells import Address, Place, Sheet
from solvers.sheets.reading import Unreadable

ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

_MOST = {
    "sheets": limits.SHEETS,
    "rows": limits.SHEET_ROWS,
    "columns": limits.SHEET_COLUMNS,
    "cells": limits.SHEET_CELLS,
    "unpacked": limits.UNPACKED_BYTES,
}
_MOST_PARTS = 5_000
_SECONDS = 60
_STRAY = "if the sheet looks smaller, delete the rows and columns beyond its table"
_REFUSALS = {
    "sheets": f"the limit is {limits.SHEETS} sheets",
    "rows": f"the limit is {limits.SHEET_ROWS:,} rows; {_STRAY}",
    "columns": f"the limit is {limits.SHEET_COLUMNS} columns; {_STRAY}",
    "cells": f"the limit is {limits.SHEET_CELLS:,} cells, the empty ones included; {_STRAY}",
    "unpacked": f"unpacked, the workbook is over the limit of {limits.UNPACKED_BYTES // 2**20} MB",
    "parts": f"the limit is {_MOST_PARTS:,} files inside a workbook",
    "password": "the workbook has a password; save a copy without one",
    "damaged": "this is not a workbook that can be read; save it again as XLSX, ODS or CSV",
}
# In XLSX, a cell with a value, and with three letters or six digits in its address.
_FAR_CELL = re.compile(
    rb'<c r="(?=[A-Z]{3}|[A-Z]{1,2}\d{6})([A-Z]{1,3})(\d{1,7})"[^<>/]{0,99}><[vi]'
)
_REPEATED_ROW = re.compile(rb'number-rows-repeated="(\d{1,12})"')
_GAP_BEFORE_A_VALUE = re.compile(
    rb'number-columns-repeated="(\d{3,12})"[^<>]{0,200}/><table:table-cell [^<>]{0,200}value-type'
)


def refusal(reason: str, place: Place | None = None) -> Unreadable:
    return Unreadable(place or Place(), _REFUSALS[reason])


def read_workbook(data: bytes) -> list[Sheet]:
    if data.startswith(ZIP):
        _inspect(data)
    command = [sys.executable, "-P", str(Path(__file__).with_name("unpack.py")), json.dumps(_MOST)]
    quiet = os.environ | {"RUST_BACKTRACE": "0"}  # one takes longer than the refusal
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=_SECONDS, env=quiet)
    except subprocess.TimeoutExpired:
        raise refusal("damaged") from None
    if done.returncode:
        too_large = b"memory" in done.stderr.lower()
        raise refusal("cells" if too_large else "damaged")
    result = json.loads(done.stdout)
    if "refused" in result:
        raise refusal(result["refused"], Place(*result.get("place", ())))
    return [Sheet(name, rows, _corners(areas)) for name, rows, areas in result["sheets"]]


def _corners(areas: list[list[int]]) -> dict[Address, Address]:
    corners: dict[Address, Address] = {}
    for top, left, bottom, right in areas:
        cells = product(range(top, bottom + 1), range(left, right + 1))
        corners |= dict.fromkeys(cells, (top, left))
    return corners


def _inspect(data: bytes) -> None:
    """Refuse what is plainly too large, in far less time than reading its cells would take."""
    if data.count(b"PK\x01\x02") > _MOST_PARTS:
        raise refusal("parts")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = archive.infolist()
            if sum(part.file_size for part in parts) > limits.UNPACKED_BYTES:
                raise refusal("unpacked")
            for part in parts:
                if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise refusal("damaged")
                _inspect_part(archive, part)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OverflowError):
        raise refusal("damaged") from None


def _inspect_part(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> None:
    content = _content(archive, part)
    if part.filename == "content.xml":
        for table in content.split(b"<table:table ", limits.SHEETS)[1:]:
            _inspect_ods(table)
        return
    for found in _FAR_CELL.finditer(content):
        column = -1
        for letter in found[1]:
            column = (column + 1) * 26 + letter - ord("A")
        if column >= limits.SHEET_COLUMNS or int(found[2]) > limits.SHEET_ROWS:
            place = Place(_sheet_name(archive, part), int(found[2]) - 1, column)
            raise refusal("columns" if column >= limits.SHEET_COLUMNS else "rows", place)


def _inspect_ods(table: bytes) -> None:
    """ODS has no addresses, and says instead how many times an empty row or cell is repeated."""
    name = unescape(
        table[:500].partition(b'table:name="')[2].partition(b'"')[0].decode(errors="replace")
    )
    used = b"".join(table.rpartition(b"office:value-type")[:2])
    if any(int(gap[1]) >= limits.SHEET_COLUMNS for gap in _GAP_BEFORE_A_VALUE.finditer(used)):
        raise refusal("columns", Place(name))
    rows = used.count(b"</table:table-row>") + 1
    if rows + sum(int(times) - 1 for times in _REPEATED_ROW.findall(used)) > limits.SHEET_ROWS:
        raise refusal("rows", Place(name))


def _content(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> bytes:
    """No more than the part says that it holds. If it lies, its checksum fails."""
    with archive.open(part) as file:
        return file.read(part.file_size + 1)


def _sheet_name(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> str:
    """The name on the tab of an XLSX part, if the workbook gives it in the usual way."""

    def attribute(file: str, name: str, beside: str) -> str:
        text = _content(archive, archive.getinfo(file))[:100_000].decode(errors="replace")
        tag = next((tag for tag in text.split("<") if beside in tag), "")
        return tag.partition(f' {name}="')[2].partition('"')[0]

    try:
        link = attribute("xl/_rels/workbook.xml.rels", "Id", f'/{Path(part.filename).name}"')
        return unescape(attribute("xl/workbook.xml", "name", f':id="{link}"'))
    except KeyError:
        return ""
