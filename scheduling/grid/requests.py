"""The grid of what nurses have asked for, with who is left to work each day."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection
from functools import cache
from operator import attrgetter

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from scheduling.grid import cover
from scheduling.grid.table import Cell, FootRow, Table, absence_chip, chip
from solvers.document.requests import Request
from solvers.document.ward import WardDocument
from solvers.lowering.covers import lower_demand
from solvers.lowering.diary import Diary
from solvers.primitives import Values
from wards.notation import MARKS
from wards.request_cells import cell_value
from wards.wording import describe_when

MOST_CHIPS = 2

# All that a cell can show of a request.
_LOOKS = attrgetter(*Request.model_fields.keys() - {"nurse", "date"})


class RequestGrid(Table):
    """`pending` is the leave, by nurse's id and date, that still waits for a manager."""

    legend_template = "grid/request_legend.html"

    def __init__(
        self, document: WardDocument, pending: Collection[tuple[str, dt.date]] = ()
    ) -> None:
        super().__init__(document, id="grid", label=_("Requests"))
        self.total_heading = _("Requests")
        self.day_off, self.day_on = map(self.notation.spell, ("day_off", "day_on"))
        self.pending = {(nurse, document.day(date)) for nurse, date in pending}
        self._dated: dict[tuple[str, int], list[Request]] = defaultdict(list)
        self._standing: dict[str, list[Request]] = defaultdict(list)
        self._drawn: dict[object, Cell] = {}
        for request in document.requests:
            if request.date:
                self._dated[request.nurse, document.day(request.date)].append(request)
            else:
                self._standing[request.nurse].append(request)

    def cell(self, diary: Diary, day: int) -> Cell:
        """Each sort of cell is drawn once, and shared."""
        nurse = diary.nurse.id
        shown = self._dated.get((nurse, day), [])
        if not shown and day in diary.contracts and (standing := self._standing.get(nurse)):
            shown = [request for request in standing if request.stands_on(self.document.date(day))]
        is_pending = (nurse, day) in self.pending
        sort = is_pending, *map(_LOOKS, shown)
        if sort not in self._drawn:
            self._drawn[sort] = self._draw(shown, is_pending)
        return self._drawn[sort]

    def _draw(self, shown: list[Request], is_pending: bool) -> Cell:
        cell = Cell()
        if shown and shown[0].date:
            cell.text, cell.value = self.notation.write(shown), cell_value(shown)
        chips = [self._chip(request) for request in shown]
        for request in shown:
            words = self.describe(request)
            words += "" if request.date else f", {describe_when(request)}"
            cell.lines.append(f"{words}: {request.note}" if request.note else words)
        if is_pending:
            chips.insert(0, chip("?", "leave pending"))
            cell.lines.append(_("Leave that waits for approval"))
        if any(request.note for request in shown):
            cell.classes.append("noted")
        if len(chips) > MOST_CHIPS:
            chips[1:] = [chip(f"+{len(chips) - 1}", "off")]
        cell.html = f"<div>{''.join(chips)}</div>" if chips[1:] else "".join(chips)
        return cell

    def total(self, diary: Diary) -> Cell:
        return Cell(str(len(diary.wishes)))

    def foot(self) -> list[FootRow]:
        """A nurse is available for a shift if working it would refuse none of her requests."""
        shifts = frozenset(range(1, len(self.document.shift_types) + 1))
        barred: dict[int, dict[int, Values]] = defaultdict(dict)  # by day, then nurse
        for diary in self.diaries:
            for day in diary.fixed:
                barred[day][diary.index] = shifts
            for wish in diary.wishes:
                so_far = barred[wish.day].get(diary.index, frozenset())
                barred[wish.day][diary.index] = so_far | wish.refused_by

        @cache
        def away(day: int, values: Values) -> set[int]:
            return {nurse for nurse, bars in barred[day].items() if values <= bars}

        def available(day: int, values: Values, nurses: Collection[int]) -> int:
            return len(nurses) - len(away(day, values).intersection(nurses))

        lines = [
            cover.Line(line, available(line.day, line.values, line.nurses))
            for line in lower_demand(self.document, ())
        ]
        lines_on = cover.by_day(lines)
        cells = {}
        for day in range(self.document.days):
            today = lines_on.get(day, [])
            # A student, say, who counts toward no line of demand is no help in meeting it.
            counted = frozenset().union(*(line.cover.nurses for line in today))
            heads = available(day, shifts, counted if today else range(len(self.diaries)))
            cells[day] = _day_cell(heads, today)
        details = [
            row._replace(is_detail=True)
            for row in cover.shift_rows(lines, available, on_duty=False)
        ]
        return [FootRow(_("Available / needed"), cells), *details]

    def _chip(self, request: Request) -> str:
        style = "" if request.date else " standing"
        if request.fixes_the_day:
            return absence_chip(request, style)
        if request.priority in MARKS:
            style += f" {request.priority}"
        codes = "/".join(self.notation.codes[key] for key in request.shifts)
        match request.kind:
            case "shift":
                swatch = "either" if request.shifts[1:] else self.swatches[request.shifts[0]]
                return chip(codes, swatch + style)
            case "not_shift":
                return chip(f"\N{MINUS SIGN}{codes}", f"not{style}")
            case "hours":
                hours = (str(time.hour) for time in (request.start, request.end) if time)
                return chip("-".join(hours), f"either hours{style}")
            case "day_on":
                return chip(self.day_on, f"either{style}")
        return chip(self.day_off, f"off{style}")


def _day_cell(heads: int, lines: list[cover.Line]) -> Cell:
    needed = cover.nurses_needed(lines)
    short = [line for line in lines if line.is_short]
    summary = _("%(heads)d available for %(needed)d needed") % {"heads": heads, "needed": needed}
    said = [cover.describe(line, get_language()) for line in short]
    cell = Cell(cover.fraction(heads, needed), lines=[summary, *said])
    if heads < needed or short:
        cell.classes.append("short" if heads < needed else "short-within")
    elif heads == needed:
        cell.classes.append("uneven")
    return cell
