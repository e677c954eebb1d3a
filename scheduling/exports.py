"""A published roster as a file: a row for each nurse, by staff number, and a column for each date.

No file gives a reason for leave, for files travel.
"""

import colorsys
import io
from typing import Any

from django.utils.formats import date_format
from django.utils.text import slugify
from django.utils.translation import gettext as _
from xlsxwriter import Workbook

from scheduling.bank import bookings
from scheduling.grid import Grid
from scheduling.grid.table import Day, shift_title
from scheduling.models import Roster
from solvers import check, lower
from solvers.figures import figures
from solvers.sheets.csv_files import write_csv
from wards.colours import HUES, NIGHT_HUES
from wards.notation import Notation

_HEADER_ROW = 3  # below the title, the version and the weekdays
_FIRST_DAY_COLUMN = 2
_DAYS_A_PAGE = 31
_A4 = 9
_SHADES = {"holiday": "#F3EBFA", "weekend": "#EDF1F5"}


def file_name(roster: Roster, extension: str) -> str:
    ward = slugify(roster.document.name)[:60] or "roster"
    return f"{ward}-{roster.period.start.isoformat()}-v{roster.version}.{extension}"


def roster_csv(roster: Roster) -> bytes:
    """Shift codes alone. A day without a shift is empty."""
    document = roster.document
    codes = Notation(document.shift_types).codes
    header = [_("Staff number"), _("Name"), *(date.isoformat() for date in document.dates)]
    rows = (
        [nurse.id, nurse.label, *(codes[key] if key else "" for key in roster.cells[nurse.id])]
        for nurse in document.nurses
    )
    return write_csv([header, *rows])


def roster_xlsx(roster: Roster) -> bytes:
    """Coloured like the grid and set up to print, with leave, hours and a key."""
    file = io.BytesIO()
    # Only `write_string` is given a user's text, so none of it is taken for a formula or a link.
    with Workbook(file, {"in_memory": True}) as book:
        sheet = _RosterSheet(book, roster)
        sheet.write_heading()
        sheet.write_nurses()
        sheet.set_up_pages()
        sheet.write_key()
    return file.getvalue()


FORMATS = {
    "csv": (roster_csv, "text/csv; charset=utf-8"),
    "xlsx": (roster_xlsx, "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
}


class _RosterSheet:
    def __init__(self, book: Workbook, roster: Roster) -> None:
        self.book, self.roster, self.document = book, roster, roster.document
        self.grid = Grid(self.document, roster.cells, private=True)
        self.sheet = book.add_worksheet(_("Roster"))
        self.hours_column = _FIRST_DAY_COLUMN + self.document.days
        self._formats: dict[str, Any] = {}

    def style(self, **properties: Any) -> Any:
        """A workbook holds a limited number of formats, so cells that look alike share one."""
        if (key := repr(properties)) not in self._formats:
            ruled = {"border": 1, "border_color": "#C5CFD8", "align": "center"}
            self._formats[key] = self.book.add_format(ruled | properties)
        return self._formats[key]

    def write_heading(self) -> None:
        sheet, plain = self.sheet, {"border": 0, "align": "left"}
        sheet.write_string(0, 0, self.document.name, self.style(bold=True, font_size=14, **plain))
        sheet.write_string(1, 0, str(self.roster), self.style(**plain))
        for column, text in enumerate([_("Staff number"), _("Name")]):
            sheet.write_string(_HEADER_ROW, column, text, self.style(bold=True, align="left"))
        for column, day in enumerate(self.grid.days, _FIRST_DAY_COLUMN):
            weekday = date_format(day.date, "D")
            sheet.write_string(_HEADER_ROW - 1, column, weekday, self.style(**_shade(day)))
            dated = self.style(bold=True, num_format="d mmm", **_shade(day))
            sheet.write_datetime(_HEADER_ROW, column, day.date, dated)
        sheet.write_string(_HEADER_ROW, self.hours_column, _("Hours"), self.style(bold=True))

    def write_nurses(self) -> None:
        sheet, cells, problem = self.sheet, self.roster.cells, lower(self.document)
        totals = figures(problem, cells, check(problem, cells)).nurses
        as_text = self.style(align="left", num_format="@")
        for row, diary in enumerate(self.grid.diaries, _HEADER_ROW + 1):
            nurse = diary.nurse
            sheet.write_string(row, 0, nurse.id, as_text)
            sheet.write_string(row, 1, nurse.label, as_text)
            for column, day in enumerate(self.grid.days, _FIRST_DAY_COLUMN):
                if shift := cells[nurse.id][day.number]:
                    sheet.write_string(row, column, *self._chip(shift))
                elif away := diary.fixing.get(day.number):
                    word = _("Leave") if away.kind == "leave" else _("Duty")
                    sheet.write_string(row, column, word, self.style(italic=True, **_shade(day)))
                else:
                    sheet.write_blank(row, column, None, self.style(**_shade(day)))
            hours = round(totals[nurse.id].minutes / 60, 2)
            sheet.write_number(row, self.hours_column, hours, self.style(align="right"))

    def set_up_pages(self) -> None:
        sheet, document = self.sheet, self.document
        longest_name = max((len(nurse.label) for nurse in document.nurses), default=0)
        longest_code = max(map(len, self.grid.notation.codes.values()), default=0)
        sheet.set_column(0, 0, 13)
        sheet.set_column(1, 1, min(max(longest_name + 2, 12), 40))
        sheet.set_column(_FIRST_DAY_COLUMN, self.hours_column, min(max(longest_code + 2, 7), 20))
        sheet.freeze_panes(_HEADER_ROW + 1, _FIRST_DAY_COLUMN)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(_A4)
        sheet.set_margins(0.4, 0.4, 0.5, 0.5)
        sheet.fit_to_pages(-(-document.days // _DAYS_A_PAGE), 0)
        sheet.repeat_rows(0, _HEADER_ROW)
        sheet.repeat_columns(0, 1)

    def write_key(self) -> None:
        """On a sheet of its own, so that the roster's sheet holds nothing but nurses."""
        sheet, bold = self.book.add_worksheet(_("Key")), self.style(border=0, bold=True)
        sheet.set_column(0, 0, 12)
        sheet.set_column(1, 3, 30)
        for row, shift in enumerate(self.document.shift_types):
            sheet.write_string(row, 0, *self._chip(shift.id))
            sheet.write_string(row, 1, shift_title(shift))
        top = len(self.document.shift_types) + 1
        dated = self.style(border=0, num_format="yyyy-mm-dd")
        for row, (booking, name, _needs) in enumerate(
            bookings(self.roster.period, self.document), top + 1
        ):
            sheet.write_string(top, 0, _("Filled"), bold)
            sheet.write_datetime(row, 0, booking.date, dated)
            for column, text in enumerate([name, booking.get_supplier_display(), booking.name], 1):
                sheet.write_string(row, column, text)

    def _chip(self, shift: str) -> tuple[str, Any]:
        swatch = self.grid.swatches[shift]
        is_dark = swatch in NIGHT_HUES
        hue = (HUES | NIGHT_HUES)[swatch] / 360
        rgb = colorsys.hls_to_rgb(hue, *((0.33, 0.4) if is_dark else (0.85, 0.8)))
        fill = "#" + bytes(round(part * 255) for part in rgb).hex()
        ink = "white" if is_dark else "black"
        return self.grid.notation.codes[shift], self.style(bold=True, bg_color=fill, font_color=ink)


def _shade(day: Day) -> dict[str, str]:
    return next(({"bg_color": rgb} for name, rgb in _SHADES.items() if name in day.shading), {})
