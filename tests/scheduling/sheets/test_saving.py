import datetime as dt

import pytest
from django.core.exceptions import ValidationError

from scheduling.documents import period_document
from scheduling.exports import FORMATS
from scheduling.sheets.templates import template
from tests.support.factories import MONDAY, cells_of, make_period, published_roster, small_ward
from tests.support.importing import faults, imported, job
from wards.models import Change, Request
from wards.requests import add_leave, add_requests

FILES = {
    "staff": "Name | Grade | Skills\nDee Fox | rn | iv\nAnn Smith | hca |",
    "demand": "Shift | Grade | Day | Min\nE | rn | Mon | 2\nL | | 2035-01-09 | 3",
    "requests": "Name | 2035-01-08 | 2035-01-09\nAnn Smith | E/L!; -N | AL",
    "roster": "Name | 2035-01-06 | 2035-01-07\nAnn Smith | N | N",
}


def held(elm):
    return list(elm.ward.requests.order_by("date", "kind").values_list("kind", "shifts"))


@pytest.mark.parametrize("kind", FILES)
def test_a_preview_changes_nothing_and_nor_does_a_second_import(elm, kind):
    before = period_document(elm.period)
    preview = job(elm, kind, FILES[kind]).preview()
    assert period_document(elm.period) == before

    assert imported(elm, kind, FILES[kind]).changes == preview.changes != []
    after, history = period_document(elm.period), Change.objects.count()
    assert after != before
    assert Change.objects.first().summary.startswith("Imported a spreadsheet.")

    assert imported(elm, kind, FILES[kind]).changes == []
    assert (period_document(elm.period), Change.objects.count()) == (after, history)


def test_a_refusal_while_saving_undoes_what_was_saved_before_it(elm, monkeypatch):
    def refuse(*_):
        raise ValidationError("No room.")

    monkeypatch.setattr("scheduling.sheets.importing.record", refuse)
    outcome = job(elm, "staff", FILES["staff"]).save(elm.manager)
    assert (outcome.saved, faults(outcome), elm.ward.nurses.count()) == (False, ["No room."], 3)


def test_nothing_is_saved_if_the_ward_changed_after_the_preview(elm):
    sheet = job(elm, "requests", FILES["requests"])
    seen = sheet.preview().digest
    imported(elm, "requests", "Name | 2035-01-08\nAnn Smith | off")
    assert not sheet.save(elm.manager, seen).saved
    assert held(elm) == [("day_off", [])]


def test_a_cell_replaces_her_wishes_but_not_her_leave_or_the_days_left_empty(elm):
    header = "Name | 2035-01-08 | 2035-01-09 | 2035-01-10\n"
    imported(elm, "requests", header + "007 | E | AL | N")
    outcome = imported(elm, "requests", header + "007 | L | off |")
    assert outcome.counts == {"add": 2, "change": 0, "remove": 1, "same": 0}
    assert held(elm) == [("shift", ["L"]), ("day_off", []), ("leave", []), ("shift", ["N"])]
    assert Change.objects.filter(summary="Removed: Early, 8 Jan 2035.", nurse__key="007").exists()


def test_a_senior_nurses_sheet_does_not_approve_leave_and_the_rest_is_saved(elm):
    add_leave(elm.ward.nurses.get(key="007"), elm.nurse, MONDAY, MONDAY, state="pending")
    outcome = job(elm, "requests", "Name | 2035-01-08 | 2035-01-09\n007 | AL | O").save(elm.senior)
    assert outcome.reading.notes == ["Leave that has been applied for still waits for a manager."]
    states = elm.ward.requests.values_list("kind", "state")
    assert list(states) == [("leave", "pending"), ("day_off", "approved")]


def test_a_sheet_does_not_approve_her_application_and_a_list_gives_priorities(elm):
    ann = elm.ward.nurses.get(key="007")
    add_leave(ann, elm.nurse, MONDAY, MONDAY, label="Annual leave", state="pending")
    imported(elm, "requests", "Name | 2035-01-08 | 2035-01-09\n007 | AL | O")
    file = "Name | Date | Request | Priority | Note\n007 | 2035-01-09 | off | High | Wedding"
    assert imported(elm, "requests", file).counts["change"] == 1
    assert list(ann.requests.values_list("kind", "state", "priority", "note")) == [
        ("leave", "pending", "normal", ""),
        ("day_off", "approved", "high", "Wedding"),
    ]


def test_a_staff_list_adds_grades_skills_and_contracts_only_when_told_to(elm):
    file = "Name | Band | Contract | Hours | Skills\nDee | 6 | Part | 20 | iv/ECG\nEve | 6 | | 30 |"
    ids = ["grade:6", "contract:part", "skill:ecg", "contract:30 hours"]
    assert list(job(elm, "staff", file).preview().reading.questions) == ids
    imported(elm, "staff", file, dict.fromkeys(ids, "(new)"))
    dee, eve = elm.ward.nurses.all()[3:]
    assert (dee.grade.name, dee.grade, dee.contract.name) == ("6", eve.grade, "Part")
    assert (dee.contract.hours_per_week, eve.contract.hours_per_week) == (20, 30)
    assert {skill.name for skill in dee.skills.all()} == {"IV trained", "ECG"}
    assert imported(elm, "staff", file).changes == []


def test_a_staff_number_renames_her_and_a_namesake_is_asked_about(elm):
    imported(elm, "staff", "Staff no | Name | Grade\n7 | Ann Jones |\n55 | Díaz, Cat | hca")
    assert list(elm.ward.nurses.values_list("key", "name", "grade__key")) == [
        ("007", "Ann Jones", "rn"),
        ("012", "Zoë O'Neil", "rn"),
        ("cat", "Cat Díaz", "hca"),
    ]
    assert not Change.objects.filter(summary__contains="Jones").exists()
    questions = job(elm, "staff", "Staff no | Name\n99 | Ann Jones").preview().reading.questions
    assert list(questions) == ["nurse:ann jones (99)"]


def test_one_column_of_names_with_bare_commas_is_not_cut_in_two(elm):
    imported(elm, "staff", b"Name\nFox, Dee\nEve Brown")
    assert [nurse.name for nurse in elm.ward.nurses.all()[3:]] == ["Dee Fox", "Eve Brown"]


def test_demand_by_date_makes_exceptions_only_where_it_differs_from_the_week(elm):
    imported(elm, "demand", "Shift | 2035-01-08 | 2035-01-09\nE | 1 | 3")
    imported(elm, "demand", "Shift | Date | Preferred\nE | 2035-01-09 | 4")
    dated = elm.ward.demand.exclude(date=None).values_list("date", "minimum", "preferred")
    assert list(dated) == [(dt.date(2035, 1, 9), 3, 4)]


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_every_template_holds_the_ward_and_reads_back_as_no_change(elm, extension):
    elm.ward.nurses.filter(key="cat").update(name="=Cat, the; 2nd", first_day=dt.date(2034, 2, 1))
    elm.ward.demand.create(shifts=["E", "L"], grade=elm.ward.grades.first(), preferred=2)
    ann = elm.ward.nurses.get(key="007")
    wish = Request(nurse=ann, kind="not_shift", shifts=["N"], date=MONDAY, priority=7, note="Bus")
    add_requests(elm.ward, elm.manager, [wish])
    add_leave(ann, elm.manager, MONDAY, MONDAY, label="Carer's leave", minutes=300)
    imported(elm, "roster", FILES["roster"])
    imported(elm, "roster", template(elm.ward, "roster", extension, None)[1])  # the rest were off
    for kind, lines in [("staff", 3), ("demand", 28), ("requests", 2), ("roster", 3 * 28)]:
        name, content = template(elm.ward, kind, extension, None)
        assert name == f"elm-ward-{kind}.{extension}"
        outcome = imported(elm, kind, content)
        assert (outcome.changes, len(outcome.lines)) == ([], lines)


@pytest.mark.parametrize("extension", FORMATS)
def test_an_exported_roster_becomes_another_wards_history(db, extension):
    old, new = small_ward(nurses=2), small_ward("Oak Ward", nurses=2)
    add_leave(old.nurses["ann"], old.manager, MONDAY, MONDAY)
    duty = {"kind": "duty", "start": dt.time(9), "end": dt.time(12), "date": MONDAY}
    add_requests(old.ward, old.manager, [Request(nurse=old.nurses["bea"], **duty)])
    cells = cells_of(ann=".EEL.NN", bea=".......")
    file = FORMATS[extension][0](published_roster(old.period, cells))
    imported(new, "roster", file)
    nurses = period_document(make_period(new.ward, MONDAY + dt.timedelta(7))).nurses
    assert {nurse.id: list(nurse.history.shifts) for nurse in nurses} == cells
    assert nurses[0].history.nights == 2
    assert imported(old, "roster", file).changes == []


def test_the_number_of_queries_does_not_grow_with_the_sheet(db, django_assert_max_num_queries):
    elm = small_ward(nurses=40)
    file = "Name | 2035-01-08 | 2035-01-09\n" + "\n".join(f"{key} | E | -N" for key in elm.nurses)
    for kind, sheet in [("requests", file), ("roster", file.replace("-N", "N"))]:
        with django_assert_max_num_queries(20):
            imported(elm, kind, sheet)
