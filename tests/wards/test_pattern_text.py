import datetime as dt

import pytest
from django.core.exceptions import ValidationError
from hypothesis import given, settings
from hypothesis import strategies as st

from solvers.document.fields import WEEKDAYS
from solvers.document.shifts import ShiftType
from solvers.rules.custom import CustomSequence, Step
from wards.pattern_text import PatternText

AWKWARD = ["D", "d", "off", "or", "-", 'a "b", c', "7", "x\u2028y"]
TEXT = PatternText([ShiftType(id=key, minutes=60) for key in AWKWARD])

steps = st.sampled_from(["on", "off", "any"]) | st.builds(
    Step, shifts=st.lists(st.sampled_from(AWKWARD), min_size=1, unique=True), off=st.booleans()
)
sequences = st.builds(
    CustomSequence,
    steps=st.lists(steps, min_size=1, max_size=4),
    weekdays=st.lists(st.sampled_from(WEEKDAYS), unique=True),
    dates=st.lists(st.dates(dt.date(2000, 1, 1), dt.date(2100, 1, 1)), max_size=2),
    points=st.integers(1, 99),
)


@settings(max_examples=50, derandomize=True, deadline=None)
@given(st.lists(sequences, max_size=3))
def test_whatever_is_written_reads_back_however_the_shifts_are_named(written):
    read = TEXT.read_sequences(TEXT.write_sequences(written))
    assert [CustomSequence(**fields) for fields in read] == written


def test_not_means_every_other_shift_or_a_day_off():
    text = PatternText([ShiftType(id=key, minutes=60) for key in "ELN"])
    [sequence] = text.read_sequences("not n, not E or off")
    assert sequence["steps"] == [
        {"shifts": ["E", "L"], "off": True},
        {"shifts": ["L", "N"], "off": False},
    ]


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("D or", "ends too soon"),
        ("starting Fri", "Begin with the days"),
        ("D starting 31/01", "neither a weekday"),
        ("D counts two", "whole number"),
        ("D counts 2 D", "out of place"),
    ],
)
def test_a_line_that_cannot_be_read_is_named(line, complaint):
    with pytest.raises(ValidationError, match=f"Line 3: .*{complaint}"):
        TEXT.read_sequences(f"D\n\n{line}")
