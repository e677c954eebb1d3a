"""Each rule, on a row small enough to count by hand. Every weight is 10."""

import re
from pathlib import Path
from typing import NamedTuple

import pytest

from solvers.rules import RULES
from solvers.rules.base import Rule
from tests.support.rows import day, request, score

WEEK = range(7)
NIGHTS = [{"shifts": ["N"], "minimum": 1, "weights": {"below_minimum": 0}}]


class Case(NamedTuple):
    parameters: dict
    sentence: str
    kept: str
    broken: str
    cost: float
    days: range
    summary: str
    bea: str = ""
    ward: dict = {}


# fmt: off
CASES = {
    "contract_hours": Case(
        {"under": 4, "over": 2},
        "Work the contract's hours in the period, at most 4 hours under and 2 over",
        "EEEEN..", "EEEE...", 40, WEEK, "Ann has 32 hours (Mon 1 Mar to Sun 7 Mar)."),
    "max_hours": Case(
        {"hours": 24.5, "per": "week"}, "At most 24.5 hours a week",
        "EEE.... EEE....", "EEE.... EEN....", 20, range(7, 14),
        "Ann has 26 hours (Mon 8 Mar to Sun 14 Mar)."),
    "min_hours": Case(
        {"hours": 20, "per": "fortnight"}, "At least 20 hours a fortnight",
        "N...... N......", "N...... E......", 20, range(14),
        "Ann has 18 hours (Mon 1 Mar to Sun 14 Mar)."),
    "max_shifts": Case(
        {"count": 2, "shifts": ["N"], "per": 4}, "At most 2 Night shifts in any 4 days",
        "NN..NN.", "NN.N...", 10, range(4), "Ann works 3 Night shifts (Mon 1 Mar to Thu 4 Mar)."),
    "min_shifts": Case(
        {"count": 3}, "At least 3 shifts in the period",
        "E.L.N..", "E......", 20, WEEK, "Ann works 1 shift (Mon 1 Mar to Sun 7 Mar)."),
    "max_weekday_shifts": Case(
        {"count": 1, "weekdays": ["wed"]}, "At most 1 shift on a Wednesday in the period",
        "EEE.... EE.....", "..E.... ..L....", 10, range(2, 10),
        "Ann works 2 shifts on a Wednesday (Wed 3 Mar to Wed 10 Mar)."),
    "min_weekday_shifts": Case(
        {"count": 2, "weekdays": ["mon", "tue"], "shifts": ["E"]},
        "At least 2 Early shifts on a Monday or Tuesday in the period",
        "EE.....", "ELE....", 10, range(2),
        "Ann works 1 Early shift on a Monday or Tuesday (Mon 1 Mar to Tue 2 Mar)."),
    "max_holiday_shifts": Case(
        {"count": 1}, "At most 1 shift on public holidays in the period",
        "EEE....", ".E.L...", 10, range(1, 4),
        "Ann works 2 shifts on public holidays (Tue 2 Mar to Thu 4 Mar).",
        ward={"holidays": [day(1), day(3)]}),
    "min_holiday_shifts": Case(
        {"count": 1}, "At least 1 shift on public holidays in the period",
        ".E.....", "E.EEEEE", 10, range(1, 2), "Ann works 0 shifts on public holidays (Tue 2 Mar).",
        ward={"holidays": [day(1)]}),
    "weekly_shifts": Case(
        {"days": 5, "nights": 4}, "Work 5 day shifts or 4 nights a week",
        "EELLE.. NNNN...", "EELLE.. NNNNN..", 10, range(7, 14),
        "Ann works 125% of a full week (Mon 8 Mar to Sun 14 Mar)."),
    "max_days_on": Case(
        {"days": 3}, "At most 3 working days in a row",
        "EEE.LLL", ".EELLN.", 20, range(1, 6),
        "Ann works a run of 5 days (Tue 2 Mar to Sat 6 Mar)."),
    "min_days_on": Case(
        {"days": 3}, "At least 3 working days in a row",
        "E.ELL.E", "..E....", 20, range(2, 3), "Ann works a run of 1 day (Wed 3 Mar)."),
    "max_days_off": Case(
        {"days": 2}, "At most 2 days off in a row",
        "..E..E.", "E...EEE", 10, range(1, 4),
        "Ann has a break of 3 days (Tue 2 Mar to Thu 4 Mar)."),
    "min_days_off": Case(
        {"days": 2}, "At least 2 days off in a row",
        ".EE..E.", "EE.EEEE", 10, range(2, 3), "Ann has a break of 1 day (Wed 3 Mar)."),
    "max_shift_run": Case(
        {"days": 2, "shifts": ["E", "L"]}, "At most 2 Early or Late shifts in a row",
        "ELNEL..", "ELE.NNN", 10, range(3),
        "Ann works a run of 3 Early or Late shifts (Mon 1 Mar to Wed 3 Mar)."),
    "min_shift_run": Case(
        {"days": 2, "shifts": ["L"]}, "At least 2 Late shifts in a row",
        ".ELL.E.", ".ELE...", 10, range(2, 3), "Ann works a run of 1 Late shift (Wed 3 Mar)."),
    "run_lengths": Case(
        {"lengths": [2, 4], "shifts": ["N"]}, "Work Night shifts in runs of 2 or 4",
        ".NN.NNNN.", ".NNN.....", 10, range(1, 4),
        "Ann works a run of 3 Night shifts (Tue 2 Mar to Thu 4 Mar)."),
    "no_lone_night": Case(
        {}, "No lone night",
        ".NN...N", ".EN....", 10, range(2, 3), "Ann works a lone night (Wed 3 Mar)."),
    "days_or_nights": Case(
        {}, "Work days or nights in a week, not both",
        "EL....E NN.....", "E.....N NN.....", 10, WEEK,
        "Ann works Early and Night in one week (Mon 1 Mar to Sun 7 Mar)."),
    "min_rest": Case(
        {"hours": 11}, "At least 11 hours of rest between shifts",
        "ELNN.E.", "LE.....", 10, range(2),
        "Ann has too little rest between Late and Early (Mon 1 Mar to Tue 2 Mar)."),
    "succession": Case(
        {"first": ["N"], "then": ["E", "L"]},
        "No Early or Late shift on the day after any Night shift",
        "LNN.E..", ".NL....", 10, range(1, 3),
        "Ann works Night, then Late (Tue 2 Mar to Wed 3 Mar)."),
    "days_off_after_nights": Case(
        {"days": 3}, "At least 3 days off after a run of nights",
        "NN...E.", "NN.E...", 20, range(1, 4),
        "Ann has only 1 day off after nights (Tue 2 Mar to Thu 4 Mar)."),
    "days_between_nights": Case(
        {"days": 5}, "At least 5 days between two runs of nights",
        "NN..EE.N", "N..EN...", 20, range(5),
        "Ann has only 3 days between two runs of nights (Mon 1 Mar to Fri 5 Mar)."),
    "complete_weekends": Case(
        {}, "Work the whole weekend or none of it",
        ".....EL ....E..", ".....EL ......E", 10, range(12, 14),
        "Ann works only part of a weekend (Sat 13 Mar to Sun 14 Mar)."),
    "same_weekend_shift": Case(
        {}, "The same shift on each worked day of a weekend",
        "....ELL .....E.", ".....EL .......", 10, range(5, 7),
        "Ann works Early and Late in one weekend (Sat 6 Mar to Sun 7 Mar)."),
    "max_weekends": Case(
        {"count": 1}, "At most 1 weekend in the period",
        ".....EE ....N..", ".....EE ......E", 10, range(5, 14),
        "Ann works 2 weekends (Sat 6 Mar to Sun 14 Mar)."),
    "max_weekends_in_four": Case(
        {"count": 1}, "At most 1 weekend in any four weeks",
        ".....E." + "......." * 3 + ".....E.", "......." + ".....E." + "......." * 2 + ".....E.",
        10, range(12, 35), "Ann works 2 weekends (Sat 13 Mar to Sun 4 Apr)."),
    "max_weekends_in_a_row": Case(
        {"count": 1}, "At most 1 weekend in a row",
        ".....E. ....... .....E.", "....... ......E .....E.", 10, range(12, 21),
        "Ann works 2 weekends (Sat 13 Mar to Sun 21 Mar)."),
    "no_night_before_free_weekend": Case(
        {}, "No night before a free weekend",
        "....NN.", "...NN..", 10, range(4, 7),
        "Ann works a night before a free weekend (Fri 5 Mar to Sun 7 Mar)."),
    "work_together": Case(
        {"nurse": "Ann", "other": "Bea"}, "Work only on the same shift as Bea",
        "E..", "EE.", 10, range(1, 2), "Ann works Early without Bea (Tue 2 Mar).", bea="ELN"),
    "keep_apart": Case(
        {"nurse": "Ann", "other": "Bea"}, "Never work on the same shift as Bea",
        "LE.", "LL.", 10, range(1, 2), "Ann works Late with Bea (Tue 2 Mar).", bea="EL."),
    "never_work": Case(
        {"shifts": ["L"]}, "No Late shifts",
        "E.N", "ELN", 10, range(1, 2), "Ann works Late (Tue 2 Mar)."),
    "skill_required": Case(
        {"skill": "eye", "shifts": ["N"]},
        "Only nurses with the skill Eye trained work Night shifts",
        "EL.", "ELN", 10, range(2, 3), "Ann works Night without the skill for it (Wed 3 Mar).",
        bea="NNN", ward={"nurses": {"Bea": {"skills": ["eye"]}}}),
    "secondary_skill": Case(
        {}, "Do not rely on a nurse's secondary skill",
        "EL.", "ELN", 10, range(2, 3), "Ann works Night on a secondary skill (Wed 3 Mar).",
        ward={"nurses": {"Ann": {"secondary_skills": ["eye"]}}, "rules": [
            {"kind": "secondary_skill", "weight": 10},
            {"kind": "skill_required", "skill": "eye", "shifts": ["N"]}]}),
    "cyclic_pattern": Case(
        {"cycle": ["E", "L", None], "anchor": day(-1)},
        "Repeat the pattern E L -, counting from Sun 28 Feb 2027",
        "L.EL.EL", "L.EL..L", 10, range(5, 6),
        "Ann has a day off, which is not her pattern (Sat 6 Mar)."),
    # Six nights for two nurses are three each. Five are two too many, and that is squared.
    "fair_nights": Case(
        {}, "Share nights fairly, past rosters included",
        "NNN...", "NNNNN.", 40, range(6),
        "Ann works 5 nights, which is not her fair share (Mon 1 Mar to Sat 6 Mar).",
        bea="...NNN", ward={"demand": NIGHTS}),
    "fair_weekends": Case(
        {}, "Share weekends fairly, past rosters included",
        "....... .....NN", ".....NN .....NN", 10, range(5, 14),
        "Ann works 2 weekends, which is not her fair share (Sat 6 Mar to Sun 14 Mar).",
        bea=".....NN .......", ward={"demand": NIGHTS}),
    # A tenth of three requests rounds up to one refusal.
    "fair_refusals": Case(
        {}, "Share refused requests fairly, past rosters included",
        "E..", "EEE", 40, range(3),
        "Ann has 3 requests refused, more than her fair share (Mon 1 Mar to Wed 3 Mar).",
        ward={"requests": [request("day_off", on, priority=0) for on in range(3)]}),
    # The variance of 0, 1 and -1 is two thirds.
    "balance": Case(
        {}, "Spread spare and missing nurses evenly over the shifts",
        "..N", ".N.", pytest.approx(20 / 3), range(0),
        "Shifts have from -1 to +1 nurses against demand.",
        bea="NN.", ward={"demand": NIGHTS}),
    "pattern": Case(
        {"label": "No quick return", "patterns": [{"steps": [{"shifts": ["L"]}, "off", "on"]}]},
        "No quick return",
        "L..EE.E", "EL.N...", 10, range(1, 4),
        "Ann has Late, then a day off, then Night (Tue 2 Mar to Thu 4 Mar)."),
}
# fmt: on


def violations(kind, row, **changes):
    case = CASES[kind]
    rows = {"Ann": row} | ({"Bea": case.bea} if case.bea else {})
    scored = score(rows, {"kind": kind, **case.parameters, **changes}, **case.ward)
    return [violation for violation in scored.violations if violation.source.kind == kind]


@pytest.mark.parametrize("kind", RULES)
def test_a_rule_costs_and_says_what_was_worked_out_by_hand(kind):
    case = CASES[kind]
    assert violations(kind, case.kept) == []
    [violation] = violations(kind, case.broken)
    assert (violation.cost, violation.days) == (case.cost, tuple(case.days))
    assert violation.sentence == f"{case.summary} Rule: {case.sentence}."
    assert not violation.hard


@pytest.mark.parametrize("kind", sorted(RULES.keys() - {"balance", "secondary_skill"}))
def test_a_rule_can_be_a_must_and_can_be_set_for_other_dates(kind):
    [violation] = violations(kind, CASES[kind].broken, weight="must")
    assert (violation.hard, violation.cost) == (True, 0)
    assert violations(kind, CASES[kind].broken, first_day=day(40)) == []


@pytest.mark.parametrize("kind", RULES)
def test_the_rule_reference_has_each_rule_and_its_parameters(kind):
    reference = (Path(__file__).parents[3] / "docs" / "rules.md").read_text()
    [line] = re.findall(rf"^\| `{kind}` \|.*", reference, re.MULTILINE)
    parameters = RULES[kind].model_fields.keys() - Rule.model_fields.keys()
    assert {name for name in parameters if f"`{name}`" not in line} == set()
