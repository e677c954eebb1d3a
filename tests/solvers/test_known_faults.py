"""What users report of other rostering tools, and must not happen here."""

import pytest

from solvers import Stop, WardDocument, lower, solve
from tests.support.rows import MONDAY, SHIFT_TYPES, cost, day, found, leave, request, score


def test_a_shift_over_midnight_has_its_length_and_its_day():
    assert found("N", {"kind": "max_hours", "hours": 9}) == [
        (10, [0], "Ann has 10 hours (Mon 1 Mar).")
    ]
    weekly = {"kind": "max_shifts", "count": 1, "per": "week"}
    assert cost("......N N......", weekly) == 0


def test_a_shift_over_midnight_clashes_with_leave_on_the_next_day():
    assert score("N.", requests=leave(1)).hard == ["Ann works Night during her leave (Mon 1 Mar)."]
    assert score("L.", requests=leave(1)).hard == []
    assert score(".N", requests=leave(2)).hard  # the leave is in the next period


def test_rest_rules_see_a_duty_that_was_entered_by_hand():
    ward = {"requests": [request("duty", 1, start="09:00", end="17:00")]}
    assert found("N..", {"kind": "min_rest", "hours": 11}, **ward) == [
        (10, [0], "Ann works Night too close to another duty (Mon 1 Mar).")
    ]
    assert cost("L..", {"kind": "min_rest", "hours": 11}, **ward) == 0
    assert cost("..E", {"kind": "min_rest", "hours": 15}, **ward) == 10
    assert cost("N..", {"kind": "days_off_after_nights", "days": 2}, **ward) == 20


@pytest.mark.parametrize(
    ("rule", "past", "row"),
    [
        ({"kind": "max_days_on", "days": 4}, ".EEEE", "E......"),
        ({"kind": "min_days_off", "days": 2}, "E.", "EE....."),
        ({"kind": "min_rest", "hours": 11}, "L", "E......"),
        ({"kind": "days_off_after_nights", "days": 2}, "NN.", "EE....."),
        ({"kind": "max_weekends_in_a_row", "count": 2}, "EE ..... EE", ".....EE"),
        ({"kind": "max_weekends_in_four", "count": 1}, "E." + "......." * 2, ".....EE"),
    ],
)
def test_rules_do_not_stop_at_the_end_of_the_month(rule, past, row):
    assert (cost(row, rule), cost(row, rule, past=past)) == (0, 10)


def test_nobody_is_left_without_shifts_though_one_nurse_could_cover_the_ward():
    ward = {
        "start": MONDAY,
        "days": 7,
        "shift_types": SHIFT_TYPES[:1],
        "contracts": [{"id": "part", "hours_per_week": 24}],
        "nurses": [{"id": name, "contract": "part"} for name in ("Ann", "Bea", "Cy")],
        "rules": [{"kind": "contract_hours"}],
        "demand": [{"shifts": ["E"], "weekdays": ["mon", "tue"], "minimum": 1, "maximum": 1}],
    }
    result = solve(lower(WardDocument.parse(ward)), Stop(iterations=2_000_000), threads=1)
    assert [row.count("E") for row in result.candidates[0].roster.values()] == [3, 3, 3]


@pytest.mark.parametrize("first", range(7))
def test_a_weekly_pattern_lands_on_its_weekday_whenever_the_period_starts(first):
    wednesday = [(2 - first) % 7]
    not_wednesdays = [
        {"kind": "cyclic_pattern", "cycle": ["E", "E", None, *"EEEE"], "anchor": day(-70)},
        {"kind": "max_weekday_shifts", "count": 0, "weekdays": ["wed"]},
        {"kind": "pattern", "label": "x", "patterns": [{"steps": ["on"], "weekdays": ["wed"]}]},
    ]
    ward = {
        "start": day(first),
        "requests": [{"nurse": "Ann", "kind": "day_off", "weekday": "wed"}],
        "demand": [{"shifts": ["L"], "weekdays": ["wed"], "minimum": 1}],
    }
    assert [days for _, days, _text in found("EEEEEEE", *not_wednesdays, **ward)] == [wednesday] * 5


def test_a_local_rule_needs_no_programmer():
    night, other = {"shifts": ["N"]}, {"shifts": ["E", "L"], "off": True}
    rule = {
        "kind": "pattern",
        "label": "Five days between two runs of nights",
        "weight": "must",
        "patterns": [{"steps": [night, *[other] * gap, night]} for gap in range(1, 5)],
    }
    assert score("NN..EL.NN", rule).hard == []
    assert score("NN.EN", rule).hard == [
        "Ann has Night, then a day off, then Early, then Night (Tue 2 Mar to Fri 5 Mar). "
        "Rule: Five days between two runs of nights."
    ]
