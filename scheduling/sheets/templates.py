"""Sheets to fill in. Each holds what the ward has now, and changes nothing if it is read back."""

import datetime as dt
import io
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from django.utils.text import slugify
from django.utils.translation import gettext as _
from xlsxwriter import Workbook

from scheduling.exports import FORMATS
from scheduling.models import Period, SheetKind
from scheduling.sheets.roster import known_days
from solvers import words
from solvers.document.fields import WEEKDAYS
from solvers.sheets.csv_files import write_csv
from solvers.sheets.demand import LEVELS
from wards.demand import Levels, Subject, Wording, weekly_rows
from wards.models import Ward
from wards.notation import Notation
from wards.nurses import contract_on

# Headings are not translated, because the reader knows them in English.
Table = list[Sequence[str | dt.date]]

CONTENT_TYPES = {extension: content_type for extension, (_write, content_type) in FORMATS.items()}

_DAYS = 28


def template(ward: Ward, kind: str, extension: str, period: Period | None) -> tuple[str, bytes]:
    """A file's name and its content. A grid has the dates of `period`, or else the likeliest."""
    table = _TABLES[kind](ward, period)
    name = f"{slugify(ward.name)[:60] or 'ward'}-{kind}.{extension}"
    if extension == "csv":
        return name, write_csv(map(str, row) for row in table)
    return name, _workbook(str(SheetKind(kind).label), table, list(_key(ward, kind)))


def next_period(ward: Ward) -> Period | None:
    """The first that is neither over nor published."""
    periods = ward.periods.filter(end__gte=ward.today(), rosters=None)
    return periods.order_by("start").first()


def _staff(ward: Ward, period: Period | None) -> Table:
    headings = ["Staff number", "Name", "Grade", "Contract", "Skills", "Secondary skills"]
    table: Table = [[*headings, "First day", "Last day"]]
    today = ward.today()
    for nurse in ward.nurses.in_full().exclude(last_day__lt=today):
        links = [str(row or "") for row in (nurse.grade, contract_on(nurse, today))]
        skills = ["; ".join(map(str, s.all())) for s in (nurse.skills, nurse.secondary_skills)]
        days = [nurse.first_day or "", nurse.last_day or ""]
        table.append([nurse.key, nurse.label, *links, *skills, *days])
    return table


def _demand(ward: Ward, period: Period | None) -> Table:
    notation = _notation(ward)
    weeks: dict[Subject, dict[str, Levels]] = {Subject((key,)): {} for key in notation.codes}
    for row in weekly_rows(ward):
        weeks[row.subject] = row.week | weeks.get(row.subject, {})
    table: Table = [["Shift", "Grade", "Exact grade", "Skill", "Level", *map(str.title, WEEKDAYS)]]
    for subject in sorted(weeks, key=Wording(ward).rank):
        shifts = "/".join(code for key, code in notation.codes.items() if key in subject.shifts)
        exact = "yes" if subject.exact_grade else ""
        who = [shifts, str(subject.grade or ""), exact, str(subject.skill or "")]
        for level in LEVELS:
            numbers = [getattr(weeks[subject].get(day, Levels()), level) for day in WEEKDAYS]
            if any(number is not None for number in numbers):
                table.append([*who, level.title(), *("" if n is None else str(n) for n in numbers)])
    return table


def _requests(ward: Ward, period: Period | None) -> Table:
    period = period or next_period(ward)
    dates = list(period.dates) if period else _days_from(ward.today())
    held = defaultdict(list)
    rows = ward.requests.approved().filter(date__range=(dates[0], dates[-1]))
    for row in rows.select_related("nurse"):
        held[row.nurse.key, row.date].append(row.to_part())
    write = _notation(ward).write
    return _grid(ward, dates, lambda key, date: write(held[key, date]))


def _roster(ward: Ward, period: Period | None) -> Table:
    following = next_period(ward)
    end = following.start if following else ward.today()
    dates = list(period.dates) if period else _days_from(end - dt.timedelta(_DAYS))
    codes = _notation(ward).codes
    known = known_days(ward, dates[0], dates[-1])
    return _grid(ward, dates, lambda key, date: codes.get(known.get((key, date)) or "", ""))


_TABLES: dict[str, Callable[[Ward, Period | None], Table]] = {
    SheetKind.STAFF: _staff,
    SheetKind.DEMAND: _demand,
    SheetKind.REQUESTS: _requests,
    SheetKind.ROSTER: _roster,
}


def _notation(ward: Ward) -> Notation:
    return Notation([shift.to_part() for shift in ward.shift_types.all()])


def _days_from(first: dt.date) -> list[dt.date]:
    return [first + dt.timedelta(day) for day in range(_DAYS)]


def _grid(ward: Ward, dates: list[dt.date], text: Callable[[str, dt.date], str]) -> Table:
    nurses = ward.nurses.employed(dates[0], dates[-1])
    rows = ([nurse.key, nurse.label, *(text(nurse.key, d) for d in dates)] for nurse in nurses)
    return [["Staff number", "Name", *dates], *rows]


def _key(ward: Ward, kind: str) -> Iterator[tuple[str, str]]:
    """What may be written in the cells."""
    if kind in (SheetKind.STAFF, SheetKind.DEMAND):
        yield from ((grade.label, _("A grade")) for grade in ward.grades.all())
        yield from ((skill.label, _("A skill")) for skill in ward.skills.all())
    if kind == SheetKind.STAFF:
        for contract in ward.contracts.all():
            hours = contract.hours_per_week
            yield contract.label, _("A contract") + (f", {words.number(hours)} h" if hours else "")
        return
    yield from ((shift.letter, shift.label) for shift in ward.shift_types.all())
    if kind != SheetKind.DEMAND:
        notation = _notation(ward)
        yield notation.spell("day_off"), _("Day off")
        yield "A/L", _("Annual leave")
        yield "09:00-17:00", _("Unusual hours")
    if kind == SheetKind.REQUESTS:
        yield "not …", _("Any shift but this one")
        yield "…?  …!  …!!", _("Low priority, high priority, a must")


def _workbook(title: str, table: Table, key: list[tuple[str, str]]) -> bytes:
    """Cells are formatted as text, so that 007 keeps its zeros and 9-15 does not become a date."""
    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet(title[:31])
        text = book.add_format({"num_format": "@"})
        date = book.add_format({"num_format": "yyyy-mm-dd", "align": "left"})
        heading = {"bold": True, "bottom": 1, "align": "left", "num_format": "ddd d mmm"}
        weekday, weekend = (
            book.add_format(heading),
            book.add_format(heading | {"bg_color": "#EDF1F5"}),
        )
        for column, cells in enumerate(zip(*table, strict=True)):
            width = max(len(str(cell)) for cell in cells)
            sheet.set_column(column, column, min(max(width + 2, 7), 40), text)
            for row, cell in enumerate(cells):
                if isinstance(cell, dt.date):
                    head = weekend if cell.weekday() >= WEEKDAYS.index("sat") else weekday
                    sheet.write_datetime(row, column, cell, date if row else head)
                elif cell:
                    sheet.write_string(row, column, cell, text if row else weekday)
        sheet.freeze_panes(1, 2)
        legend = book.add_worksheet(_("Key"))
        legend.set_column(0, 1, 36)
        for row, texts in enumerate(key):
            for column, cell in enumerate(texts):
                legend.write_string(row, column, cell)
    return file.getvalue()
