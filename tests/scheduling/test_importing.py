import datetime as dt

import pytest
from django.core.exceptions import ValidationError

from scheduling.documents import period_document
from scheduling.importing import create_ward, import_document
from solvers import WardDocument, check, limits, lower
from tests.support.factories import (
    MONDAY,
    cells_of,
    make_period,
    make_user,
    published_roster,
    small_ward,
)
from wards.models import Change, Request

pytestmark = pytest.mark.django_db

ANN = {
    "id": "007",
    "name": "Ann",
    "grade": "rn",
    "skills": ["iv"],
    "contract": "full",
    "contract_changes": [{"date": "2035-01-11", "contract": "half"}],
    "history": {"shifts": [None, "D", "N"], "days": 28, "nights": 5, "requests": 4, "refusals": 1},
}
BEA = {"id": "bea", "grade": "hca", "secondary_skills": ["iv"], "first_day": "2035-01-09"}
WHOLE = WardDocument.parse(
    {
        "name": "Ash Ward",
        "start": MONDAY,
        "days": 7,
        "options": {"weekend": {"days": ["fri", "sat"]}, "forgive_requested": True},
        "holidays": ["2035-01-10"],
        "shift_types": [
            {"id": "N", "start": "20:00", "end": "08:00", "colour": "#112233"},
            {"id": "D", "minutes": 450},
        ],
        "grades": [{"id": "rn"}, {"id": "hca"}],
        "skills": [{"id": "iv"}],
        "contracts": [{"id": "full", "hours_per_week": 37.5}, {"id": "half"}],
        "nurses": [ANN, BEA],
        "rules": [
            {"id": "run", "kind": "max_days_on", "days": 3, "weight": 7, "contract": "full"},
            {"id": "apart", "kind": "keep_apart", "nurse": "007", "other": "bea", "weight": 2},
            {"id": "own", "kind": "pattern", "label": "X", "patterns": [{"steps": ["on", "off"]}]},
        ],
        "demand": [
            {"shifts": ["D"], "minimum": 1, "weights": {"below_minimum": 3}},
            {"shifts": ["D", "N"], "skill": "iv", "date": "2035-01-09", "minimum": 2},
        ],
        "requests": [
            {"nurse": "007", "kind": "not_shift", "shifts": ["N"], "date": MONDAY, "priority": 4},
            {"nurse": "007", "kind": "day_off", "date": MONDAY, "note": "Dentist"},
            {"nurse": "bea", "kind": "day_off", "weekday": "wed"},
            {"nurse": "bea", "kind": "leave", "date": "2035-01-15"},
        ],
        "pins": [{"nurse": "bea", "date": "2035-01-12", "shift": "D"}],
        "baseline": cells_of(bea=".DDD..."),
    }
)


@pytest.fixture
def period():
    return create_ward(WHOLE, make_user("manager@example.org"))


def changes(report):
    return [(*change[:3], *change.fields) for change in report.changes]


def test_export_after_import_gives_the_same_ward_and_the_same_score(period):
    exported = period_document(period)
    assert exported == WHOLE
    roster = cells_of(**{"007": "NNDD...", "bea": ".NDD..D"})
    scores = [check(lower(ward), roster) for ward in (WHOLE, exported)]
    assert scores[0].penalty == scores[1].penalty > 0
    assert scores[0].hard == scores[1].hard != []


def test_sending_a_document_twice_changes_nothing_even_if_its_rules_have_no_ids(period):
    nameless = WHOLE.replace(rules=[{"kind": "no_lone_night"}] * 2)
    assert len(import_document(period.ward, nameless, None).changes) == 2
    recorded = Change.objects.count()
    assert import_document(period.ward, nameless, None).changes == []
    assert Change.objects.count() == recorded


def test_a_wards_own_export_changes_nothing_even_when_pruning():
    elm = small_ward()
    published_roster(make_period(elm.ward, MONDAY - dt.timedelta(7)))
    assert import_document(elm.ward, period_document(elm.period), None, prune=True).changes == []


def test_a_dry_run_lists_what_would_change_and_saves_none_of_it(period):
    edited = WHOLE.replace(
        name="Oak Ward",
        grades=WHOLE.grades[::-1],
        nurses=[{**ANN, "name": "Anne", "skills": []}, BEA, {"id": "cat"}],
        requests=[{"nurse": "007", "kind": "day_off", "date": MONDAY}],
    )
    expected = [
        ("change", "options", "", "name"),
        ("change", "grades", "", "order"),
        ("change", "nurses", "007", "name"),
        ("add", "nurses", "cat"),
        ("change", "nurses", "007", "skills"),
        ("change", "requests", "007 2035-01-08 day_off", "note"),
    ]
    assert changes(import_document(period.ward, edited, None, dry_run=True)) == expected
    assert period_document(period) == WHOLE
    assert changes(import_document(period.ward, edited, None)) == expected
    assert period_document(period).nurses == edited.nurses
    assert period_document(period).grades == edited.grades


def test_only_pruning_removes_and_it_spares_other_periods_and_applications_for_leave(period):
    ward = period.ward
    ann = ward.nurses.get(key="007")
    Request.objects.create(ward=ward, nurse=ann, kind="leave", date=MONDAY, state="pending")
    ward.nurses.filter(key="bea").update(first_day=None)
    ward.nurses.create(key="cat", first_day=MONDAY)
    bare = WHOLE.replace(
        nurses=[ANN],
        grades=[{"id": "rn"}],
        rules=[],
        demand=[],
        requests=[],
        pins=[],
        baseline=None,
    )
    assert import_document(ward, bare, None).changes == []

    report = import_document(ward, bare, None, prune=True)
    period.refresh_from_db()
    assert period_document(period) == bare.replace(grades=WHOLE.grades)
    assert report.kept == ["hca is kept, because of 1 nurse."]
    assert ward.nurses.get(key="bea").last_day == dt.date(2035, 1, 7)
    assert not ward.nurses.filter(key="cat").exists()  # she had not yet begun
    assert [(r.date.day, r.state) for r in ward.requests.all()] == [
        (15, "approved"),
        (8, "pending"),
    ]
    assert import_document(ward, bare, None, prune=True).changes == []


def test_new_demand_for_a_weekday_replaces_the_old_rather_than_add_to_it(period):
    weekend = {"shifts": ["D"], "weekdays": ["sat", "sun"], "minimum": 2}
    import_document(period.ward, WHOLE.replace(demand=[weekend]), None)
    assert [(line.weekdays, line.minimum) for line in period.ward.demand.filter(date=None)] == [
        (["mon", "tue", "wed", "thu", "fri"], 1),
        (["sat", "sun"], 2),
    ]


def test_a_period_that_overlaps_another_is_refused(period):
    with pytest.raises(ValidationError, match="overlap the period 8 Jan to 14 Jan 2035"):
        import_document(period.ward, WHOLE.replace(start=MONDAY + dt.timedelta(3)), None)


def test_nothing_is_kept_of_an_import_that_takes_the_ward_past_a_limit(period):
    more = [{"id": f"s{n}", "minutes": 60} for n in range(limits.SHIFT_TYPES)]
    document = WardDocument.parse(
        {"name": "Oak", "start": "2036-01-01", "days": 1, "shift_types": more, "nurses": []}
    )
    with pytest.raises(ValidationError, match="shift_types: the limit is 64"):
        import_document(period.ward, document, None)
    assert period_document(period) == WHOLE
    assert period.ward.periods.count() == 1
