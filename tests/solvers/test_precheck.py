import itertools
from dataclasses import replace

import pytest

from solvers import Stop, WardDocument, check, lower, precheck, solve
from solvers.checker import check_row
from solvers.precheck import firm_part
from solvers.primitives import HEAVY
from tests.support.random_wards import SHIFTS, random_ward


def week(**parts):
    """Monday 1 to Sunday 7 March 2027. Ann is eye trained, and Bea is not."""
    return lower(
        WardDocument.parse(
            {
                "start": "2027-03-01",
                "days": 7,
                "shift_types": [SHIFTS[0] | {"name": "Early"}, SHIFTS[2] | {"name": "Late"}],
                "skills": [{"id": "eye", "name": "Eye trained"}],
                "contracts": [{"id": "full", "hours_per_week": 37.5}],
                "nurses": [
                    {"id": "Ann", "contract": "full", "skills": ["eye"]},
                    {"id": "Bea", "contract": "full"},
                ],
                **parts,
            }
        )
    )


def sentences(problem):
    return [concern.sentence for concern in precheck(problem)]


def on(day, kind, nurse="Ann", **more):
    return {"nurse": nurse, "kind": kind, "date": f"2027-03-0{day}", **more}


CONTRADICTORY = [
    {"kind": "min_rest", "hours": 11},
    {"kind": "min_shifts", "count": 6, "nurse": "Ann"},
    {"kind": "max_weekends", "count": 1},
    {"kind": "max_days_on", "days": 2, "nurse": "Ann"},
]


def test_a_ward_that_can_work_has_no_concerns():
    rules = [{"kind": "contract_hours"}, {"kind": "max_days_on", "days": 5}]
    assert precheck(week(rules=rules, demand=[{"shifts": ["E"], "minimum": 1}])) == []


def test_it_says_how_much_bank_cover_is_needed():
    demand = [{"shifts": ["E"], "minimum": 1}, {"shifts": ["L"], "minimum": 1}]
    assert sentences(week(demand=demand)) == [
        "Demand comes to 105 hours, and the nurses have 75 hours to give after leave and other "
        "duties. Plan for 30 hours of bank cover or overtime, about 4 shifts."
    ]


def test_leave_and_hard_limits_cut_the_hours_on_offer():
    problem = week(
        demand=[{"shifts": ["E"], "minimum": 1}],
        rules=[{"kind": "max_shifts", "count": 2, "nurse": "Bea"}],
        requests=[on(1, "leave")],
    )
    assert "the nurses have 45 hours to give" in sentences(problem)[0]  # 37.5 - 7.5, and 2 x 7.5


def test_it_names_the_shift_with_too_few_qualified_nurses_free():
    demand = [{"shifts": ["L"], "minimum": 1, "skill": "eye"}]
    (concern,) = precheck(week(demand=demand, requests=[on(3, "leave")]))
    assert concern.sentence == "Late on Wed 3 Mar: 1 nurse needed (Eye trained), and none free."
    assert concern.days == (2,)


def test_it_sees_that_one_nurse_cannot_work_two_shifts_of_a_day():
    demand = [{"shifts": [shift], "minimum": 1, "weekdays": ["tue"]} for shift in "EL"]
    assert sentences(week(demand=demand, requests=[on(2, "leave")])) == [
        "Early and Late on Tue 2 Mar: 2 nurses needed, and only 1 free."
    ]


def test_the_answer_is_never_a_bare_infeasible_but_names_the_rules_that_conflict():
    assert sentences(week(rules=CONTRADICTORY)) == [
        "No roster for Ann can keep all of “At least 6 shifts in the period” and "
        "“At most 2 working days in a row”. Ease one of them."
    ]


def test_it_names_only_the_requests_that_are_in_the_conflict():
    requests = [
        on(1, "day_off", priority="must"),
        on(4, "shift", shifts=["L"], priority="must"),
        on(5, "shift", shifts=["E"], priority="must"),
    ]
    (concern,) = precheck(week(rules=CONTRADICTORY[:1], requests=requests))
    assert [source.kind for source in concern.sources] == ["request", "request", "min_rest"]
    assert (concern.nurse, concern.days) == ("Ann", (3, 4))


def test_one_nurses_bad_data_does_not_block_the_ward():
    problem = week(rules=CONTRADICTORY, demand=[{"shifts": ["E"], "minimum": 1}])
    score = solve(problem, Stop(iterations=50_000), threads=1).candidates[0].score
    assert score.objectives["cover"] == 0
    assert [violation.nurse for violation in score.violations if violation.hard] == ["Ann"]


@pytest.mark.parametrize("seed", range(40))
def test_conflicts_are_those_that_enumeration_finds_and_none_is_smaller(seed):
    problem = lower(random_ward(seed, nurses=2, days=5, shifts=2, rules=6, hard=0.8))
    problem = replace(problem, rows=problem.rows[:1], covers=())
    row = problem.rows[0]
    broken = [
        {violation.source for violation in check_row(problem, row, values) if violation.hard}
        for values in itertools.product(range(3), repeat=5)
    ]
    concerns = precheck(problem)
    assert bool(concerns) == all(broken)
    for concern in concerns:
        assert all(sources & set(concern.sources) for sources in broken)
        for fewer in itertools.combinations(concern.sources, len(concern.sources) - 1):
            assert not all(sources & set(fewer) for sources in broken)


@pytest.mark.parametrize("seed", range(40))
def test_the_firm_part_of_a_ward_has_the_same_concerns_and_hard_rules(seed):
    ward = random_ward(seed, nurses=3, days=7, rules=6, hard=0.4)
    heavy = [rule.model_copy(update={"weight": HEAVY}) for rule in ward.rules[:1]]
    ward = ward.replace(rules=[*heavy, *ward.rules[1:]])
    whole, part = lower(ward), lower(firm_part(ward))
    assert sentences(part) == sentences(whole)
    assert check(part, ward.baseline).hard == check(whole, ward.baseline).hard


def test_a_wish_is_no_part_of_it_unless_it_replaces_a_standing_must():
    wish = on(1, "day_on")
    assert firm_part(week(requests=[wish]).ward) == week().ward
    must = {"nurse": "Ann", "kind": "day_off", "weekday": "mon", "priority": "must"}
    both = {"shifts": ["E"], "minimum": 2, "weekdays": ["mon"]}
    ward = week(requests=[must, wish], demand=[both]).ward
    assert precheck(lower(firm_part(ward))) == []
