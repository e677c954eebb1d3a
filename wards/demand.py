"""Demand as a manager sees it: a table of weekdays, with exceptions by date."""

import datetime as dt
import hashlib
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from solvers import limits, words
from solvers.document.fields import WEEKDAYS
from wards.changes import record
from wards.models import Demand, Grade, Skill, Topic, User, Ward
from wards.models.parts import Weekday


class Levels(NamedTuple):
    minimum: int = 0
    preferred: int | None = None
    maximum: int | None = None

    @classmethod
    def of(cls, line: Demand) -> "Levels":
        return cls(line.minimum, line.preferred, line.maximum)

    def __str__(self) -> str:
        further = [(_("prefer %d"), self.preferred), (_("at most %d"), self.maximum)]
        said = ", ".join(text % number for text, number in further if number is not None)
        return f"{self.minimum} ({said})" if said else str(self.minimum)


class Subject(NamedTuple):
    """Who is counted, on which shifts."""

    shifts: tuple[str, ...]
    grade: Grade | None = None
    exact_grade: bool = False
    skill: Skill | None = None

    @classmethod
    def of(cls, line: Demand) -> "Subject":
        return cls(tuple(sorted(line.shifts)), line.grade, line.exact_grade, line.skill)

    @property
    def token(self) -> str:
        """Stands for it in a form."""
        ids = [row and row.pk for row in (self.grade, self.skill)]
        return hashlib.sha256(repr((self.shifts, ids, self.exact_grade)).encode()).hexdigest()[:12]

    def line(self, ward: Ward, levels: Levels, **fields: object) -> Demand:
        who = {**self._asdict(), "shifts": list(self.shifts)}
        return Demand(ward=ward, **who, **levels._asdict(), **fields)


class Wording:
    """Puts subjects into the ward's words, and into the order of its shifts."""

    def __init__(self, ward: Ward) -> None:
        self.shift_names = {shift.key: shift.label for shift in ward.shift_types.all()}
        self.highest = ward.grades.first()

    def shifts(self, subject: Subject) -> str:
        return words.either(name for key, name in self.shift_names.items() if key in subject.shifts)

    def who(self, subject: Subject) -> str:
        names = [str(subject.skill)] if subject.skill else []
        if grade := subject.grade:
            plain = subject.exact_grade or grade == self.highest
            names.insert(0, str(grade) if plain else _("%s or above") % grade)
        return ", ".join(names) or _("Anyone")

    def both(self, subject: Subject) -> str:
        return f"{self.shifts(subject)} · {self.who(subject)}"

    def rank(self, subject: Subject) -> tuple[int, list[int]]:
        places = [n for n, key in enumerate(self.shift_names) if key in subject.shifts]
        return len(places), places


@dataclass
class WeeklyRow:
    """The lines that make one row of the table."""

    subject: Subject
    weights: dict[str, int] = field(default_factory=dict)
    week: dict[str, Levels] = field(default_factory=dict)
    lines: list[Demand] = field(default_factory=list)

    @property
    def stated(self) -> dict[str, Levels]:
        """The days on which it asks for anything, from Monday on."""
        return {day: self.week[day] for day in WEEKDAYS if self.week.get(day, Levels()) != Levels()}


def weekly_rows(ward: Ward) -> list[WeeklyRow]:
    """An imported ward may have two lines for one subject and weekday. They get a row each."""
    rows: dict[Subject, list[WeeklyRow]] = defaultdict(list)
    for line in ward.demand.filter(date=None).select_related("grade", "skill"):
        subject, days = Subject.of(line), line.weekdays or WEEKDAYS
        fits = (r for r in rows[subject] if r.weights == line.weights and not r.week.keys() & days)
        if (row := next(fits, None)) is None:
            rows[subject].append(row := WeeklyRow(subject, line.weights))
        row.week |= dict.fromkeys(days, Levels.of(line))
        row.lines.append(line)
    return [row for alike in rows.values() for row in alike]


@transaction.atomic
def save_row(ward: Ward, old: WeeklyRow | None, new: WeeklyRow, user: User) -> None:
    """Replace a row's lines with as few as say the same as `new`. An empty week removes it."""
    week = new.stated
    if old and (old.subject, old.weights, old.stated) == (new.subject, new.weights, week):
        return
    ward.lock()
    now = [row for row in weekly_rows(ward) if row.subject == new.subject]
    if old and old.lines and old.subject == new.subject:
        if not any(row.lines == old.lines for row in now):
            raise ValidationError(_("Someone has just changed this demand. Please look again."))
    elif now and week:
        raise ValidationError(_("The table already has a row for these shifts and nurses."))

    lines = [
        new.subject.line(ward, levels, weekdays=days if len(days) < 7 else [], weights=new.weights)
        for levels, days in _days_by_levels(week).items()
    ]
    for line in lines:
        line.full_clean()
    ward.demand.filter(pk__in=[line.pk for line in (old.lines if old else [])]).delete()
    _add(ward, lines)
    said = "; ".join(
        f"{', '.join(str(Weekday(day).label)[:3] for day in days)}: {levels}"
        for levels, days in _days_by_levels(week).items()
    )
    names = {"subject": Wording(ward).both(new.subject), "week": said or _("none")}
    record(ward, user, Topic.DEMAND, _("Set the demand for %(subject)s to %(week)s.") % names)


@transaction.atomic
def set_exception(
    ward: Ward, subject: Subject, first: dt.date, last: dt.date, levels: Levels, user: User
) -> None:
    """On these dates the subject's demand is `levels`, whatever the table says."""
    days = (last - first).days + 1
    if not 0 < days <= limits.DAYS:
        text = _("The last day must be from the first to %d days after it.")
        raise ValidationError(text % (limits.DAYS - 1))
    ward.lock()
    alike = ward.demand.filter(grade=subject.grade, skill=subject.skill)
    alike = alike.select_related("grade", "skill")
    lines = [line for line in alike if Subject.of(line) == subject]
    replaced = [line for line in lines if line.date and first <= line.date <= last]
    weights: dict[str, int] = next((line.weights for line in replaced + lines), {})
    dates = [first + dt.timedelta(day) for day in range(days)]
    added = [subject.line(ward, levels, date=date, weights=weights) for date in dates]
    for line in (added[0], added[-1]):  # those between differ only in their dates
        line.full_clean()
    ward.demand.filter(pk__in=[line.pk for line in replaced]).delete()
    _add(ward, added)
    names = {"subject": Wording(ward).both(subject), "when": words.dates(first, last)}
    summary = _("Set the demand for %(subject)s on %(when)s to %(levels)s.")
    record(ward, user, Topic.DEMAND, summary % {**names, "levels": levels})


@transaction.atomic
def save_line(line: Demand, user: User) -> None:
    """Add or change a single line, for callers that do not think in rows."""
    line.ward.lock()
    line.full_clean()
    _refuse_a_second_line(line)
    if line.pk:
        line.save()
    else:
        _add(line.ward, [line])
    record(line.ward, user, Topic.DEMAND, _("Set the demand for %s.") % _described(line))


@transaction.atomic
def remove_line(line: Demand, user: User) -> None:
    record(line.ward, user, Topic.DEMAND, _("Removed the demand for %s.") % _described(line))
    line.delete()


def _refuse_a_second_line(line: Demand) -> None:
    """Two lines for the same nurses and day would count twice. Those from an import may stay."""

    def days(one: Demand) -> set[str]:
        return set(one.weekdays or WEEKDAYS)

    alike = line.ward.demand.filter(date=line.date, grade=line.grade, skill=line.skill)
    lines = [o for o in alike.select_related("grade", "skill") if Subject.of(o) == Subject.of(line)]
    gained = days(line).difference(*(days(other) for other in lines if other == line))
    if any(gained & days(other) for other in lines):
        text = _("There is already a line for these shifts and nurses on such a day.")
        raise ValidationError(text, code="exists")


def _described(line: Demand) -> str:
    weekdays = ", ".join(str(Weekday(day).label) for day in line.weekdays) or _("every day")
    when = words.date(line.date) if line.date else weekdays
    return f"{Wording(line.ward).both(Subject.of(line))}, {when}: {Levels.of(line)}"


def _days_by_levels(week: Mapping[str, Levels]) -> dict[Levels, list[str]]:
    days = defaultdict(list)
    for day, levels in week.items():
        days[levels].append(day)
    return days


def _add(ward: Ward, lines: list[Demand]) -> None:
    if ward.demand.count() + len(lines) > limits.DEMAND_LINES:
        raise ValidationError(
            _("A ward can have at most %d lines of demand.") % limits.DEMAND_LINES
        )
    Demand.objects.bulk_create(lines)
