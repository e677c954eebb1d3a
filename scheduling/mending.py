"""The published roster as it stands today: who has dropped out, and which shifts that leaves open.

Nothing here changes the roster. A mend is a proposal, which `publish` makes the next version.
"""

import datetime as dt
import hashlib
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from django.core.exceptions import ValidationError
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from scheduling.clock import Clock
from scheduling.documents import faults_as_refusals, period_document, with_bank
from scheduling.grid.table import shift_title
from scheduling.models import Period
from scheduling.models.rosters import Origin
from scheduling.problems import problem_of
from scheduling.publishing import Proposal
from scheduling.rechecking import Cells, Sequel, fit, for_checking, overruled
from scheduling.versions import Difference, Plan, current_roster, differences
from solvers import Problem, Score, Violation, WardDocument, check, lower
from solvers.document import fields
from solvers.document.shifts import ShiftType
from solvers.stand_ins import Bench, StandIn
from solvers.vacancies import Vacancy, vacancies


@dataclass(frozen=True)
class OpenShift:
    """Vacancies of one kind on a shift that has not ended."""

    vacancy: Vacancy
    date: dt.date
    shift: ShiftType
    qualification: str
    nurses: int

    def __str__(self) -> str:
        facts = {"shift": self.shift.label, "date": date_format(self.date, "D j M")}
        return _("%(shift)s on %(date)s") % facts

    @property
    def title(self) -> str:
        return shift_title(self.shift)

    @property
    def key(self) -> str:
        """Names it in an address or a form, for as long as the same is needed."""
        return hashlib.sha256(repr(tuple(self.vacancy)).encode()).hexdigest()[:12]


class Standing:
    """The current version against today's ward, less the shifts that can no longer be worked."""

    def __init__(self, period: Period) -> None:
        roster = current_roster(period)
        if roster is None:
            raise ValidationError(_("No roster has been published for this period."), "unpublished")
        self.period, self.roster = period, roster
        with faults_as_refusals():
            document = period_document(period)
            self.cells = fit(roster.cells, document)
            self.document = with_bank(period, for_checking(document, self.cells))
        self.shift_types = {shift.id: shift for shift in document.shift_types}
        accepted = _clashes(roster.document, roster.cells) if roster.reason else set()
        for nurse, day in _clashes(self.document, self.cells) - accepted:
            self.cells[nurse][day] = None
        self.clock = Clock(period.ward, document)

    @cached_property
    def problem(self) -> Problem:
        return problem_of(self.document)

    @cached_property
    def score(self) -> Score:
        return check(self.problem, self.cells)

    @cached_property
    def overruled(self) -> list[Violation]:
        return overruled(self.roster)

    @cached_property
    def sequel(self) -> Sequel:
        return Sequel.of(self.period, self.document)

    @cached_property
    def dropped(self) -> list[Difference]:
        """Shifts that nurses still see in the published roster, though they will not be worked."""
        published = Plan.of(self.roster.document, self.roster.cells)
        found = differences(published, Plan.of(self.document, self.cells))
        return [difference for difference in found if difference.after is None]

    @cached_property
    def open_shifts(self) -> list[OpenShift]:
        return self.open_shifts_in(self.score)

    def open_shifts_in(self, score: Score) -> list[OpenShift]:
        ward, found = self.document, Counter(vacancies(self.problem, score))
        return [
            OpenShift(v, ward.date(v.day), self.shift_types[v.shift], v.qualification(ward), nurses)
            for v, nurses in found.items()
            if not self.clock.has_ended(v.day, v.shift)
        ]

    def open_shift(self, key: str) -> OpenShift:
        for shift in self.open_shifts:
            if shift.key == key:
                return shift
        raise ValidationError(_("That shift is no longer open."), "stale")

    def stand_ins(self, shift: OpenShift) -> list[StandIn]:
        """Every nurse: first those who could take it, best first, then why the others cannot."""
        bench = Bench(self.problem, self.cells, self.score, self.sequel.broken_by)
        begun = [key for key in self.shift_types if self.clock.has_begun(shift.vacancy.day, key)]
        return bench.stand_ins(shift.vacancy, begun)

    def proposal(self, origin: Origin = Origin.REPAIR, cells: Cells | None = None) -> Proposal:
        """With no `cells`, it only takes the absent off the roster."""
        return Proposal(self.period, cells or self.cells, origin, mends=self.roster.version)

    def giving(self, shift: OpenShift, nurse: str) -> Proposal:
        if nurse not in self.cells:
            raise ValidationError(_("She is not on the ward in this period."))
        row = [*self.cells[nurse]]
        row[shift.vacancy.day] = shift.shift.id
        return self.proposal(Origin.STAND_IN, self.cells | {nurse: row})


def _clashes(document: WardDocument, cells: fields.Roster) -> set[tuple[str, int]]:
    """The nurses and days with a shift that runs into leave or another duty."""
    absences = tuple(request for request in document.requests if request.fixes_the_day)
    problem = lower(document.model_copy(update={"rules": (), "demand": (), "requests": absences}))
    return {
        (row.nurse.id, cell.day)
        for row, values in zip(problem.rows, problem.encode(cells), strict=True)
        for cell in row.cells
        if cell.source.kind in ("leave", "duty") and values[cell.day] in cell.values
    }
