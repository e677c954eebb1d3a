"""For whom and when a rule holds, and what her history adds."""

from tests.support.rows import cost, day, found, leave, score

NO_NIGHTS = {"kind": "never_work", "shifts": ["N"]}
OWN_HOURS = {"kind": "contract_hours", "under": 0, "over": 0}


def test_a_rule_holds_for_the_ward_a_contract_or_one_nurse():
    def breakers(**scope):
        rows = {"Ann": "N", "Bea": "N", "Cy": "N"}
        scored = score(rows, NO_NIGHTS | scope, nurses={"Cy": {"contract": "half"}})
        return [violation.nurse for violation in scored.violations]

    assert breakers() == ["Ann", "Bea", "Cy"]
    assert breakers(contract="full") == ["Ann", "Bea"]
    assert breakers(nurse="Bea") == ["Bea"]


def test_a_rule_sees_only_the_days_between_its_dates():
    dates = {"first_day": day(2), "last_day": day(4)}
    assert cost("NNNNNNN", NO_NIGHTS | dates) == 30
    assert cost("NNNNNNN", {"kind": "max_days_on", "days": 2} | dates) == 10
    assert cost("NNNNNNN", {"kind": "max_shifts", "count": 1} | dates) == 20


def test_a_weekend_rule_does_not_look_before_its_first_day():
    rule = {"kind": "max_weekends", "count": 0, "first_day": day(6)}
    assert [cost(row, rule) for row in (".....E.", "......E")] == [0, 10]


def test_a_change_of_contract_changes_her_rules_and_her_hours():
    ann = {"Ann": {"contract_changes": [{"date": day(7), "contract": "half"}]}}
    assert cost("N...... NN.....", NO_NIGHTS | {"contract": "half"}, nurses=ann) == 20
    assert cost("EEEEE.. NN.....", OWN_HOURS, nurses=ann) == 0  # 40 hours and 20
    assert cost("EEEEE.. N......", OWN_HOURS, nurses=ann) == 100


def test_she_works_no_shift_before_she_joins_or_after_she_leaves():
    ann = {"Ann": {"first_day": day(1), "last_day": day(2)}}
    assert [v.days for v in score("EEEE", nurses=ann).violations if v.hard] == [(0,), (3,)]


def test_her_amounts_are_pro_rata_when_she_joins_in_mid_period():
    ann = {"Ann": {"first_day": day(7)}}
    rules = {"kind": "min_shifts", "count": 6}, {"kind": "max_shifts", "count": 8}
    rows = ["....... EE.....", "....... EEE....", "....... EEEE...", "....... EEEEE.."]
    assert [cost(row, *rules, nurses=ann) for row in rows] == [10, 0, 0, 10]
    assert cost("....... EEEEEEE", {"kind": "max_days_off", "days": 2}, nurses=ann) == 0


def test_leave_is_credited_as_a_fifth_of_her_week_on_five_days_at_most():
    assert cost("EEE....", OWN_HOURS, requests=leave(3, 4)) == 0
    assert cost(".......", OWN_HOURS, requests=leave(*range(7))) == 0
    assert cost("EEEE...", OWN_HOURS, requests=leave(4, minutes=120)) == 60


def test_leave_is_credited_even_where_her_contract_gives_no_hours():
    ann = {"Ann": {"contract": None}}
    assert cost("E.", {"kind": "min_hours", "hours": 15.5}, requests=leave(1), nurses=ann) == 0


def test_leave_lowers_a_minimum_of_shifts_and_is_no_long_break():
    assert cost("EE......", {"kind": "min_shifts", "count": 4}, requests=leave(4, 5, 6, 7)) == 0
    assert cost("E....E", {"kind": "max_days_off", "days": 2}, requests=leave(1, 2, 3)) == 0


def test_windows_reach_back_into_her_history():
    assert cost("E......", {"kind": "max_shifts", "count": 2, "per": 3}, past="EE") == 10
    weekly = {"kind": "max_shifts", "count": 3, "per": "week"}
    assert cost("EE...", weekly, past="EE", start=day(2)) == 10


def test_what_her_history_alone_has_broken_is_not_held_against_her():
    assert cost("...", {"kind": "max_shifts", "count": 2, "per": 5}, past="EEEE") == 0
    assert cost(".EE", {"kind": "max_days_on", "days": 2}, past="EEEE") == 0
    assert cost("EEE", {"kind": "min_shifts", "count": 3, "per": 4}, past="...") == 0


def test_a_short_run_at_the_end_of_her_history_is_shown_on_the_first_day():
    assert found("..", {"kind": "no_lone_night"}, past=".N") == [
        (10, [0], "Ann works a lone night (Sun 28 Feb).")
    ]


def test_fair_shares_follow_her_hours_and_make_up_for_past_periods():
    rule = {"kind": "fair_nights"}
    demand = [{"shifts": ["N"], "minimum": 1}]
    four_and_two = {"Ann": "NNNN..", "Bea": "....NN"}
    assert cost(four_and_two, rule, demand=demand) == 20
    assert cost(four_and_two, rule, demand=demand, nurses={"Bea": {"contract": "half"}}) == 0
    had = {name: {"history": {"days": 28, "nights": n}} for name, n in (("Ann", 4), ("Bea", 6))}
    assert cost(four_and_two, rule, demand=demand, nurses=had) == 0


def test_a_nurse_who_never_works_nights_has_no_share_of_them():
    rules = {"kind": "fair_nights"}, NO_NIGHTS | {"nurse": "Bea", "weight": "must"}
    demand = [{"shifts": ["N"], "minimum": 1}]
    assert cost({"Ann": "NNNN", "Bea": "...."}, *rules, demand=demand) == 0


def test_weekends_are_evened_out_over_past_periods():
    rows = {"Ann": ".....EE" * 3 + ".......", "Bea": "......." * 3 + ".....EE"}
    ward = {"demand": [{"shifts": ["E"], "weekdays": ["sat", "sun"], "minimum": 1}]}
    had = {name: {"history": {"days": 28, "weekends": n}} for name, n in (("Ann", 1), ("Bea", 3))}
    assert cost(rows, {"kind": "fair_weekends"}, **ward) == 20
    assert cost(rows, {"kind": "fair_weekends"}, nurses=had, **ward) == 0
