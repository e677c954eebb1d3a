"""The parameters that change how a rule is counted."""

import pytest

from solvers import InputError
from tests.support.rows import SHIFT_TYPES, cost, day, found, leave, score

NIGHT = {"shifts": ["N"]}


def custom(*patterns, **fields):
    return {"kind": "pattern", "label": "Ours", "patterns": list(patterns), **fields}


def test_hours_can_have_some_grace_and_cost_by_another_step():
    most = {"kind": "max_hours", "hours": 8.5}
    assert cost("N", most) == 20
    assert cost("N", most | {"grace_minutes": 59}) == 10
    assert cost("N", most | {"step_minutes": 15}) == 60
    assert cost("E", {"kind": "min_hours", "hours": 9.5, "grace_minutes": 59}) == 10


def test_the_excess_of_shifts_can_be_squared():
    assert cost("EEEE", {"kind": "max_shifts", "count": 1, "squared": True}) == 90
    assert cost("E...", {"kind": "min_shifts", "count": 3, "squared": True}) == 40


def test_weeks_begin_on_the_wards_own_weekday():
    rule = {"kind": "max_shifts", "count": 2, "per": "week"}
    assert cost(".....EE E......", rule) == 0
    assert cost(".....EE E......", rule, options={"first_weekday": "sat"}) == 10


def test_a_week_cut_short_keeps_its_maximum_and_has_part_of_its_minimum():
    assert cost("EEEE... EEEE", {"kind": "max_shifts", "count": 4, "per": "week"}) == 0
    assert cost("EEEE... E...", {"kind": "min_shifts", "count": 4, "per": "week"}) == 10


def test_a_mixed_week_is_weighed_and_leave_lowers_a_weeks_shifts():
    rule = {"kind": "weekly_shifts", "days": 4, "nights": 2}
    assert cost("EE..N..", rule) == 0
    assert cost("E......", rule) == 20
    assert cost("EE.....", rule, requests=leave(4, 5, 6)) == 0


def test_a_run_that_is_longer_than_any_allowed_costs_for_each_day():
    assert cost("NNNN", {"kind": "run_lengths", "lengths": [2], **NIGHT}) == 20


def test_long_rest_reaches_over_a_day_off():
    rule = {"kind": "min_rest", "hours": 35}
    assert cost("L.E", rule) == 10  # from 22:00 to 07:00 two days on is 33 hours
    assert cost("L.L", rule) == 0


def test_friday_night_makes_a_weekend_only_if_the_ward_says_so():
    rule = {"kind": "max_weekends", "count": 0}
    assert cost("....N..", rule) == 0
    assert cost("....N..", rule, options={"weekend": {"night_before": True}}) == 10
    assert cost("....NNN", rule, options={"weekend": {"night_before": True}}) == 10


def test_a_weekend_can_be_friday_and_saturday():
    options = {"weekend": {"days": ["fri", "sat"]}}
    assert cost("....EE.", {"kind": "complete_weekends"}, options=options) == 0
    assert cost("...N...", {"kind": "no_night_before_free_weekend"}, options=options) == 10


def test_half_a_weekend_of_leave_is_not_a_split_weekend():
    assert cost(".....E.", {"kind": "complete_weekends"}, requests=leave(6)) == 0


def test_by_their_times_a_long_day_spans_an_early_and_a_late_overlaps_it():
    shifts = [*SHIFT_TYPES, {"id": "D", "start": "07:00", "end": "20:00"}]
    together = {"kind": "work_together", "nurse": "Ann", "other": "Bea"}
    rows = {"Ann": "EDE", "Bea": "DEN"}
    assert cost(rows, together, shift_types=shifts) == 30
    assert cost(rows, together | {"by_times": True}, shift_types=shifts) == 20
    apart = together | {"kind": "keep_apart", "by_times": True}
    assert [days for _cost, days, _text in found({"Ann": "EE", "Bea": "LN"}, apart)] == [[0]]


def test_a_custom_pattern_can_start_on_some_days_only():
    assert cost("NNNNNNN", custom({"steps": [NIGHT], "weekdays": ["tue", "fri"]})) == 20
    assert cost("NNNNNNN", custom({"steps": [NIGHT], "dates": [day(3)], "points": 4})) == 40


def test_a_custom_pattern_can_be_held_between_bounds_in_each_window():
    two_off = {"steps": ["off", "off"]}
    rule = custom(two_off, minimum=1, maximum=None, per="week")
    assert found("EEEEE.. .E.E.E.", rule) == [
        (10, list(range(7, 14)), "Ann has the pattern 0 times (Mon 8 Mar to Sun 14 Mar).")
    ]
    assert cost(".....", custom(two_off, maximum=1, squared=True)) == 90
    assert cost(".....", custom(two_off, maximum=1, step=2)) == 20


def test_a_custom_pattern_can_count_minutes():
    rule = custom({"steps": [NIGHT], "points": 600}, maximum=900, step=60, in_minutes=True)
    assert found("NN", rule) == [(50, [0, 1], "Ann has 20 hours (Mon 1 Mar to Tue 2 Mar).")]


def test_words_stand_for_weights():
    rule = {"kind": "never_work", **NIGHT}
    assert [cost("N", rule | {"weight": word}) for word in ("important", "nice")] == [30, 5]


def test_a_rule_can_be_an_objective_of_its_own():
    rules = [{"kind": "never_work", "id": "calm", **NIGHT}, {"kind": "max_days_on", "days": 1}]
    scored = score("NN", *rules, objectives=["calm", "patterns", "cover"])
    assert scored.objectives == {"calm": 20, "patterns": 10}


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ({"kind": "max_joy"}, "rules[0]: there is no rule of the kind 'max_joy'"),
        ({"kind": "max_days_on"}, "rules[0].days: this field is needed"),
        ({"kind": "never_work", "shifts": ["X"]}, "rules[0].shifts: there is no shift type 'X'"),
        (custom({"steps": ["on"]}, minimum=1), "rules[0]: the minimum is above the maximum"),
        (
            {"kind": "no_lone_night", "nurse": "Ann", "contract": "full"},
            "rules[0]: a rule is for a contract or for a nurse, not both",
        ),
    ],
)
def test_a_rule_that_makes_no_sense_is_refused(rule, message):
    with pytest.raises(InputError) as refusal:
        score("E", rule)
    assert str(refusal.value) == message
