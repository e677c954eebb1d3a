"""A checked roster in a ward's terms: hours, nights, weekends, refusals and shifts short."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from solvers.checker import Score
from solvers.document.fields import Roster
from solvers.lowering.almanac import Almanac
from solvers.primitives import DUTY, OFF, Values
from solvers.problem import Problem, Row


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
    # By day and shifts. One more nurse can meet several lines, so the largest gap counts.
    gaps: dict[tuple[int, Values], int]
    nights_short: int

    @property
    def shifts_short(self) -> int:
        return sum(self.gaps.values())

    @property
    def requests(self) -> int:
        return sum(nurse.requests for nurse in self.nurses.values())

    @property
    def refusals(self) -> int:
        return sum(nurse.refusals for nurse in self.nurses.values())

    @property
    def share_granted(self) -> float:
        return 1 - self.refusals / self.requests if self.requests else 1.0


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
    gaps: dict[tuple[int, Values], int] = defaultdict(int)
    for cover, on_duty in zip(problem.covers, score.on_duty, strict=True):
        if cover.source.kind == "demand" and on_duty < cover.wanted:
            key = cover.day, cover.values
            gaps[key] = max(gaps[key], cover.wanted - on_duty)
    return Figures(nurses, dict(gaps), sum(n for (_, v), n in gaps.items() if v <= nights))


def _weekends(almanac: Almanac, row: Row, values: tuple[int, ...], nights: set[int]) -> int:
    timeline = row.timeline(values)
    working = {day for day, value in timeline.items() if value > OFF or value == DUTY}
    return sum(
        not working.isdisjoint(range(first, first + almanac.weekend_length))
        or (almanac.ward.options.weekend.night_before and timeline.get(first - 1) in nights)
        for first in almanac.weekends
        if first >= 0
    )
