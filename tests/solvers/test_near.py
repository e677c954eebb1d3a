from solvers import Stop, WardDocument, lower, solve
from tests.support.tiny_wards import daily, on, tiny_problem


def test_a_repair_makes_the_fewest_changes_and_none_for_a_nicer_pattern():
    """Ann's Monday and Tuesday are open. Bea is free, but has room for only one more shift unless
    she gives up a day on which she is spare. So 1 change covers one day, and 3 cover both."""
    spare = ["D" if day >= 2 else None for day in range(14)]
    baseline = {"ann": spare, "bea": spare}
    ward = WardDocument.parse(
        {
            "start": "2035-01-08",
            "days": 14,
            "shift_types": [{"id": "D", "minutes": 480}],
            "nurses": [{"id": "ann"}, {"id": "bea"}],
            "demand": [{"shifts": ["D"], "minimum": 1}],
            "rules": [
                {"kind": "max_shifts", "count": 13},
                {"kind": "max_days_on", "days": 3, "weight": "important"},
            ],
            "requests": [
                {"nurse": "ann", "kind": "leave", "date": f"2035-01-0{day}"} for day in (8, 9)
            ],
            "baseline": baseline,
        }
    )
    problem = lower(ward, ["changes", "cover"])

    result = solve(problem, Stop(iterations=600_000), threads=1, initial=[baseline])

    points = [tuple(candidate.score.objectives.values()) for candidate in result.candidates]
    assert sorted(points) == [(0, 200), (1, 100), (3, 0)]


def test_near_the_cheapest_roster_a_shift_short_buys_a_request():
    problem = tiny_problem(
        "A",
        "E",
        demand=daily("E", [1] * 7),
        requests=[{"nurse": "A", "kind": "day_off", "date": on(3), "priority": 2}],
        baseline={"A": ["E"] * 7},
        objectives=["cover", "requests", "changes"],
    )

    result = solve(problem, Stop(iterations=6_000_000), threads=1)

    points = [tuple(candidate.score.objectives.values()) for candidate in result.candidates]
    assert points == [(0, 2, 0), (100, 0, 1)]
