from tests.support.rows import cost, day, found

NAMES = ("Ann", "Bea", "Cy", "Di")
GRADES = {
    "grades": [
        {"id": "sister", "name": "Sister"},
        {"id": "staff", "name": "Staff"},
        {"id": "aide"},
    ],
    "nurses": {"Ann": {"grade": "sister"}, "Bea": {"grade": "staff"}, "Cy": {"grade": "aide"}},
}


def one_day(shifts):
    return dict(zip(NAMES, shifts, strict=False))


def early(**fields):
    return {"shifts": ["E"], "minimum": 1, **fields}


def test_each_level_of_demand_has_its_own_cost_and_words():
    demand = [early(preferred=2, maximum=3, weights={"above_preferred": 1})]
    staffed = ("....", "E...", "EE..", "EEE.", "EEEE")
    assert [found(one_day(shifts), demand=demand) for shifts in staffed] == [
        [(120, [0], "Early on Mon 1 Mar is 1 nurse short.")],
        [(10, [0], "Early on Mon 1 Mar has 1 nurse fewer than preferred.")],
        [],
        [(1, [0], "Early on Mon 1 Mar has 1 nurse more than preferred.")],
        [(32, [0], "Early on Mon 1 Mar has 1 nurse too many.")],
    ]


def test_a_dated_line_replaces_the_weekday_line_for_the_same_nurses():
    demand = [early(weekdays=["mon", "tue"]), early(date=day(1), minimum=0), early(skill="eye")]
    assert cost("...", demand=demand) == 100 + 300


def test_a_higher_grade_stands_in_for_a_lower_unless_the_line_forbids_it():
    def costs(**fields):
        demand = [early(grade="staff", **fields)]
        return [cost(one_day(s), demand=demand, **GRADES) for s in ("E..", ".E.", "..E")]

    assert costs() == [0, 0, 100]
    assert costs(exact_grade=True) == [100, 0, 100]


def test_a_nurse_counts_toward_every_line_that_she_qualifies_for():
    demand = [early(), early(skill="eye"), early(shifts=["E", "L"])]
    nurses = {"Ann": {"skills": ["eye"]}}
    assert found(one_day("E."), demand=demand, nurses=nurses) == []
    assert found(one_day(".E"), demand=demand, nurses=nurses) == [
        (100, [0], "Early on Mon 1 Mar is 1 nurse short (Eye trained).")
    ]


def test_a_secondary_skill_meets_demand_at_a_cost():
    ward = {
        "demand": [early(skill="eye")],
        "nurses": {"Ann": {"skills": ["eye"]}, "Bea": {"secondary_skills": ["eye"]}},
    }
    rule = {"kind": "secondary_skill"}
    assert cost(one_day(".E"), **ward) == 0
    assert [cost(one_day(shifts), rule, **ward) for shifts in ("E.", "EE", ".E")] == [0, 0, 10]
