"""What the format's elements cost, by hand, where the public wards do not show it."""

import datetime as dt

import pytest

from solvers import InputError, check, lower, read_ward
from tests.support.rows import cells
from tests.support.ward_files import element, elements, scheduling_period


def read(*parts, **named):
    return read_ward(scheduling_period(*parts, **named).encode())


def cost(row, *parts, bea=None, **named):
    """What Ann's row costs by the rules, requests aside."""
    ward = read(*parts, days=len(cells(row)), **named)
    score = check(lower(ward), {"Ann": cells(row), "Bea": cells(bea or row)})
    return sum(v.cost for v in score.violations if v.nurse == "Ann" and v.rule != "request")


def clause(tag, *content, **attributes):
    return element(tag, *content, **{"weight": 10} | attributes)


def holidays(*days, **attributes):
    asked = (f"<EmployeeID>Ann</EmployeeID><Day>{day}</Day>" for day in days)
    return element("DayOffRequests", *(element("DayOff", a, weight=1, **attributes) for a in asked))


def past(**tallies):
    told = (element(tag, value) for tag, value in tallies.items())
    return element("SchedulingHistory", element("EmployeeHistory", *told, EmployeeID="Ann"))


def test_a_weight_comes_from_the_element_or_else_the_master_weights():
    master = {"MaxNumAssignments": 7}
    assert cost("EEE", element("MaxNumAssignments", 1), weights=master) == 14
    assert cost("EEE", clause("MaxNumAssignments", 1), weights=master) == 20
    assert cost("EEE", clause("MaxNumAssignments", 1, on=0), weights=master) == 0
    assert cost("EEE", element("MaxNumAssignments", 1)) == 0


def test_a_run_can_be_too_short_at_the_start_unless_her_past_prolongs_it():
    rule = clause("MinConsecutiveWorkingDays", 3)
    assert cost("E.....E", rule) == 20
    assert cost("E.....E", rule, past(PreviousConsecutiveWorkingDays=1)) == 10
    assert cost("......E", rule, past(PreviousConsecutiveWorkingDays=1)) == 20


def test_her_past_makes_a_run_too_long():
    rule = clause("MaxConsecutiveWorkingDays", 3)
    assert cost("EE.....", rule, past(PreviousConsecutiveWorkingDays=2)) == 10
    assert cost("E......", rule, past(PreviousConsecutiveWorkingDays=4)) == 20


def test_previous_assignments_are_seen_by_patterns_alone():
    nights = past(PreviousAssignments=elements("Day", Shift="N") * 3)
    pattern = element("BadPatterns", clause("Pattern", "<Shift>N</Shift><Shift>E</Shift>"))
    assert cost("E..", pattern, nights) == 10
    assert cost("E..", clause("MaxConsecutiveWorkingDays", 2), nights) == 0


def test_a_holiday_neither_ends_a_break_nor_counts_toward_it():
    rule = clause("MaxConsecutiveFreeDays", 2)
    assert cost("E....EE", rule, holidays(2)) == 10
    assert cost("E....EE", rule, holidays(2, holiday="false")) == 20
    assert cost("E.E.EEE", clause("MinConsecutiveFreeDays", 2), holidays(1)) == 10


def test_a_holiday_counts_toward_a_run_length_or_not_whichever_suits_her():
    lengths = (elements("NumConsecutiveShiftType", ShiftType="E", Value=n) for n in (2, 4))
    rule = clause("ValidNumConsecutiveShiftTypes", *lengths)
    assert [cost(row, rule) for row in ("E.EE...", "EEEEEE.", "....EEE", "L......")] == [
        10,
        10,
        0,
        10,
    ]
    assert [cost(row, rule, holidays(1)) for row in ("E.EE...", "E.EEEE.", "EEE....")] == [
        0,
        10,
        10,
    ]


def test_past_the_threshold_every_whole_hour_costs():
    rule = clause("MaxHoursWorked", 13, threshold=2.5)
    assert [cost(row, rule) for row in ("EL", "EE", "NL")] == [0, 30, 40]
    assert cost("NL", clause("MinHoursWorked", 20)) == 20


def test_overtime_and_the_holidays_that_she_is_given_count_as_hours():
    rule = clause("MaxHoursWorked", 10) + element("StandardPerformance", 6)
    assert [cost(row, rule, holidays(1)) for row in ("E.", ".E")] == [40, 0]
    assert cost("E.", rule, past(PreviousOvertime=5)) == 30


def test_every_week_makes_a_fortnight_with_the_next_and_half_an_hour_costs_half():
    rule = clause("MaxHoursPerFortnight", 15)
    assert cost("....... E...... L......", rule) == 5
    assert cost("....... E...... L......", rule, first=3) == 5


def test_a_short_last_week_from_monday_costs_only_if_its_missing_days_could_not_save_it():
    rule = clause("MinShiftsPerWeekStartMon", 4)
    assert [cost(f"EEEE... {end}", rule) for end in ("EE...", "E....", ".....")] == [0, 90, 160]


@pytest.mark.parametrize(
    ("definition", "costs"),
    [
        ("SaturdaySunday", [0, 0, 0, 10]),
        ("FridaySaturdaySunday", [10, 0, 10, 10]),
        ("SaturdaySundayMonday", [10, 10, 0, 10]),
        ("FridaySaturdaySundayMonday", [10, 10, 10, 10]),
    ],
)
def test_a_complete_weekend_follows_the_contracts_definition(definition, costs):
    rule = clause("CompleteWeekends", "true") + element("WeekendDefinition", definition)
    assert [cost(f"....{days}", rule) for days in (".EE.", "EEE.", ".EEE", "EE.E")] == costs


def test_a_period_that_starts_on_a_sunday_asks_the_past_about_saturday():
    rule = clause("CompleteWeekends", "true")
    assert cost("E..", rule, first=7) == 10
    assert cost("E..", rule, past(PreviousSaturdayWorked="true"), first=7) == 0


def test_earlier_weekends_count():
    row, in_a_row = ".....E. .......", clause("MaxConsecutiveWorkingWeekends", 2)
    assert cost(row, in_a_row, past(PreviousConsecutiveWorkingWeekends=2)) == 10
    in_four = clause("MaxWorkingWeekendsInFourWeeks", 1)
    assert cost(row, in_four, past(WeekendWorkedTwoWeeksAgo="true")) == 20


def test_the_last_night_before_the_period_counts():
    night = past(LastDayType="WorkingDay", LastDayShifts="<Shift>N</Shift>", PreviousNightShift=1)
    assert cost("E..", clause("TwoFreeDaysAfterNightShifts", "true"), night) == 20
    free = element("FreeTimeAfter", 480)  # a late starts 420 minutes after a night
    assert cost("L..", "", night, shift=free, weights={"MinTimeBetweenShifts": 2}) == 120


def test_a_shift_that_needs_two_skills_costs_once():
    needs = "<Skills><Skill>eye</Skill><Skill>iv</Skill></Skills>"
    named = {"shift": needs, "weights": {"SkilledShifts": 100}}
    assert cost("E.", **named) == 100
    secondary = needs.replace("<Skill>", '<Skill Type="Secondary">')
    assert cost("EE", clause("AlternativeSkillCategory", "true"), ann=secondary, **named) == 20


def test_the_end_date_of_her_employment_is_her_first_day_away():
    dates = element("EmploymentStartDate", "2027-03-02") + element(
        "EmploymentEndDate", "2027-03-04"
    )
    assert cost("EEEEE", ann=dates, weights={"EmployeeAvailability": 10}) == 30


def test_a_match_charges_each_bound_by_its_own_weight_and_function():
    least = '<Min><Count>3</Count><Weight function="Quadratic">10</Weight></Min>'
    most = '<Max><Count>3</Count><Weight function="Constant">7</Weight></Max>'
    region = "<RegionStart>1</RegionStart><RegionEnd>6</RegionEnd>"
    pattern = "<Pattern><NotShift>N</NotShift><ShiftGroup>Days</ShiftGroup></Pattern>"
    rule = element("Patterns", element("Match", least, most, region, pattern))
    assert [cost(row, rule) for row in ("EE.L...", "..EEE..", "EEEEEEE")] == [40, 0, 7]


def test_cover_levels_that_contradict_each_other_each_cost():
    line = elements("Cover", ShiftGroup="Days", Min=2, Max=0)
    cover = element("CoverRequirements", element("DayOfWeekCover", "<Day>Monday</Day>", line))
    ward = read("", cover, days=1, weights={"MinUnderStaffing": 10, "MaxOverStaffing": 1})
    assert check(lower(ward), {"Ann": ["L"], "Bea": ["N"]}).penalty == 11


def test_a_frozen_day_is_pinned():
    frozen = element(
        "FrozenDays", elements("EmployeeFrozenDays", EmployeeID="Bea", Date="2027-03-02")
    )
    assert [(pin.nurse, pin.date.day, pin.shift) for pin in read("", frozen).pins] == [
        ("Bea", 2, None)
    ]


def test_the_next_period_has_the_named_rules_and_none_of_the_oddities():
    contract = clause("CompleteWeekends", "true") + clause("MinConsecutiveWorkingDays", 2)
    ward = read(contract, holidays(6))
    later = lower(ward.replace(start=ward.start + dt.timedelta(7)))
    assert [[count.source.text for count in row.counts] for row in later.rows] == 2 * [
        ["Work the whole weekend or none of it", "At least 2 working days in a row"]
    ]


def test_an_unsupported_element_is_passed_over_only_if_it_is_inactive():
    for attributes in ({"on": "0"}, {"weight": "0"}):
        assert read(element("MaxDaysOff", 3, **attributes)).rules == ()
    assert read(element("MaxDaysOff", 3), weights={"MaxDaysOff": 0}).rules == ()
    assert read("<GoodPatterns/>", "<Workstations> </Workstations>").rules == ()


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ([clause("MaxDaysOff", 3)], "line 9, <MaxDaysOff>: this is not supported"),
        ([clause("MaxNumAssignments", 3, per="week")], "line 9, per: this is not supported"),
        (["", "<Rules><Rule>1</Rule></Rules>"], "line 14, <Rules>: this is not supported"),
        (
            ["", holidays(1, working="true")],
            "line 14, working: a day off for other work is not supported",
        ),
        ([clause("MaxNumAssignments", "x")], "line 9, <MaxNumAssignments>: 'x' is not a number"),
        (
            ["", holidays(1).replace("Ann", "Cy")],
            "line 14, <EmployeeID>: there is no employee 'Cy'",
        ),
        (["<Label>"], "line 9, column 41: not valid XML: mismatched tag"),
    ],
)
def test_what_cannot_be_read_is_refused_by_name(parts, message):
    with pytest.raises(InputError) as refusal:
        read(*parts)
    assert str(refusal.value) == message
