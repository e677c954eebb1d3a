"""The places that a roster leaves unfilled, and what it takes to fill each."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from solvers.checker import Score
from solvers.document.demand import Demand
from solvers.document.ward import WardDocument
from solvers.lowering.covers import grades_that_count, lines_by_day
from solvers.primitives import Cover
from solvers.problem import Problem


class Vacancy(NamedTuple):
    """One more nurse on a shift, with the grade and skills that are lacking there."""

    day: int
    shift: str
    grade: str | None = None
    skills: tuple[str, ...] = ()

    def meets(self, line: Demand, ward: WardDocument) -> bool:
        return (
            self.shift in line.shifts
            and (line.skill is None or line.skill in self.skills)
            and (
                line.grade is None
                or self.grade in grades_that_count(ward, line.grade, line.exact_grade)
            )
        )

    def qualification(self, ward: WardDocument) -> str:
        """Such as "Registered nurse, Eye-trained", or "" if anyone will do."""
        grades = [grade.label for grade in ward.grades if grade.id == self.grade]
        return ", ".join(grades + [s.label for s in ward.skills if s.id in self.skills])


def short_lines(problem: Problem, score: Score) -> Iterator[tuple[Demand, Cover, int]]:
    """Each line of demand on a day when it is short, and by how many nurses."""
    staffed = (
        (cover, on_duty)
        for cover, on_duty in zip(problem.covers, score.on_duty, strict=True)
        if cover.source.kind == "demand"
    )
    for (_day, line), (cover, on_duty) in zip(lines_by_day(problem.ward), staffed, strict=True):
        if on_duty < cover.wanted:
            yield line, cover, cover.wanted - on_duty


def vacancies(problem: Problem, score: Score) -> list[Vacancy]:
    """In order of day and shift. One nurse is asked to meet as many short lines as she can."""
    ward = problem.ward
    gaps: dict[int, dict[Demand, int]] = defaultdict(dict)
    for line, cover, gap in short_lines(problem, score):
        gaps[cover.day][line] = gap
    order = {shift.id: index for index, shift in enumerate(ward.shift_types)}
    found = (vacancy for day, short in gaps.items() for vacancy in _fill(ward, day, short))
    return sorted(found, key=lambda vacancy: (vacancy.day, order[vacancy.shift]))


def _fill(ward: WardDocument, day: int, short: dict[Demand, int]) -> Iterator[Vacancy]:
    lowest_first = [None, *(grade.id for grade in reversed(ward.grades))]
    every_skill = tuple(skill.id for skill in ward.skills)
    while short:
        shifts = dict.fromkeys(shift for line in short for shift in line.shifts)
        choices = [Vacancy(day, s, grade, every_skill) for grade in lowest_first for s in shifts]
        best = max(choices, key=lambda choice: sum(choice.meets(line, ward) for line in short))
        met = [line for line in short if best.meets(line, ward)]
        needed = {line.skill for line in met}
        yield best._replace(skills=tuple(skill for skill in every_skill if skill in needed))
        short = {line: left for line, gap in short.items() if (left := gap - (line in met))}


def with_filled(ward: WardDocument, filled: Iterable[Vacancy]) -> WardDocument:
    """The ward with less demand where nurses from outside work, so that searches see them too."""
    helpers = defaultdict(list)
    for vacancy in filled:
        helpers[vacancy.day].append(vacancy)
    if not helpers:
        return ward
    kept = [line for line in ward.demand if not (line.date and ward.day(line.date) in helpers)]
    lessened = [
        _less(line, sum(helper.meets(line, ward) for helper in helpers[day])).model_copy(
            update={"date": ward.date(day), "weekdays": ()}
        )
        for day, line in lines_by_day(ward)
        if day in helpers
    ]
    return ward.replace(demand=kept + lessened)


def _less(line: Demand, heads: int) -> Demand:
    levels = {
        name: None if (level := getattr(line, name)) is None else max(level - heads, 0)
        for name in ("minimum", "preferred", "maximum")
    }
    if line.minimum and not levels["minimum"]:
        levels["preferred"] = None  # with no minimum, a shift is called short below this
    return line.model_copy(update=levels)
