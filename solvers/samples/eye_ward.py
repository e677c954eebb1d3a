"""The demo: an invented eye ward, shaped like the one that Landa-Silva and Le describe.

It has few spare hours, and most nurses want the same weekends off, so no roster both covers every
shift and grants every request.
"""

import datetime as dt
from importlib.resources import files
from typing import Any

from solvers.document.ward import WardDocument
from solvers.samples.wishes import invent_requests
from solvers.tallies import tally_roster

DAYS = 28
A_MONDAY = dt.date(2030, 1, 7)

_SHIFT_TYPES = [
    {"id": "E", "name": "Early", "start": "07:00", "end": "14:45", "minutes": 450},
    {"id": "L", "name": "Late", "start": "13:00", "end": "21:00", "minutes": 450},
    {"id": "N", "name": "Night", "start": "20:45", "end": "07:15", "minutes": 600},
]
_GRADES = {
    "registered": "Registered nurse",
    "enrolled": "Enrolled nurse",
    "auxiliary": "Auxiliary",
    "student": "Student",
}
_CONTRACTS = {
    "full": ("Full time", 37.5),
    "four-days": ("Four days", 30),
    "three-days": ("Three days", 22.5),
    "two-days": ("Two days", 15),
    "nights": ("Two nights", 20),
}
# Name, grade, contract, and whether she is eye-trained.
_STAFF = [
    ("Amara Okafor", "registered", "full", True),
    ("Bethan Price", "registered", "full", True),
    ("Callum Reid", "registered", "full", False),
    ("Dalia Haddad", "registered", "full", True),
    ("Elena Marin", "registered", "full", False),
    ("Farah Siddiqui", "registered", "full", True),
    ("Grace Tembo", "registered", "full", True),
    ("Hannah O'Neil", "registered", "four-days", True),
    ("Ingrid Solberg", "registered", "four-days", False),
    ("Joel Abraham", "registered", "three-days", True),
    ("Kirsty Muir", "registered", "two-days", False),
    ("Lucia Ferraz", "registered", "nights", True),
    ("Maeve Doyle", "enrolled", "full", True),
    ("Nadia Kowal", "enrolled", "full", False),
    ("Owen Pryce", "enrolled", "full", False),
    ("Priya Nair", "enrolled", "four-days", True),
    ("Rosa Delgado", "enrolled", "three-days", False),
    ("Sian Howells", "enrolled", "three-days", False),
    ("Tomas Varga", "auxiliary", "full", False),
    ("Una Brennan", "auxiliary", "full", False),
    ("Vera Lindo", "auxiliary", "four-days", False),
    ("Wen Zhao", "auxiliary", "three-days", False),
    ("Yasmin Adeyemi", "student", "three-days", False),
    ("Zoë Carver", "student", "three-days", False),
]
_RULES: dict[str, dict[str, Any]] = {
    "contract-hours": {"kind": "contract_hours", "under": 7.5, "over": 2.5},
    "hours-a-week": {"kind": "max_hours", "hours": 48, "per": "week"},
    "days-on": {"kind": "max_days_on", "days": 6},
    "rest": {"kind": "min_rest", "hours": 10},
    "nights-in-a-row": {"kind": "max_shift_run", "days": 4, "shifts": ["N"]},
    "after-nights": {"kind": "days_off_after_nights", "days": 2},
    "weekends": {"kind": "max_weekends", "count": 3},
    "lone-night": {"kind": "no_lone_night", "weight": "important"},
    "whole-weekends": {"kind": "complete_weekends", "weight": "important"},
    "lone-day": {"kind": "min_days_on", "days": 2, "contract": "full", "weight": "nice"},
    "late-then-early": {"kind": "succession", "first": ["L"], "then": ["E"], "weight": "nice"},
    "nights-only": {"kind": "never_work", "shifts": ["E", "L"], "contract": "nights"},
    "mentor": {"kind": "work_together", "nurse": "yasmin", "other": "bethan", "weight": "nice"},
    "fair-nights": {"kind": "fair_nights"},
    "fair-weekends": {"kind": "fair_weekends"},
    "fair-refusals": {"kind": "fair_refusals"},
}
# One pair of hands too few by day is less grave than a night short, or a shift with nobody trained.
_BY_DAY = {"below_minimum": 40}
_CLINIC_DAYS = ["mon", "tue", "wed", "thu", "fri", "sat"]
_EARLY = {"shifts": ["E"], "grade": "enrolled", "weights": _BY_DAY}
_DEMAND = [
    {**_EARLY, "weekdays": _CLINIC_DAYS, "minimum": 4},
    {**_EARLY, "weekdays": ["sun"], "minimum": 3},
    {"shifts": ["L"], "grade": "enrolled", "minimum": 3, "weights": _BY_DAY},
    {"shifts": ["N"], "grade": "enrolled", "minimum": 2, "maximum": 2},
    *({"shifts": [shift], "grade": "registered", "minimum": 1} for shift in "EL"),
    *({"shifts": [shift], "skill": "eye", "minimum": 1} for shift in "ELN"),
    *({"shifts": [s], "grade": "auxiliary", "exact_grade": True, "minimum": 1} for s in "EL"),
]


def demo_ward(start: dt.date = A_MONDAY) -> WardDocument:
    """Four weeks from a Monday, after those of `previous_period`. Any Monday will do."""
    before, roster = previous_period(start)
    tallies = tally_roster(before, roster)
    ward = _ward(start, seed=2)
    nurses = [
        {**dict(nurse), "history": {"shifts": roster[nurse.id], **tallies[nurse.id]}}
        for nurse in ward.nurses
    ]
    settled = [request for request in before.requests if request.fixes_the_day]
    return ward.replace(nurses=nurses, requests=[*settled, *ward.requests])


def previous_period(start: dt.date) -> tuple[WardDocument, dict[str, list[str | None]]]:
    """The four weeks before `start`, and the roster that the ward worked in them."""
    lines = files(__package__).joinpath("eye_ward_roster.txt").read_text().splitlines()
    roster = {
        nurse: [None if letter == "." else letter for letter in "".join(weeks)]
        for nurse, *weeks in map(str.split, lines)
    }
    return _ward(start - dt.timedelta(DAYS), seed=1), roster


def _ward(start: dt.date, seed: int) -> WardDocument:
    if start.weekday() != 0:
        raise ValueError("the demo ward's periods begin on a Monday")
    nurses = [
        {
            "id": name.split()[0].lower().replace("ë", "e"),
            "name": name,
            "grade": grade,
            "contract": contract,
            "skills": ["eye"] if trained else [],
        }
        for name, grade, contract, trained in _STAFF
    ]
    day_staff = [n["id"] for n in nurses if n["grade"] in ("auxiliary", "student")]
    no_nights = [
        {"id": f"no-nights-{nurse}", "kind": "never_work", "shifts": ["N"], "nurse": nurse}
        for nurse in day_staff
    ]
    ward = WardDocument.parse(
        {
            "name": "Larch Eye Ward",
            "start": start,
            "days": DAYS,
            "shift_types": _SHIFT_TYPES,
            "grades": [{"id": key, "name": name} for key, name in _GRADES.items()],
            "skills": [{"id": "eye", "name": "Eye-trained"}],
            "contracts": [
                {"id": key, "name": name, "hours_per_week": hours}
                for key, (name, hours) in _CONTRACTS.items()
            ],
            "nurses": nurses,
            "rules": [*({"id": key, **rule} for key, rule in _RULES.items()), *no_nights],
            "demand": _DEMAND,
        }
    )
    return ward.replace(requests=invent_requests(ward, seed))
