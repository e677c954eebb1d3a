"""A tiny ward whose rosters are written as strings, for costs that are worked out by hand.

A row such as `EEL.NN.` has a letter for each day and a dot for off; spaces are only for the eye.
The period starts on Monday 1 March 2027 unless a test says otherwise.
"""

import datetime as dt

from solvers import WardDocument, check, lower

MONDAY = dt.date(2027, 3, 1)

SHIFT_TYPES = [
    {"id": "E", "name": "Early", "start": "07:00", "end": "15:00"},
    {"id": "L", "name": "Late", "start": "14:00", "end": "22:00"},
    {"id": "N", "name": "Night", "start": "21:00", "end": "07:00"},
]


def day(number):
    return MONDAY + dt.timedelta(number)


def cells(row):
    return [None if letter == "." else letter for letter in row.replace(" ", "")]


def request(kind, on, nurse="Ann", **fields):
    return {"nurse": nurse, "kind": kind, "date": day(on), **fields}


def leave(*days, **fields):
    return [request("leave", on, **fields) for on in days]


def score(rows, *rules, past="", nurses=None, objectives=(), **parts):
    """`rows` is Ann's row, or one for each name. `nurses` gives further fields by name."""
    rows = {"Ann": rows} if isinstance(rows, str) else rows
    roster = {name: cells(row) for name, row in rows.items()}
    fields = {"Ann": {"history": {"shifts": cells(past)}}}
    ward = {
        "start": MONDAY,
        "days": len(roster["Ann"]),
        "shift_types": SHIFT_TYPES,
        "skills": [{"id": "eye", "name": "Eye trained"}],
        "contracts": [{"id": "full", "hours_per_week": 40}, {"id": "half", "hours_per_week": 20}],
        "nurses": [
            {"id": name, "contract": "full", **fields.get(name, {}), **(nurses or {}).get(name, {})}
            for name in roster
        ],
        "rules": [{"weight": 10, **rule} for rule in rules],
    }
    return check(lower(WardDocument.parse(ward | parts), objectives), roster)


def cost(rows, *rules, **parts):
    return score(rows, *rules, **parts).penalty


def found(rows, *rules, **parts):
    """The cost, the days and the summary of each violation."""
    return [(v.cost, list(v.days), v.summary) for v in score(rows, *rules, **parts).violations]
