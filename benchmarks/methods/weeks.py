"""Invented weeks in the shape of Aickelin and Dowsland's hospital, with their optima by HiGHS."""

import datetime as dt
from functools import cache
from itertools import product
from typing import NamedTuple

import highspy
import numpy as np

from solvers import WardDocument, lower
from solvers.engines.patterns.model import Modeller
from solvers.engines.patterns.schedule import UNACCEPTABLE, Model
from solvers.flatten import flatten
from solvers.kernels.layout import Bytes, Floats, Ints

OFF, DAY, NIGHT = range(3)
MONDAY = dt.date(2027, 1, 4)
GRADES, GRADE_SHARES = ("first", "second", "third"), (0.3, 0.3, 0.4)

# The days and nights of a week on days, and of a week on nights. The last three mix them.
CONTRACTS = {
    ((5, 0), (0, 4)): 0.5,
    ((4, 0), (0, 3)): 0.2,
    ((3, 0), (0, 3)): 0.12,
    ((2, 0), (0, 2)): 0.12,
    ((4, 1),): 0.02,
    ((3, 1),): 0.02,
    ((2, 1),): 0.02,
}
NIGHT_SHARE = 0.25  # of all shifts
SENIOR_LOAD = 0.8  # the part of the higher grades' shifts that their own demand takes

# Set so that the mean optimum lies between the 8.7 and the 21.1 of the two papers.
REQUESTS_A_NURSE = 2.2
REQUEST_DAYS = np.array([1, 1, 1, 1, 2, 3, 3]) / 12
REQUEST_COSTS = {3: 0.45, 8: 0.25, 12: 0.15, 18: 0.1, 90: 0.05}
NIGHTS_COSTS = {0: 0.5, 5: 0.2, 12: 0.3}  # for a nurse who dislikes them, or has just worked them


class Week(NamedTuple):
    model: Model
    optimum: int


@cache
def week(number: int) -> Week:
    """A draw whose demand cannot be met is drawn again, as the hospital would hire for it."""
    draws = np.random.default_rng(number)
    while True:
        model = _draw(draws)
        if (cost := optimum(model)) is not None:
            return Week(model, cost)


def _draw(draws: np.random.Generator) -> Model:
    nurses = draws.integers(20, 31)
    grades = np.sort(draws.choice(len(GRADES), nurses, p=GRADE_SHARES))
    contracts = [
        [*CONTRACTS][c] for c in draws.choice(len(CONTRACTS), nurses, p=[*CONTRACTS.values()])
    ]
    ward = {
        "start": MONDAY,
        "days": 7,
        "shift_types": [{"id": "D", "minutes": 450}, {"id": "N", "minutes": 570, "night": True}],
        "grades": [{"id": grade} for grade in GRADES],
        "nurses": [{"id": str(n), "grade": GRADES[grade]} for n, grade in enumerate(grades)],
        "demand": _tight_demand(grades, np.array([(c[0], c[-1]) for c in contracts]), draws),
    }
    problem = lower(WardDocument.parse(ward))
    patterns = [np.vstack([_patterns(*way) for way in contract]) for contract in contracts]
    costs = [_costs(hers, draws) for hers in patterns]
    return Modeller(problem, flatten(problem)).model(range(7), patterns, costs)


@cache
def _patterns(days: int, nights: int) -> Bytes:
    weeks = np.array(list(product((OFF, DAY, NIGHT), repeat=7)), np.uint8)
    is_rested = ~((weeks[:, :-1] == NIGHT) & (weeks[:, 1:] == DAY)).any(axis=1)
    return weeks[is_rested & ((weeks == DAY).sum(1) == days) & ((weeks == NIGHT).sum(1) == nights)]


def _tight_demand(grades: Ints, ways: Ints, draws: np.random.Generator) -> list[dict[str, object]]:
    """Put some nurses on nights, and then ask for every shift that the ward has."""
    worked = ways[:, 0].copy()  # [nurse, day or night]
    for nurse in draws.permutation(len(grades)):
        if worked[:, 1].sum() < NIGHT_SHARE * worked.sum():
            worked[nurse] = ways[nurse, 1]
    lines: list[dict[str, object]] = []
    for rank, grade in enumerate(GRADES):
        for shift, supply in zip("DN", worked[grades <= rank].sum(axis=0).tolist(), strict=True):
            total = supply if grade == GRADES[-1] else int(SENIOR_LOAD * supply) // 7 * 7
            for day in range(7):
                heads, date = total // 7 + (day < total % 7), MONDAY + dt.timedelta(day)
                lines.append({"shifts": [shift], "grade": grade, "date": date, "minimum": heads})
    return lines


def _costs(patterns: Bytes, draws: np.random.Generator) -> Floats:
    """A broken-up week, requests for days off, and what she has lately worked."""
    works = patterns != OFF
    costs = np.maximum((works[:, 1:] != works[:, :-1]).sum(axis=1) - 2.0, 0)
    requests = min(draws.poisson(REQUESTS_A_NURSE), 7)
    for day in draws.choice(7, requests, replace=False, p=REQUEST_DAYS):
        costs += works[:, day] * draws.choice([*REQUEST_COSTS], p=[*REQUEST_COSTS.values()])
    on_nights = (patterns == NIGHT).any(axis=1)
    costs += on_nights * draws.choice([*NIGHTS_COSTS], p=[*NIGHTS_COSTS.values()])
    costs += works[:, 5:].any(axis=1) * draws.integers(2)
    return np.minimum(costs - costs.min(), UNACCEPTABLE)


def optimum(model: Model) -> int | None:
    """The papers' integer programme: one pattern for each nurse, and every line covered."""
    solver, nurses = highspy.Highs(), len(model.qualified)
    solver.silent()
    solver.setOptionValue("threads", 1)
    least = np.append(np.ones(nurses), model.need)
    most = np.append(np.ones(nurses), np.full(len(model.need), np.inf))
    for bounds in zip(least, most, strict=True):
        solver.addRow(*bounds, 0, np.zeros(0, np.int32), np.zeros(0))
    for nurse in range(nurses):
        for pattern in range(model.patterns_from[nurse], model.patterns_from[nurse + 1]):
            spans = (slice(*model.lines_from[slot : slot + 2]) for slot in model.slots[pattern])
            lines = np.concatenate([model.lines[span] for span in spans])
            rows = np.append(nurse, nurses + lines[model.qualified[nurse, model.grade[lines]]])
            solver.addCol(model.costs[pattern], 0, 1, len(rows), rows, np.ones(len(rows)))
            solver.changeColIntegrality(pattern, highspy.HighsVarType.kInteger)
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    return round(solver.getObjectiveValue())
