"""Each nurse's hours, nights, weekends and refusals, in this period and in those before it."""

from collections.abc import Sequence
from typing import NamedTuple

from scheduling.choosing.comparison import Side
from scheduling.choosing.measures import number
from solvers import Problem
from solvers.document.staff import Nurse
from solvers.figures import NurseFigures, figures

# What is shared out, and the kind of rule that says what a fair share of it is.
BURDENS = {"nights": "fair_nights", "weekends": "fair_weekends", "refusals": "fair_refusals"}


class Burden(NamedTuple):
    now: int
    before: int
    fair: str  # a number or a range, or "" where no rule shares it out
    excess: int  # above her fair share, or below it if negative
    bar_before: int  # in per cent of the ward's highest total
    bar_now: int


class Share(NamedTuple):
    nurse: Nurse
    hours: str
    contract_hours: str
    hours_over: float
    requests: int
    burdens: list[Burden]


def shares(problem: Problem, side: Side) -> list[Share]:
    found = figures(problem, side.cells, side.score).nurses
    columns = [_column(problem, found, name) for name in BURDENS]
    return [
        _share(nurse, found[nurse.id], burdens)
        for nurse, *burdens in zip(problem.ward.nurses, *columns, strict=True)
    ]


def _share(nurse: Nurse, hers: NurseFigures, burdens: Sequence[Burden]) -> Share:
    due = hers.contract_minutes
    return Share(
        nurse,
        number(round(hers.minutes / 60, 1)),
        "" if due is None else number(round(due / 60, 1)),
        0 if due is None else round((hers.minutes - due) / 60, 1),
        hers.requests,
        list(burdens),
    )


def _column(problem: Problem, found: dict[str, NurseFigures], name: str) -> list[Burden]:
    amounts = [
        (getattr(found[nurse.id], name), getattr(nurse.history, name))
        for nurse in problem.ward.nurses
    ]
    highest = max(map(sum, amounts), default=0) or 1
    column = []
    for row, (now, before) in zip(problem.rows, amounts, strict=True):
        fair, excess = "", 0
        for count in (count for count in row.counts if count.source.kind == BURDENS[name]):
            least, most = count.minimum, count.maximum or 0
            fair = str(least) if least == most else f"{least}\N{EN DASH}{most}"
            excess = now - min(max(now, least), most)
        bars = (round(100 * amount / highest) for amount in (before, now))
        column.append(Burden(now, before, fair, excess, *bars))
    return column
