import datetime as dt

import pytest

from solvers import InputError, check, lower, read_ward
from tests.support.rows import cells
from tests.support.ward_files import CURTOIS


def scored(asa, bo):
    return check(lower(read_ward(CURTOIS.encode())), {"Åsa": cells(asa), "Bo": cells(bo)})


def test_cover_and_requests_make_the_penalty():
    score = scored(".EE....", ".EE....")
    assert score.objectives == {"cover": 100 + 1, "requests": 3 + 2}
    assert score.hard == []


def test_every_working_rule_is_hard():
    score = scored("LE.LEEE", "..L..E.")
    assert {(v.nurse, v.source.kind) for v in score.violations if v.hard} == {
        *(("Åsa", kind) for kind in ("request", "succession", "max_hours", "max_shifts")),
        ("Åsa", "min_days_off"),
        *(("Bo", kind) for kind in ("never_work", "min_days_on", "max_weekends")),
    }


def test_the_usual_cover_of_a_weekday_carries_on_into_the_next_period():
    ward = read_ward(CURTOIS.encode())
    later = lower(ward.replace(start=ward.start + dt.timedelta(7)))
    assert [(cover.day, cover.minimum) for cover in later.covers] == [(0, 1), (1, 1), (2, 2)]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\n7\n", "\n401\n", "line 3: the number of days is 401, and should be from 1 to 400"),
        ("L,480,E", "L,480,X", "line 7: there is no shift type 'X'"),
        ("L,480,E", "E,480,", "line 7: another shift type has the id 'E'"),
        ("L=0,2400", "L=0,lots", "line 11: max minutes should be a whole number, not 'lots'"),
        ("2,2,0\n", "2,2\n", "line 11: 7 values given, 8 expected"),
        ("Åsa,0\n", "Åsa,7\n", "line 14: the day is 7, and should be from 0 to 6"),
        ("Bo,0,E,3", "Cy,0,E,3", "line 17: there is no nurse 'Cy'"),
        ("_DAYS_OFF", "_BREAKS", "line 13: the section 'SECTION_BREAKS' is not supported"),
        (
            CURTOIS[CURTOIS.index("SECTION_COVER") :],
            "",
            "SECTION_COVER: it is missing, or has no lines",
        ),
    ],
)
def test_a_fault_is_refused_with_its_line(old, new, message):
    with pytest.raises(InputError) as refusal:
        read_ward(CURTOIS.replace(old, new).encode())
    assert str(refusal.value) == message
