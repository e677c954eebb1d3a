"""The grid of a candidate, a comparison, a draft or a published roster."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from html import escape

from django.utils.formats import number_format
from django.utils.translation import gettext as _

from scheduling.grid.cover import Line, shift_rows
from scheduling.grid.table import Cell, FootRow, Table, absence_chip, cell_id, shift_title
from solvers.checker import Score, Violation, check
from solvers.document.fields import Roster
from solvers.document.requests import Pin, Request
from solvers.document.ward import WardDocument
from solvers.figures import figures
from solvers.lowering import lower
from solvers.lowering.diary import Diary
from solvers.primitives import Values
from solvers.problem import Problem

# A violation that spans more days is about her totals, and is marked beside them.
LONGEST_MARKED_DAYS = 14


class Grid(Table):
    """`ward` is a document, or its Problem if the caller has lowered it already.

    Cells that differ from `other` are marked. `pins` replaces the document's own. A `private`
    grid is for nurses: shifts alone, and leave and duties only in the row that is their `own`.
    `nurses` (ids) and `days` narrow it, and `id` must differ between two grids on one page.
    """

    legend_template = "grid/roster_legend.html"

    def __init__(
        self,
        ward: WardDocument | Problem,
        roster: Roster,
        score: Score | None = None,
        *,
        other: Roster | None = None,
        pins: Iterable[Pin] | None = None,
        private: bool = False,
        own: str | None = None,
        nurses: Collection[str] | None = None,
        days: range | None = None,
        id: str = "grid",
        label: str = "",
    ) -> None:
        document = ward.ward if isinstance(ward, Problem) else ward
        if private:  # it shows no wishes, and working them out is most of what a diary takes
            absences = tuple(request for request in document.requests if request.fixes_the_day)
            document = document.model_copy(update={"requests": absences})
        super().__init__(document, id=id, label=label or _("Roster"), nurses=nurses, days=days)
        self.roster, self.other, self.private, self.own = roster, other, private, own
        self.pinned: set[tuple[str, int]] = set()
        self._granted, self._refused = _("Granted: %s"), _("Refused: %s")
        self._rows = {nurse.id: row for row, nurse in enumerate(document.nurses)}
        self._titles = {shift.id: shift_title(shift) for shift in document.shift_types}
        self._wishes: dict[tuple[str, int], list[Request]] = defaultdict(list)
        # By nurse and day; with no day, those about her totals.
        self._violations: dict[tuple[str | None, int | None], list[Violation]] = defaultdict(list)
        self._lines: list[Line] = []
        if private:
            return
        problem = ward if isinstance(ward, Problem) else lower(document)
        score = score or check(problem, roster)
        self.total_heading = _("Hours")
        self.pinned = {
            (p.nurse, document.day(p.date)) for p in (document.pins if pins is None else pins)
        }
        self._figures = figures(problem, roster, score).nurses
        lines = map(Line, problem.covers, score.on_duty)
        self._lines = [line for line in lines if line.cover.source.kind == "demand"]
        for diary in self.diaries:
            for wish in diary.wishes:
                self._wishes[diary.nurse.id, wish.day].append(wish.request)
        for violation in score.violations:
            if violation.source.kind != "changes":
                for day in self._marked_days(violation) or [None]:
                    self._violations[violation.nurse, day].append(violation)

    def cell_ids(self, violation: Violation) -> list[str]:
        """For a link that lights them up: `<a href="#{ids[0]}" data-cells="{ids, spaced}">`."""
        row = self._rows.get(violation.nurse or "")
        return [cell_id(row, day, self.id) for day in violation.days]

    def cell(self, diary: Diary, day: int) -> Cell:
        nurse, cell = diary.nurse.id, Cell()
        shift = _shift_on(self.roster, nurse, day)
        if shift:
            cell.html, cell.text, cell.value = self.chips[shift], self.notation.codes[shift], shift
            cell.lines.append(self._titles[shift])
        if (absence := diary.fixing.get(day)) and (not self.private or nurse == self.own):
            cell.html = cell.html or absence_chip(absence)
            cell.lines.append(self.describe(absence))
        if self.other is not None and (before := _shift_on(self.other, nurse, day)) != shift:
            name = self.shift_names.get(before, before) if before else _("a day off")
            cell.classes.append("differs")
            cell.lines.append(_("In place of %s") % name)
        if (nurse, day) in self.pinned:
            cell.classes.append("pinned")
            cell.lines.append(_("Pinned"))
        violations = self._violations.get((nurse, day), [])
        if wishes := self._wishes.get((nurse, day)):
            refused = [violation.source.request for violation in violations]
            cell.classes.append("refused" if any(refused) else "granted")
            for wish in wishes:
                outcome = self._refused if wish in refused else self._granted
                cell.lines.append(outcome % self.describe(wish))
        if violations:
            _mark(cell, [v for v in violations if v.hard or not v.source.request])
        return cell

    def total(self, diary: Diary) -> Cell:
        hers = self._figures[diary.nurse.id]
        cell = Cell(_hours(hers.minutes))
        if hers.contract_minutes is not None:
            facts = {"worked": cell.html, "due": _hours(hers.contract_minutes)}
            cell.html += f"<small>/{escape(facts['due'])}</small>"
            cell.lines.append(
                _("%(worked)s hours, with leave, against %(due)s by contract") % facts
            )
        violations = self._violations.get((diary.nurse.id, None), [])
        # Hardly anyone has exactly her fair share, so marking it would mark every row.
        _mark(cell, [v for v in violations if v.hard or v.source.objective != "fairness"])
        return cell

    def foot(self) -> list[FootRow]:
        rows = [self.roster.get(nurse.id, ()) for nurse in self.document.nurses]

        def working(day: int, values: Values, nurses: Collection[int]) -> int:
            shifts = {self.document.shift_types[value - 1].id for value in values}
            return sum(rows[nurse][day] in shifts for nurse in nurses)

        return shift_rows(self._lines, working, on_duty=True)

    def _marked_days(self, violation: Violation) -> list[int | None]:
        is_total = len(violation.days) > min(LONGEST_MARKED_DAYS, max(self.document.days - 1, 1))
        return [] if is_total else list(violation.days)


def _shift_on(roster: Roster, nurse: str, day: int) -> str | None:
    return roster[nurse][day] if nurse in roster else None


def _mark(cell: Cell, violations: list[Violation]) -> None:
    if violations:
        cell.classes.append("broken" if any(v.hard for v in violations) else "bent")
        cell.lines += (violation.sentence for violation in violations)


def _hours(minutes: int) -> str:
    hours = round(minutes / 60, 1)
    return number_format(int(hours) if hours.is_integer() else hours)
