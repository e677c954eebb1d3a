import datetime as dt

from solvers import check, lower
from solvers.samples.eye_ward import A_MONDAY, demo_ward, previous_period


def test_the_demo_has_the_shape_of_a_real_eye_ward():
    ward = demo_ward()
    assert (len(ward.nurses), len(ward.grades), len(ward.shift_types), ward.days) == (24, 4, 3, 28)
    assert 270 <= sum(request.date >= ward.start for request in ward.requests) <= 330
    assert {request.kind for request in ward.requests} >= {"leave", "duty", "day_off", "shift"}
    assert all(nurse.history.days == len(nurse.history.shifts) == 28 for nurse in ward.nurses)


def test_it_is_the_same_ward_from_any_monday():
    def by_day(ward):
        return [(r.nurse, ward.day(r.date), r.kind, r.shifts, r.priority) for r in ward.requests]

    assert by_day(demo_ward()) == by_day(demo_ward(A_MONDAY + dt.timedelta(weeks=61)))


def test_the_roster_of_the_period_before_breaks_no_hard_rule():
    ward, roster = previous_period(A_MONDAY)
    assert check(lower(ward), roster).hard == []
