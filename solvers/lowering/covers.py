"""Lowers demand to one cover primitive for each line and day."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from solvers import words
from solvers.document.demand import Demand
from solvers.document.fields import weekday_of
from solvers.document.ward import WardDocument
from solvers.primitives import Cover, Source
from solvers.rules.base import Rule
from solvers.words import _

_DEMAND = Source("demand", "demand", "", "cover", 1, str)


def lower_demand(ward: WardDocument, rules: Sequence[tuple[Rule, Source]]) -> Iterator[Cover]:
    numbers = {shift.id: value for value, shift in enumerate(ward.shift_types, 1)}
    adding = [pair for pair in rules if type(pair[0]).lower_cover is not Rule.lower_cover]
    qualified = cache(lambda *who: _qualified(ward, *who))
    # A line is put into words once, and not for each of its days.
    undated = {
        id(line): Cover(
            _DEMAND,
            0,
            frozenset(numbers[shift] for shift in line.shifts),
            qualified(line.grade, line.exact_grade, line.skill),
            line.minimum,
            line.preferred,
            line.maximum,
            line.weights,
            words.either(ward.shift_types[numbers[shift] - 1].label for shift in line.shifts),
            _qualification(ward, line),
        )
        for line in ward.demand
    }
    for day, line in lines_by_day(ward):
        cover = undated[id(line)]._replace(day=day)
        yield cover
        for rule, source in adding:
            date = ward.date(day)
            in_force = (rule.first_day or date) <= date <= (rule.last_day or date)
            if in_force and (further := rule.lower_cover(cover, ward, line.skill)):
                yield further._replace(source=replace(source, weight=1))  # cover is never hard


def lines_by_day(ward: WardDocument) -> list[tuple[int, Demand]]:
    """The lines that hold on each day, in the order of the covers that they lower to."""
    dated = [(ward.day(line.date), line) for line in ward.demand if line.date]
    replaced = {(day, line.subject) for day, line in dated}
    weekdays = [weekday_of(date) for date in ward.dates]
    weekly = [
        (day, line)
        for line in ward.demand
        if not line.date
        for day, weekday in enumerate(weekdays)
        if not line.weekdays or weekday in line.weekdays
        if not replaced or (day, line.subject) not in replaced
    ]
    lines = (entry for entry in weekly + dated if 0 <= entry[0] < ward.days)
    return sorted(lines, key=lambda entry: entry[0])


def grades_that_count(ward: WardDocument, grade: str | None, exact: bool) -> Sequence[str | None]:
    ranks = [grade.id for grade in ward.grades]
    return [grade] if exact or grade is None else ranks[: ranks.index(grade) + 1]


def _qualified(
    ward: WardDocument, grade: str | None, exact: bool, skill: str | None
) -> frozenset[int]:
    grades = grades_that_count(ward, grade, exact)
    return frozenset(
        index
        for index, nurse in enumerate(ward.nurses)
        if grade is None or nurse.grade in grades
        if skill is None or skill in nurse.skills + nurse.secondary_skills
    )


def _qualification(ward: WardDocument, line: Demand) -> str:
    names = [skill.label for skill in ward.skills if skill.id == line.skill]
    for rank, grade in enumerate(ward.grades):
        if grade.id == line.grade:
            plain = line.exact_grade or rank == 0
            names.insert(0, grade.label if plain else _("{} or above").format(grade.label))
    return ", ".join(names)
