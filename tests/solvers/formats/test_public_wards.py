"""Scores on the public wards, against evaluators that share no code with ours."""

import json
import random
import runpy

import pytest

from solvers import check, lower, read_ward
from tests.support.needs import public_data

WARDS = [
    *(f"BCV-{number}.ros" for number in ("1.8.1", "3.46.2", "4.13.1", "5.4.1", "A.12.1")),
    *("GPost.ros", "ORTEC01.ros", "ORTEC01-v3.xml", "ORTEC02.ros", "QMC-1.ros", "QMC-2.ros"),
]
INSTANCES = [1, 2, 3, 4, 5, 7, 8, 10, 12, 13, 15, 16, 19, 20, 22, 24]


@pytest.mark.parametrize("name", WARDS)
def test_every_reference_roster_has_the_reference_penalty(name):
    path = public_data(f"wards/{name}")
    problem = lower(read_ward(path.read_bytes()))
    lines = public_data(f"reference-scores/{path.stem}.jsonl").read_text().splitlines()
    assert lines
    for reference in map(json.loads, lines):
        score = check(problem, reference["roster"])
        assert score.penalty == reference["penalty"]
        for nurse, costs in reference.get("nurses", {}).items():
            assert sum(v.cost for v in score.violations if v.nurse == nurse) == sum(costs.values())


def row_of_runs(draws, shifts, days):
    """Near enough to legal that each hard rule is sometimes the only one broken."""
    row = [None] * draws.randint(0, 2)
    while len(row) < days:
        row += [draws.choice(shifts)] * draws.choice([1, 2, 3, 3, 4, 4, 5, 6])
        row += [draws.choice(shifts)] * (draws.random() < 0.1)
        row += [None] * draws.choice([1, 2, 2, 2, 3, 3, 4])
    return row[:days]


# How the independent checker's findings begin or end, and the kinds of rule that they are.
KINDS = {
    "weekends": {"max_weekends"},
    "too many": {"max_shifts", "never_work"},
    "minutes": {"max_hours", "min_hours"},
    "works day": {"request"},
    " then ": {"succession"},
    "run of": {"max_days_on", "min_days_on", "min_days_off"},
}


@pytest.mark.parametrize("number", INSTANCES)
def test_penalty_and_broken_rules_equal_the_independent_checkers(number):
    path = public_data(f"curtois/Instance{number}.txt")
    theirs = runpy.run_path(str(public_data("../tools/nrp_check.py")))
    instance, problem = theirs["read"](path), lower(read_ward(path.read_bytes()))
    draws, shifts, days = random.Random(number), list(instance.minutes), instance.days
    for _ in range(max(1, 5_000 // (days * len(instance.nurses)))):
        roster = {nurse: row_of_runs(draws, shifts, days) for nurse in instance.nurses}
        (penalty, broken), score = theirs["score"](instance, roster), check(problem, roster)
        assert score.penalty == penalty
        expected = {
            (text.partition(":")[0], next(k for k in KINDS if k in text)) for text in broken
        }
        assert expected == {
            (v.nurse, next(words for words, kinds in KINDS.items() if v.source.kind in kinds))
            for v in score.violations
            if v.hard
        }
