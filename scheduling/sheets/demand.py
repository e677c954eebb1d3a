"""Imports demand. The sheet sets the numbers that it gives, and all others stay."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from django.utils.translation import gettext as _

from scheduling.sheets.codes import Codes, Meaning
from scheduling.sheets.definitions import Definitions
from scheduling.sheets.plan import Action, Line, Plan, full_date
from solvers import limits, words
from solvers.document.fields import weekday_of
from solvers.sheets.cells import Place, Sheet, fold, quoted
from solvers.sheets.demand import Need, When, read_demand
from solvers.sheets.lists import Row
from solvers.sheets.reading import Reading
from wards.changes import record_many
from wards.demand import Levels, Subject, WeeklyRow, Wording, save_row, weekly_rows
from wards.importing.matching import save_all
from wards.models import Demand, Grade, Skill, Topic, User, Ward
from wards.models.parts import Weekday

_ANYONE = {"", "-", "any", "anyone", "all"}
_TRUTH = {
    **dict.fromkeys(["yes", "y", "x", "true", "1"], True),
    **dict.fromkeys(["no", "n", "-", "false", "0", ""], False),
}
_MOST_SUBJECTS = 500


def plan_demand(ward: Ward, sheets: Sequence[Sheet], reading: Reading) -> Plan:
    planner = _Planner(ward, reading)
    needs = read_demand(sheets, lambda text: _is_shifts(planner.codes.read(text)), reading)
    stated: dict[tuple[Subject, When], dict[str, Need]] = defaultdict(dict)
    for need in needs:
        if subject := planner.subject(need.cells):
            first = stated[subject, need.when].setdefault(need.level, need)
            if first.nurses != need.nurses:
                reading.fault(need.place, _("%s gives another number for this") % str(first.place))
    # Weekdays come first, because a date starts from its weekday's numbers.
    for (subject, when), given in sorted(
        stated.items(), key=lambda i: isinstance(i[0][1], dt.date)
    ):
        planner.take(subject, when, given)
    if len({subject for subject, _when in stated}) > _MOST_SUBJECTS:
        reading.fault(Place(), _("the limit is %d rows in the table of demand") % _MOST_SUBJECTS)
    if ward.demand.count() + sum(not line.pk for line in planner.dated) > limits.DEMAND_LINES:
        reading.fault(Place(), _("a ward has at most %d lines of demand") % limits.DEMAND_LINES)
    return Plan(planner.lines, planner.save)


def _is_shifts(meaning: Meaning) -> bool:
    return len(meaning) == 1 and meaning[0].kind == "shift"


class _Planner:
    def __init__(self, ward: Ward, reading: Reading) -> None:
        self.ward, self.reading = ward, reading
        self.codes = Codes(ward, reading, lambda _codes, meaning: _is_shifts(meaning))
        self.grades = Definitions(Grade, ward, reading, may_add=False)
        self.skills = Definitions(Skill, ward, reading, may_add=False)
        self.describe = cache(Wording(ward).both)
        self.weeks: dict[Subject, list[tuple[WeeklyRow | None, WeeklyRow]]] = defaultdict(list)
        for row in weekly_rows(ward):
            self.weeks[row.subject].append((row, replace(row, week=dict(row.week))))
        exceptions = ward.demand.exclude(date=None).select_related("grade", "skill")
        self.exceptions = {(Subject.of(line), line.date): line for line in exceptions.reverse()}
        self.dated: list[Demand] = []
        self.lines: list[Line] = []
        self._faulted: set[Place] = set()

    def subject(self, row: Row) -> Subject | None:
        """None if any part of it is unknown or ignored, for the rest would ask for more."""
        shift, exact = row["shift"], _TRUTH.get(fold(row["exact_grade"].text))
        if not shift.text:
            self._fault_once(shift.place, _("the shift is missing"))
        if exact is None:
            cell = row["exact_grade"]
            self._fault_once(cell.place, _("%s is neither yes nor no") % quoted(cell.text))
        meaning = self.codes.meaning(shift) if shift.text else None
        named = [name for name in ("grade", "skill") if fold(row[name].text) not in _ANYONE]
        grade = self.grades.find(row["grade"]) if "grade" in named else None
        skill = self.skills.find(row["skill"]) if "skill" in named else None
        if not meaning or bool(grade) + bool(skill) < len(named):
            return None
        return Subject(tuple(sorted(meaning[0].shifts)), grade, bool(exact), skill)

    def _fault_once(self, place: Place, cause: str) -> None:
        if place not in self._faulted:
            self._faulted.add(place)
            self.reading.fault(place, cause)

    def take(self, subject: Subject, when: When, given: dict[str, Need]) -> None:
        weekday = when if isinstance(when, str) else weekday_of(when)
        if not (rows := self.weeks[subject]):
            rows.append((None, WeeklyRow(subject)))
        row = next((new for _old, new in rows if weekday in new.week), rows[0][1])
        line = None if isinstance(when, str) else self.exceptions.get((subject, when))
        old = Levels.of(line) if line else row.week.get(weekday, Levels())
        numbers = {level: need.nurses for level, need in given.items()}
        start = old if line or isinstance(when, str) else Levels(old.minimum)
        new = _with(start, numbers)
        place = next(iter(given.values())).place
        if (levels := [n for n in new if n is not None]) != sorted(levels):
            self._fault_once(place, _("the minimum, preferred and maximum must be in rising order"))
        if _with(old, numbers) == old:
            new = old
        action: Action = "same" if new == old else "change" if line or any(old) else "add"
        if isinstance(when, str):
            row.week[when] = new
        elif new != old:
            saved = subject.line(self.ward, new, date=when, weights=(line or row).weights)
            saved.pk = line.pk if line else None
            self.dated.append(saved)
        said = str(Weekday(when).label) if isinstance(when, str) else full_date(when)
        what = f"{old} → {new}" if action == "change" else str(new)
        self.lines.append(Line(action, place, self.describe(subject), said, what))

    def save(self, user: User) -> None:
        for rows in self.weeks.values():
            for old, new in rows:
                if old or new.stated:
                    save_row(self.ward, old, new, user)
        save_all(Demand, self.dated)
        summary = _("Set the demand for %(subject)s on %(when)s to %(levels)s.")
        history = (
            summary
            % {
                "subject": self.describe(Subject.of(line)),
                "when": words.date(line.date),
                "levels": Levels.of(line),
            }
            for line in self.dated
            if line.date
        )
        record_many(self.ward, user, Topic.DEMAND, [(text, None) for text in history])


def _with(levels: Levels, numbers: dict[str, int]) -> Levels:
    """A higher level that the sheet does not give rises with the one below it."""
    minimum, preferred, maximum = levels._replace(**numbers)
    if preferred is not None and "preferred" not in numbers:
        preferred = max(preferred, minimum)
    if maximum is not None and "maximum" not in numbers:
        maximum = max(maximum, preferred or 0, minimum)
    return Levels(minimum, preferred, maximum)
