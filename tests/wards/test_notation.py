import datetime as dt

import pytest
from django.core.exceptions import ValidationError

from solvers.document.requests import Request
from solvers.document.shifts import ShiftType
from wards.notation import Notation


def notation(*codes):
    names = {"E": "Early", "N": "Night"}
    return Notation(
        [ShiftType(id=f"#{c}", code=c, name=names.get(c, ""), minutes=60) for c in codes]
    )


def hours(start, end):
    return {"start": dt.time(*start), "end": dt.time(*end)}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", []),
        (" - ", []),
        ("o", [{"kind": "day_off"}]),
        ("Day\N{NO-BREAK SPACE}off !", [{"kind": "day_off", "priority": "high"}]),
        ("W?", [{"kind": "day_on", "priority": "low"}]),
        ("night", [{"kind": "shift", "shifts": ["#N"]}]),
        ("ld/e!!", [{"kind": "shift", "shifts": ["#E", "#LD"], "priority": "must"}]),
        ("\N{EN DASH}N", [{"kind": "not_shift", "shifts": ["#N"]}]),
        ("no night", [{"kind": "not_shift", "shifts": ["#N"]}]),
        ("9:30-15", [{"kind": "hours", **hours((9, 30), (15,))}]),
        ("930 - 2400", [{"kind": "hours", **hours((9, 30), (0,))}]),
        ("A/L", [{"kind": "leave", "label": "Annual leave"}]),
        ("leave Jury service", [{"kind": "leave", "label": "Jury service"}]),
        ("sd", [{"kind": "duty", "label": "Study day", **hours((9,), (17,))}]),
        ("duty Eye clinic 8-12", [{"kind": "duty", "label": "Eye clinic", **hours((8,), (12,))}]),
        ("W; O # a; b #1", [{"kind": "day_on"}, {"kind": "day_off", "note": "a; b #1"}]),
    ],
)
def test_a_cell_is_read_as_people_write_it(text, expected):
    assert notation("E", "LD", "N").read(text) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Q", "“Q” is not a request. Try O for a day off, AL for leave, or E, N."),
        ("E/Q", "“E/Q” is not a request"),
        ("9-25", "25:00 is not a time of day"),
        ("duty Clinic", "needs its hours"),
        ("# why", "A note needs a request"),
        ("!", "is not a request"),
    ],
)
def test_what_means_nothing_is_refused_with_a_way_forward(text, cause):
    with pytest.raises(ValidationError, match=cause):
        notation("E", "N").read(text)


@pytest.mark.parametrize("codes", [("E", "N"), ("O", "W"), ("AL", "off"), ("d", "D")])
def test_what_is_written_reads_back_whatever_the_wards_codes(codes):
    keys = [f"#{code}" for code in codes]
    cell = [
        {"kind": "day_off", "priority": "must"},
        {"kind": "day_on"},
        {"kind": "shift", "shifts": keys[:1], "priority": "low"},
        {"kind": "not_shift", "shifts": keys},
        {"kind": "hours", **hours((22,), (6, 15))},
        {"kind": "leave", "label": "Annual leave"},
        {"kind": "duty", "label": "Clinic 2-3", **hours((8,), (12,))},
    ]
    text = notation(*codes).write(Request(nurse="a", weekday="mon", **fields) for fields in cell)
    assert notation(*codes).read(text) == cell
