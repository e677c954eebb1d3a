"""Spreadsheets for tests, written as people's programs write them."""

import datetime as dt
import io
import zipfile
from html import escape

from xlsxwriter import Workbook

_ODS = "application/vnd.oasis.opendocument.spreadsheet"
_OPEN = "urn:oasis:names:tc:opendocument:xmlns"


class Error(str):
    """What a formula that has failed shows, such as #N/A."""


def table(text):
    """Rows of cells, from lines with bars between the cells."""
    return [[cell.strip() for cell in line.split("|")] for line in text.strip("\n").split("\n")]


def csv_file(text, separator=",", encoding="utf-8"):
    def field(cell):
        return f'"{cell}"' if separator in cell else cell

    return "\r\n".join(separator.join(map(field, row)) for row in table(text)).encode(encoding)


def xlsx_file(merged=(), **sheets):
    """Each sheet is rows of values, or a dict of values by (row, column)."""
    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        formats = {
            dt.date: book.add_format({"num_format": "dd/mm/yyyy"}),
            dt.datetime: book.add_format({"num_format": "dd/mm/yyyy hh:mm"}),
            dt.timedelta: book.add_format({"num_format": "[h]:mm"}),
        }
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for area in merged:
                sheet.merge_range(area, "")
            if not isinstance(rows, dict):
                rows = {(r, c): value for r, row in enumerate(rows) for c, value in enumerate(row)}
            for place, value in rows.items():
                if isinstance(value, Error):
                    sheet.write_formula(*place, "=NA()", None, str(value))
                else:
                    sheet.write(*place, value, formats.get(type(value)))
    return file.getvalue()


def ods_file(rows, after=""):
    """`after` is XML to put below the rows."""

    def cell(value):
        if isinstance(value, dt.date):
            return f'<table:table-cell office:value-type="date" office:date-value="{value}"/>'
        if not value:
            return "<table:table-cell/>"
        text = f"<text:p>{escape(value)}</text:p>"
        failed = ' table:formula="of:=NA()" office:string-value=""' * isinstance(value, Error)
        return f'<table:table-cell office:value-type="string"{failed}>{text}</table:table-cell>'

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    spaces = " ".join(f'xmlns:{name}="{_OPEN}:{name}:1.0"' for name in ("office", "table", "text"))
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Sheet1">{body}{after}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    manifest = f'<manifest:manifest xmlns:manifest="{_OPEN}:manifest:1.0"/>'
    return zipped({"mimetype": _ODS, "META-INF/manifest.xml": manifest, "content.xml": content})


def far_off_ods(rows, columns):
    """A cell at A1, and one that many rows down and columns across."""
    return ods_file(
        [["Name"]],
        f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell/>'
        "</table:table-row><table:table-row>"
        f'<table:table-cell table:number-columns-repeated="{columns}"/>'
        '<table:table-cell office:value-type="float" office:value="1"/></table:table-row>',
    )


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()
