"""A checked roster in a ward's terms: hours, nights, weekends, refusals and shifts short."""

from collections import Counter
from dataclasses import dataclass

from solvers.checker import Score
from solvers.document.fields import Roster
from solvers.lowering.almanac import Almanac
from solvers.primitives import DUTY, OFF, Values
from solvers.problem import Problem, Row
from solvers.vacancies import short_lines, vacancies


@dataclass(frozen=True)
class NurseFigures:
    minutes: int  # with leave and duties credited
    contract_minutes: int | None
    shifts: int
    nights: int
    weekends: int
    requests: int
    refusals: int


@dataclass(frozen=True)
class Figures:
    nurses: dict[str, NurseFigures]
    short: frozenset[tuple[int, Values]]  # the days and shifts with a line of demand unmet
    shifts_short: int  # how many more nurses' shifts it would take to meet them all
    nights_short: int

    @property
    def requests(self) -> int:
        return sum(nurse.requests for nurse in self.nurses.values())

    @property
    def refusals(self) -> int:
        return sum(nurse.refusals for nurse in self.nurses.values())


def figures(problem: Problem, roster: Roster, score: Score) -> Figures:
    ward, almanac = problem.ward, Almanac(problem.ward)
    minutes = [0, *(shift.paid_minutes for shift in ward.shift_types)]
    nights = {value for value, shift in enumerate(ward.shift_types, 1) if shift.is_night}
    refusals = Counter(v.nurse for v in score.violations if v.source.request)
    nurses = {
        row.nurse.id: NurseFigures(
            minutes=sum(minutes[value] for value in values)
            + sum(credit for day, credit in row.credit.items() if day >= 0),
            contract_minutes=row.contract_minutes,
            shifts=sum(value != OFF for value in values),
            nights=sum(value in nights for value in values),
            weekends=_weekends(almanac, row, values, nights),
            requests=sum(cell.source.request is not None for cell in row.cells),
            refusals=refusals[row.nurse.id],
        )
        for row, values in zip(problem.rows, problem.encode(roster), strict=True)
    }
    short = frozenset(
        (cover.day, cover.values) for _line, cover, _gap in short_lines(problem, score)
    )
    unfilled = [problem.value_ids.index(vacancy.shift) for vacancy in vacancies(problem, score)]
    return Figures(nurses, short, len(unfilled), sum(value in nights for value in unfilled))


def _weekends(almanac: Almanac, row: Row, values: tuple[int, ...], nights: set[int]) -> int:
    timeline = row.timeline(values)
    working = {day for day, value in timeline.items() if value > OFF or value == DUTY}
    return sum(
        not working.isdisjoint(range(first, first + almanac.weekend_length))
        or (almanac.ward.options.weekend.night_before and timeline.get(first - 1) in nights)
        for first in almanac.weekends
        if first >= 0
    )
