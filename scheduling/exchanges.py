"""Whether two nurses could exchange shifts, and which rules that would break."""

import datetime as dt
from collections.abc import Collection

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from scheduling.mending import Standing
from scheduling.rechecking import Cells
from solvers import Violation
from solvers.checker import check_nurse, worsened
from wards.models import Nurse


class Exchange:
    """Two nurses taking each other's cells on some days, against the roster as it stands."""

    def __init__(
        self, standing: Standing, proposer: Nurse, colleague: Nurse, dates: Collection[dt.date]
    ) -> None:
        self.standing, self.proposer, self.colleague = standing, proposer, colleague
        self.days = sorted({standing.document.day(date) for date in dates})
        self.keys = proposer.key, colleague.key

    @property
    def shifts(self) -> dict[str, list[str | None]]:
        cells, document = self.standing.cells, self.standing.document
        return {str(document.date(d)): [cells[key][d] for key in self.keys] for d in self.days}

    @property
    def obstacle(self) -> str:
        """Why it cannot be done at all, in words that give away nobody's reason for leave."""
        standing, nurses = self.standing, (self.proposer, self.colleague)
        rows = {row.nurse.id: row for row in standing.problem.rows}
        if self.proposer == self.colleague:
            return _("A swap takes two nurses.")
        if any(
            nurse.ward_id != standing.period.ward_id or nurse.key not in rows for nurse in nurses
        ):
            return _("Both nurses must be in this roster.")
        if not 1 <= len(self.days) <= 2 or not set(self.days) <= set(range(standing.period.days)):
            return _("A swap is for one or two days of the same period.")
        for day, (hers, theirs) in zip(self.days, self.shifts.values(), strict=True):
            date = date_format(standing.document.date(day), "D j M")
            for nurse in nurses:
                if day in rows[nurse.key].fixed:
                    facts = {"nurse": nurse, "date": date}
                    return _("%(nurse)s is not available on %(date)s.") % facts
            if hers == theirs:
                return _("Both have the same on %s.") % date
        return ""

    @property
    def has_begun(self) -> bool:
        pairs = zip(self.days, self.shifts.values(), strict=True)
        return any(
            key and self.standing.clock.has_begun(day, key) for day, pair in pairs for key in pair
        )

    @property
    def is_possible(self) -> bool:
        return not (self.obstacle or self.has_begun)

    @property
    def cells(self) -> Cells:
        before = self.standing.cells
        return before | {
            one: [
                before[other if day in self.days else one][day] for day in range(len(before[one]))
            ]
            for one, other in (self.keys, self.keys[::-1])
        }

    def broken(self) -> list[Violation]:
        """The hard rules that it would newly break."""
        standing, problem = self.standing, self.standing.problem
        indexes = [at for at, row in enumerate(problem.rows) if row.nurse.id in self.keys]

        def violations(cells: Cells) -> list[Violation]:
            grid = problem.encode(cells)
            own = [v for index in indexes for v in check_nurse(problem, grid, index)]
            return own + [v for k in self.keys for v in standing.sequel.broken_by(k, cells[k])]

        worse = worsened(violations(standing.cells), violations(self.cells))
        return [violation for violation in dict.fromkeys(worse) if violation.hard]

    def warnings_for(self, reader: Nurse | None) -> list[str]:
        """A colleague's rules and requests are her own affair, so those are not spelt out.

        With no `reader`, they are for a manager.
        """
        if reader is None:
            return [violation.sentence for violation in self.broken()]
        other = self.colleague if reader == self.proposer else self.proposer
        vague = _("It would break a rule for %s.") % other
        found = (v.sentence if v.nurse == reader.key else vague for v in self.broken())
        return list(dict.fromkeys(found))
