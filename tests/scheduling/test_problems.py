from scheduling.problems import KEPT_CELLS, concerns_of, problem_of
from solvers import WardDocument

DAY_OFF = {"nurse": "n0", "kind": "day_off", "date": "2035-01-08"}


def ward(nurses=1, days=7, **parts):
    return WardDocument.parse(
        {
            "start": "2035-01-08",
            "days": days,
            "shift_types": [{"id": "E", "minutes": 480}],
            "nurses": [{"id": f"n{n}"} for n in range(nurses)],
            "demand": [{"shifts": ["E"], "minimum": 1}],
            **parts,
        }
    )


def test_a_problem_is_kept_only_for_the_very_same_ward_and_objectives():
    problem = problem_of(ward())
    assert problem_of(ward()) is problem
    assert problem_of(ward(name="Elm")).ward.name == "Elm"
    assert problem_of(ward(requests=[DAY_OFF])).rows[0].cells
    assert problem_of(ward(), ["total"]).objectives == ("total",)


def test_dozens_of_wards_are_kept_and_then_the_least_used_goes():
    first = problem_of(ward())
    for number in range(50):
        problem_of(ward(name=str(number)))
    assert problem_of(ward()) is first
    for number in range(100):
        problem_of(ward(name=str(number)))
    assert problem_of(ward()) is not first


def test_a_ward_larger_than_the_whole_allowance_is_kept_too():
    huge = ward(nurses=KEPT_CELLS // 400 + 1, days=400)
    assert problem_of(huge) is problem_of(huge)


def test_the_check_follows_a_must_at_once():
    assert not concerns_of(ward(requests=[DAY_OFF]))
    concerns = concerns_of(ward(requests=[DAY_OFF | {"priority": "must"}]))
    assert [(concern.kind, concern.days) for concern in concerns] == [
        ("hours", ()),
        ("cover", (0,)),
    ]
