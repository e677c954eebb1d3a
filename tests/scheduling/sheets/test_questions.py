"""What is in doubt is asked about, and what is wrong is named."""

import datetime as dt

import pytest

from tests.support.factories import make_period
from tests.support.importing import faults, imported, job
from tests.support.sheets import csv_file, table, xlsx_file
from wards.models import Change

EITHER_WAY = "Name | Date | Request\nAnn Smith | 09/01/2035 | E"


def asked(elm, kind, file, **options):
    outcome = job(elm, kind, file, **options).save(elm.manager)
    assert not outcome.saved
    assert not Change.objects.exists()
    return outcome.reading.questions


def dates(elm):
    return [str(date) for date in elm.ward.requests.values_list("date", flat=True)]


@pytest.mark.parametrize(
    ("order", "date"), [("day-first", "2035-01-09"), ("month-first", "2035-09-01")]
)
def test_a_day_and_month_that_could_be_either_way_round_are_asked_about(elm, order, date):
    assert asked(elm, "requests", EITHER_WAY)["date_order"].choices == {
        "day-first": "Day first: 9 January 2035",
        "month-first": "Month first: 1 September 2035",
    }
    imported(elm, "requests", EITHER_WAY, {"date_order": order})
    assert dates(elm) == [date]
    assert not elm.ward.aliases.exists()


def test_the_period_settles_them_only_if_it_holds_one_of_the_readings(elm):
    march = make_period(elm.ward, dt.date(2035, 3, 5))
    assert list(asked(elm, "requests", EITHER_WAY, period=march)) == ["date_order"]
    imported(elm, "requests", EITHER_WAY, period=make_period(elm.ward, dt.date(2035, 8, 27)))
    assert dates(elm) == ["2035-09-01"]


def test_a_file_that_mixes_both_orders_is_never_read_both_ways(elm):
    mixed = "Name | Date | Request\n007 | 13/01/2035 | E\n007 | 01/14/2035 | L"
    assert list(asked(elm, "requests", mixed)) == ["date_order"]
    outcome = job(elm, "requests", mixed, {"date_order": "day-first"}).preview()
    assert faults(outcome) == [
        "row 3, column B: “01/14/2035” is not a date; write one such as 2027-03-31"
    ]


def test_a_missing_year_comes_from_the_period_or_is_asked_for(elm):
    file = "Name | 31 Dec | 1 Jan\nAnn Smith | E | L"
    assert list(asked(elm, "requests", file)) == ["year"]
    imported(elm, "requests", file, period=elm.period)
    assert dates(elm) == ["2034-12-31", "2035-01-01"]
    assert imported(elm, "requests", file, {"year": "2034"}).changes == []


def test_a_missing_month_comes_from_the_period_or_is_asked_for(elm):
    file = "Name | 8 | 9 | 10\nAnn Smith | E"
    [(id, question)] = asked(elm, "requests", file).items()
    imported(elm, "requests", file, period=elm.period)
    imported(elm, "requests", file, {id: (first := next(iter(question.choices)))})
    assert dates(elm) == ["2035-01-08", first]


def test_a_code_page_that_no_known_name_settles_is_asked_about(elm):
    file = csv_file("Name\nŁucja Wróbel", encoding="cp1250")
    choices = asked(elm, "staff", csv_file("Name\nJiří Kučera", encoding="cp1250"))[
        "encoding"
    ].choices
    assert choices["cp1250"] == "Jiří Kučera (Central European)"
    assert choices["cp1252"] == "Jiøí Kuèera (Western European)"
    imported(elm, "staff", file, {"encoding": "cp1250"})
    assert elm.ward.nurses.last().name == "Łucja Wróbel"


def test_which_of_two_fitting_sheets_to_read_is_asked(elm):
    one, two = (table(f"Name | 2035-01-0{day}\nAnn Smith | E") for day in (8, 9))
    file = xlsx_file(First=one, Second=two)
    assert list(asked(elm, "requests", file)["sheet"].choices) == ["First", "Second", "(all)"]
    imported(elm, "requests", file, {"sheet": "Second"})
    assert dates(elm) == ["2035-01-09"]
    assert imported(elm, "requests", file, {"sheet": "(all)"}).counts["add"] == 1


def test_unknown_names_and_codes_are_asked_about_once(elm):
    file = "Name | 2035-01-08 | 2035-01-09 | 2035-01-10\nAnnie | LD | ld | -\nBank | E | N | E"
    assert set(asked(elm, "requests", file)) == {"nurse:annie", "nurse:bank", "code:ld", "code:-"}
    answers = {"nurse:annie": "007", "nurse:bank": "(skip)", "code:ld": "L", "code:-": "O"}
    imported(elm, "requests", file, answers)
    assert list(elm.ward.requests.values_list("nurse__key", "kind", "shifts")) == [
        ("007", "shift", ["L"]),
        ("007", "shift", ["L"]),
        ("007", "day_off", []),
    ]
    assert [line.what for line in imported(elm, "roster", file).lines] == ["Late", "Late", "Off"]


def test_an_answer_that_is_no_longer_possible_is_asked_again(elm):
    elm.ward.aliases.create(question="nurse:annie", answer="gone")
    assert list(asked(elm, "requests", "Name | 2035-01-08\nAnnie | E")) == ["nurse:annie"]


def test_a_list_of_leave_with_no_codes_is_asked_what_it_is(elm):
    file = "Name | From | To\nAnn Smith | 2035-01-08 | 2035-01-10"
    assert list(asked(elm, "requests", file)) == ["every_row"]
    imported(elm, "requests", file, {"every_row": "Annual leave"})
    assert dates(elm) == ["2035-01-08", "2035-01-09", "2035-01-10"]


def test_all_faults_are_named_at_once_and_nothing_is_saved(elm):
    elm.ward.nurses.create(key="099", name="Ann Smith", last_day=dt.date(2035, 1, 1))
    rows = table("""
Staff no | Name       | From           | To         | Request | Priority
007      |            | 2035-01-08     |            | E       |
007      |            | 2035-02-30     |            | E       |
         | Ann Smith  | 2035-01-09     | 2035-01-08 | AL      |
007      | Zoë O'Neil | Fri 8 Jan 2035 |            | L       | urgent
099      |            | 2035-01-08     |            | N       |
012      |            | 2035-01-08     |            |         |""")
    outcome = job(elm, "requests", xlsx_file(Leave=rows)).save(elm.manager)
    assert [fault.removeprefix("sheet “Leave”, ") for fault in faults(outcome)] == [
        "row 3, column C: “2035-02-30” is not a date; write one such as 2027-03-31",
        "row 4, column B: “Ann Smith” could be any of 2 nurses; give her staff number in full",
        "row 4, column D: it is before the first day",
        "row 5, column B: the staff number “007” is Ann Smith's",
        "row 5, column C: 8 January 2035 is a Monday, not “Fri 8 Jan 2035”",
        "row 5, column F: “urgent” is not must, high, normal or low",
        "row 6, column E: Ann Smith is not on the ward on Mon 8 Jan 2035",
        "row 7, column E: the request is missing",
    ]
    assert {fault.place.sheet for fault in outcome.reading.faults} == {"Leave"}
    assert not outcome.saved
    assert not elm.ward.requests.exists()


@pytest.mark.parametrize(
    ("kind", "file", "fault"),
    [
        ("requests", "a | b\n1 | 2", "no header was found"),
        ("requests", "Name | Date | Request", "there is nothing to import"),
        ("requests", "Name | 2035-01-08 | 8 Jan 2035\n007 | E | L", "row 1, column C: 8 January"),
        ("requests", "Name | 2035-01-08 | 9 Jna\n007 | E | L", "row 1, column C: “9 Jna” is not"),
        ("requests", "Jan 2035|F|S|S\nName|8|9|10\n007|E", "row 2, column B: these days do not"),
        ("requests", "Name | 2035-01-08 | 2035-01-09\n | E | L", "row 2, column A: the nurse is"),
        ("roster", "Name | 2035-01-08\n007 | E\n007 | L", "row 3, column B: row 2, column B gives"),
        ("roster", "Name | 2035-01-08\n007 |", "there is nothing to import"),
        ("staff", b"Name,Hours\nDee,37,5", "row 2, column C: it has more cells than headings"),
        ("staff", b'Name,Grade\n"Dee,rn\nEve,rn', "row 2, column A: a quotation mark is not"),
        ("staff", "Name | Hours\nDee | lots", "row 2, column B: “lots” is not hours a week"),
        ("staff", "Name | Grade | Grade\nDee | rn | hca", "row 1, column C: another column is"),
        ("staff", "Name\nDee Fox\nFox, Dee", "row 3, column A: she is in row 2 too"),
        ("staff", "Name | From | To\nDee | 2035-01-09 | 2035-01-08", "row 2, column C: It ends"),
        ("demand", "Shift | Mon\nE | 2.5", "row 2, column B: “2.5” is not a number of nurses"),
        ("demand", "Shift | Min | Max\nE | 3 | 2", "row 2, column B: the minimum, preferred and"),
    ],
)
def test_a_fault_names_its_place_and_its_cause(elm, kind, file, fault):
    [found] = faults(job(elm, kind, file).preview())
    assert found.startswith(fault)
