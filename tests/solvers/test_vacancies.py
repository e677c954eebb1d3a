from hypothesis import given, settings
from hypothesis import strategies as st

from solvers import WardDocument, check, lower
from solvers.stand_ins import Bench
from solvers.vacancies import Vacancy, vacancies, with_filled


def ward(demand, nurses=({"id": "ann"},), **parts):
    return WardDocument.parse(
        {
            "start": "2035-01-08",
            "days": 1,
            "shift_types": [{"id": key, "minutes": 480} for key in "EL"],
            "grades": [{"id": key} for key in ("senior", "staff", "helper")],
            "skills": [{"id": "eye"}],
            "nurses": nurses,
            "demand": demand,
            **parts,
        }
    )


def open_in(document):
    problem = lower(document)
    return vacancies(problem, check(problem, {"ann": [None] * document.days}))


def test_one_nurse_meets_several_lines_unless_their_grades_exclude_each_other():
    document = ward(
        [
            {"shifts": ["E"], "grade": "staff", "minimum": 2},
            {"shifts": ["E"], "grade": "senior", "minimum": 1},
            {"shifts": ["E"], "skill": "eye", "minimum": 1},
            {"shifts": ["E"], "grade": "helper", "exact_grade": True, "minimum": 1},
        ]
    )
    assert open_in(document) == [
        Vacancy(0, "E", "senior", ("eye",)),
        Vacancy(0, "E", "helper"),
        Vacancy(0, "E", "staff"),
    ]


def test_a_filled_minimum_is_not_called_short_of_what_is_only_preferred():
    document = ward([{"shifts": ["E"], "minimum": 1, "preferred": 2}], days=2)
    assert open_in(with_filled(document, [Vacancy(0, "E")])) == [Vacancy(1, "E")]


LINES = st.fixed_dictionaries(
    {
        "shifts": st.sampled_from([["E"], ["L"], ["E", "L"]]),
        "grade": st.sampled_from([None, "senior", "staff", "helper"]),
        "exact_grade": st.booleans(),
        "skill": st.sampled_from([None, "eye"]),
        "minimum": st.integers(0, 3),
    }
)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(LINES, max_size=5))
def test_filling_every_vacancy_leaves_none(demand):
    document = ward(demand)
    assert open_in(with_filled(document, open_in(document))) == []


def test_stand_ins_are_ranked_by_what_they_leave_short_and_then_by_cost():
    staff = {"grade": "staff", "skills": ["eye"]}
    document = ward(
        [
            {"shifts": ["E"], "grade": "staff", "minimum": 1},
            {"shifts": ["E"], "skill": "eye", "minimum": 1},
            {"shifts": ["L"], "grade": "senior", "minimum": 1},
        ],
        nurses=[
            {"id": "helper", "grade": "helper"},
            {"id": "needed", "grade": "senior"},
            {"id": "untrained", "grade": "staff"},
            *({"id": key, **staff} for key in ("mentee", "reluctant", "spare", "keen")),
        ],
        rules=[{"kind": "work_together", "nurse": "mentee", "other": "needed"}],
        requests=[
            {"nurse": "reluctant", "kind": "day_off", "date": "2035-01-08"},
            {"nurse": "keen", "kind": "day_on", "date": "2035-01-08"},
        ],
    )
    roster = {n.id: ["L" if n.id in ("needed", "spare") else None] for n in document.nurses}
    problem = lower(document)
    bench = Bench(problem, roster, check(problem, roster))

    found = bench.stand_ins(Vacancy(0, "E", "staff", ("eye",)))

    assert [(her.nurse.id, her.can, her.obstacle or her.merits) for her in found] == [
        ("keen", True, ["Off that day", "It grants her request"]),
        ("spare", True, ["Can be spared from L"]),
        ("reluctant", True, ["Off that day"]),
        ("untrained", True, ["Off that day"]),
        ("mentee", False, ["Off that day"]),
        ("helper", False, "Lacks the grade or skill"),
        ("needed", False, "Needed on L"),
    ]
    assert [her.cost for her in found[:4]] == [-210, -200, -190, -100]
    assert found[3].drawbacks == ["Still short of: eye."]
