"""What every grid has: its days, its nurses, its legend, and the HTML of its cells.

Cells are joined as strings, because a template tag for each of 8,400 cells takes seconds. Every
piece of a user's text passes through `escape` in this file or is put in by `chip`.
"""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from html import escape
from typing import NamedTuple

from django.template.loader import render_to_string
from django.utils.formats import date_format
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from solvers.document.fields import weekday_of
from solvers.document.requests import Request
from solvers.document.shifts import ShiftType
from solvers.document.ward import WardDocument
from solvers.lowering.almanac import Almanac
from solvers.lowering.diary import Diary
from wards.colours import swatches
from wards.notation import Notation
from wards.wording import describe_request

# Up to these sizes a grid fits a desktop's width, and cover stays in view without crowding it.
FITTING_DAYS = 31
FITTING_CODE = 3
STICKY_COVER_ROWS = 4


@dataclass(slots=True)
class Cell:
    html: str = ""
    classes: list[str] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)  # of its title
    text: str = ""  # as it would be typed
    value: str = ""  # exactly, for undo and for noticing a stale write

    def render(self, shading: str = "", id: str = "") -> str:
        named = f' id="{id}"' if id else ""
        rest = _attributes((shading, *self.classes), tuple(self.lines), self.text, self.value)
        return f"<td{named}{rest}>{self.html}</td>"


@lru_cache(maxsize=4096)
def _attributes(classes: tuple[str, ...], lines: tuple[str, ...], text: str, value: str) -> str:
    """Cached, as most of a grid's cells look like many others."""
    attributes = (
        ("class", " ".join(classes).strip()),
        ("title", "\n".join(lines)),
        ("data-text", text),
        ("data-value", value),
    )
    return "".join(f' {name}="{escape(content)}"' for name, content in attributes if content)


class FootRow(NamedTuple):
    label: str
    cells: Mapping[int, Cell]  # by day
    is_detail: bool = False


class Day(NamedTuple):
    number: int
    date: dt.date
    shading: str
    holiday: bool


@lru_cache(maxsize=4096)
def _heading(day: Day, grid_id: str, is_first: bool, language: str) -> str:
    """Cached for each language, as putting dates into words is slow."""
    date = day.date
    title = date_format(date, "l j F") + (", " + _("public holiday") if day.holiday else "")
    if date.day == 1 and not is_first:
        above = f'<small class="month">{escape(date_format(date, "M"))}</small>'
    else:
        above = f"<small>{escape(date_format(date, 'D')[:2])}</small>"
    return (
        f'<th scope="col" id="{cell_id(None, day.number, grid_id)}" class="{day.shading}"'
        f' data-date="{date}" abbr="{escape(date_format(date, "D j M"))}" title="{escape(title)}">'
        f"{above} {date.day}</th>"
    )


def cell_id(row: int | None, day: int, grid_id: str = "grid") -> str:
    """The id of a cell, by its nurse's place in the document; or with none, of a day's heading."""
    return f"{grid_id}-{'day' if row is None else row}-{day}"


def chip(text: str, classes: str) -> SafeString:
    return mark_safe(f'<b class="{classes}">{escape(text)}</b>')


def absence_chip(request: Request, classes: str = "") -> SafeString:
    """Leave or a duty, by the initials of its label: "Annual leave" is AL."""
    words = request.label.split() or [_("Leave") if request.kind == "leave" else _("Duty")]
    initials = "".join(word[0] for word in words[:2]).upper() if words[1:] else words[0][:2]
    return chip(initials, f"{request.kind} {classes}".strip())


def shift_title(shift: ShiftType) -> str:
    if shift.start is None or shift.end is None:
        return shift.label
    return f"{shift.label} {shift.start:%H:%M}\N{EN DASH}{shift.end:%H:%M}"


class Table:
    """A subclass says what is in a cell, at the right of a row, and below the days."""

    legend_template: str
    total_heading = ""  # with none, there is no column at the right
    own: str | None = None

    def __init__(
        self,
        document: WardDocument,
        *,
        id: str,
        label: str,
        nurses: Collection[str] | None = None,
        days: range | None = None,
    ) -> None:
        self.document, self.id, self.label = document, id, label
        self.notation = Notation(document.shift_types)
        self.swatches = swatches(document.shift_types)
        self.shift_names = {shift.id: shift.label for shift in document.shift_types}
        self.chips = {
            key: chip(code, self.swatches[key]) for key, code in self.notation.codes.items()
        }
        self.days = [self._day(day) for day in (range(document.days) if days is None else days)]
        requests: dict[str, list[Request]] = defaultdict(list)
        for request in document.requests:
            requests[request.nurse].append(request)
        self._described: dict[tuple[object, ...], str] = {}
        almanac = Almanac(document)
        self.diaries = [
            Diary(almanac, index, requests[nurse.id])
            for index, nurse in enumerate(document.nurses)
            if nurses is None or nurse.id in nurses
        ]

    @property
    def shift_keys(self) -> list[tuple[str, str, str]]:
        """The code, swatch and name of each shift type."""
        codes = self.notation.codes.items()
        return [(code, self.swatches[key], self.shift_names[key]) for key, code in codes]

    def cell(self, diary: Diary, day: int) -> Cell:
        raise NotImplementedError

    def total(self, diary: Diary) -> Cell:
        raise NotImplementedError

    def foot(self) -> list[FootRow]:
        raise NotImplementedError

    def describe(self, request: Request) -> str:
        """A ward has thousands of requests but few sorts, and translating each would show."""
        r = request
        sort = r.kind, r.shifts, r.priority, r.start, r.end, r.label
        if sort not in self._described:
            self._described[sort] = describe_request(request, self.shift_names)
        return self._described[sort]

    def __html__(self) -> SafeString:
        foot, language = self.foot(), get_language()
        headings = (_heading(day, self.id, day is self.days[0], language) for day in self.days)
        longest_code = max(map(len, self.notation.codes.values()), default=0)
        context = {
            "grid": self,
            "head": mark_safe("".join(headings)),
            "body": mark_safe("".join(map(self._row, self.diaries))),
            "foot": [(row, self._foot_cells(row)) for row in foot],
            "has_holiday": any(day.holiday for day in self.days),
            "has_details": any(row.is_detail for row in foot),
            "sticky_foot": sum(not row.is_detail for row in foot) <= STICKY_COVER_ROWS,
            "long_codes": longest_code > FITTING_CODE,
            "fits": len(self.days) <= FITTING_DAYS and longest_code <= FITTING_CODE,
            "shifts": [(self.chips[s.id], shift_title(s)) for s in self.document.shift_types],
        }
        return mark_safe(render_to_string("grid/grid.html", context))

    def __str__(self) -> SafeString:
        return self.__html__()

    @property
    def months(self) -> str:
        """Two are shortened, so that they fit above the names on a phone."""
        first, last = self.days[0].date, self.days[-1].date
        if first.replace(day=1) == last.replace(day=1):
            return date_format(first, "F")
        return f"{date_format(first, 'M')} \N{EN DASH} {date_format(last, 'M')}"

    def _day(self, number: int) -> Day:
        date, options = self.document.date(number), self.document.options
        marks = {
            "weekend": weekday_of(date) in options.weekend.days,
            "holiday": date in self.document.holidays,
            "new-week": weekday_of(date) == options.first_weekday,
        }
        shading = " ".join(name for name, holds in marks.items() if holds)
        return Day(number, date, shading, marks["holiday"])

    def _row(self, diary: Diary) -> str:
        nurse = diary.nurse
        grade = next((g.label for g in self.document.grades if g.id == nurse.grade), "")
        skills = [skill.label for skill in self.document.skills if skill.id in nurse.skills]
        about = ", ".join(filter(None, [nurse.label, grade, *skills]))
        cells, gone = [], _("Not on the ward's staff")
        for day in self.days:
            cell = self.cell(diary, day.number)
            if day.number not in diary.contracts:
                cell = replace(cell, classes=[*cell.classes, "gone"], lines=[*cell.lines, gone])
            cells.append(cell.render(day.shading, cell_id(diary.index, day.number, self.id)))
        if self.total_heading:
            cells.append(self.total(diary).render("total"))
        own = ' class="own"' if nurse.id == self.own else ""
        return (
            f'<tr data-nurse="{escape(nurse.id)}"{own}><th scope="row" title="{escape(about)}">'
            f'<div><span class="name">{escape(nurse.label)}</span> <small>{escape(grade)}</small>'
            f"</div></th>{''.join(cells)}</tr>\n"
        )

    def _foot_cells(self, row: FootRow) -> SafeString:
        cells = ((row.cells.get(day.number) or Cell()).render(day.shading) for day in self.days)
        return mark_safe("".join(cells))
