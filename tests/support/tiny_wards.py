"""Wards of a few nurses and days, for following a method by hand."""

import datetime as dt

import numpy as np

from solvers import Stop, WardDocument, lower
from solvers.engines.published.trial import Trial
from solvers.search import Search

MONDAY = dt.date(2027, 3, 1)
SHIFTS = {
    "E": {"id": "E", "start": "07:00", "end": "14:30"},
    "L": {"id": "L", "start": "13:30", "end": "21:00"},
    "N": {"id": "N", "start": "21:00", "end": "07:00"},
}


def tiny_problem(nurses="A", shifts="ELN", days=7, objectives=(), **parts):
    ward = {
        "start": MONDAY,
        "days": days,
        "shift_types": [SHIFTS[shift] for shift in shifts],
        "nurses": [{"id": nurse} if isinstance(nurse, str) else nurse for nurse in nurses],
    }
    return lower(WardDocument.parse(ward | parts), objectives)


def on(day):
    """Day 1 is the Monday, as the papers count."""
    return MONDAY + dt.timedelta(day - 1)


def daily(shift, heads, **line):
    return [
        {"shifts": [shift], "date": on(day), "minimum": minimum, **line}
        for day, minimum in enumerate(heads, 1)
    ]


def grid_of(problem, *rows):
    values = [[0 if cell == "." else problem.value_ids.index(cell) for cell in row] for row in rows]
    return np.array(values, np.uint8)


def rows_of(problem, grid):
    return ["".join(problem.value_ids[value] or "." for value in row) for row in grid]


def trial_of(problem, iterations=10**9, seed=0):
    return Trial(Search(problem, Stop(iterations=iterations), seed, 1, (), None))
