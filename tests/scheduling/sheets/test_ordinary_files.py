"""What wards and HR systems often write, and a plain reading of the cells would get wrong."""

import datetime as dt
from pathlib import Path

import pytest

from tests.support.importing import faults, imported, job
from tests.support.sheets import ods_file, table, xlsx_file
from wards.models import PastShift


def requests(elm):
    rows = elm.ward.requests.order_by("nurse__key", "date")
    return [f"{row.nurse.key} {row.date} {row.label or row.shifts[0]}" for row in rows]


@pytest.mark.parametrize("form", ["xlsx", "xls"])
def test_leave_in_merged_cells_holds_on_each_of_their_days(elm, form):
    rows = table("""
Name      | 2035-01-08 | 2035-01-09 | 2035-01-10 | 2035-01-11
Day staff
Ann Smith | AL         |            |            | E
          |            |            |            | 7.5
Cat Díaz  | L
          |            | N""")
    files = {
        "xlsx": xlsx_file(["A2:E2", "A3:A4", "B3:D3", "A5:A6"], Rota=rows),
        "xls": Path(__file__).with_name("merged.xls").read_bytes(),
    }
    imported(elm, "requests", files[form])
    assert requests(elm) == [
        *(f"007 2035-01-{day} Annual leave" for day in ("08", "09", "10")),
        *("007 2035-01-11 E", "cat 2035-01-08 L", "cat 2035-01-09 N"),
    ]


def test_cells_are_merged_in_ods_too(elm):
    days = [f"2035-01-{day}" for day in range(10, 15)]
    text = 'office:value-type="string"><text:p>{}</text:p></table:table-cell>'.format
    rows = f"""<table:table-row table:number-rows-repeated="2"><table:table-cell/></table:table-row>
        <table:table-row><table:table-cell {text("007")}
        <table:table-cell table:number-columns-repeated="2"/>
        <table:table-cell table:number-columns-spanned="2" {text("AL")}
        <table:covered-table-cell/></table:table-row>"""
    imported(elm, "requests", ods_file([["Name", *days]], rows.replace("\n        ", "")))
    assert requests(elm) == ["007 2035-01-12 Annual leave", "007 2035-01-13 Annual leave"]


def test_a_cell_that_is_merged_down_a_list_holds_for_each_row(elm):
    rows = table("Name | Grade\nDee | hca\nEve |\nFay |")
    imported(elm, "staff", xlsx_file(["B2:B3"], Staff=rows))
    assert [nurse.to_part().grade for nurse in elm.ward.nurses.all()][3:] == ["hca", "hca", None]


def test_demand_in_merged_cells_holds_on_each_of_their_days(elm):
    rows = table("Shift | Mon | Tue | Wed\nNights\nN | 3 | | ")
    imported(elm, "demand", xlsx_file(["A2:D2", "B3:C3"], Demand=rows))
    assert elm.ward.demand.get(minimum=3).weekdays == ["mon", "tue"]


GRID = "Name | 31 Dec | 1 Jan\n007 | E | L"
LIST = "Name | Date | Request\n007 | 31 Dec | E\n007 | 1 Jan | L"
NEW_YEAR = ["007 2034-12-31 E", "007 2035-01-01 L"]


@pytest.mark.parametrize("file", [GRID, LIST], ids=["grid", "list"])
@pytest.mark.parametrize(
    "title", ["January 2035", "December 2034 to January 2035", "Dec - Jan 2035", "2034/35", "2035"]
)
def test_dates_without_a_year_run_over_new_year(elm, file, title):
    period = None if title[0].isalpha() else elm.period
    imported(elm, "requests", f"Rota for {title}\n{file}", period=period)
    assert requests(elm) == NEW_YEAR


def test_a_row_of_dates_can_fit_a_title_with_two_years_in_one_way_only(elm):
    imported(elm, "requests", f"Leave 2034/35\n{GRID}")
    assert requests(elm) == NEW_YEAR


@pytest.mark.parametrize("file", [f"2035\n{GRID}", f"2034/35\n{LIST}"], ids=["grid", "list"])
def test_a_title_that_leaves_the_year_open_settles_nothing(elm, file):
    assert list(job(elm, "requests", file).preview().reading.questions) == ["year"]
    imported(elm, "requests", file, {"year": "2034"})
    assert requests(elm) == NEW_YEAR


def test_a_list_of_a_whole_year_stays_in_the_year_of_its_title(elm):
    imported(elm, "requests", f"From January 2035\n{LIST}\n007 | 1 Jun | N", period=elm.period)
    assert requests(elm) == ["007 2035-01-01 L", "007 2035-06-01 N", "007 2035-12-31 E"]


@pytest.mark.parametrize("year", ["0001", "9999"])
def test_day_numbers_under_an_impossible_year_are_a_fault(elm, year):
    [fault] = faults(job(elm, "roster", f"{year}-01-01\nName | 8 | 9 | 10\n007 | E").preview())
    assert "these days do not fit" in fault


NIGHT = [dt.datetime(2035, 1, 8, 21), dt.datetime(2035, 1, 9, 7)]


@pytest.mark.parametrize(
    "file",
    [
        "Name | Start | End | Shift\n007 | 2035-01-08 21:00 | 2035-01-09 07:00 | N",
        "Name | Start | End | Shift\n007 | 8 Jan 2035 9:00 PM | 9 Jan 2035 7:00 AM | N",
        xlsx_file(Shifts=[["Name", "Start", "End", "Shift"], ["007", *NIGHT, "N"]]),
        "Name | Date | Start | End | Shift\n007 | 2035-01-08 | 21:00 | 07:00 | N",
        "Name|From|Start time|To|End time|Shift\n007|2035-01-08|21:00|2035-01-09|7:00|N",
    ],
    ids=["moments", "am and pm", "date cells", "columns of times", "four columns"],
)
def test_a_night_with_its_start_and_end_is_one_shift(elm, file):
    imported(elm, "roster", file)
    assert list(PastShift.objects.values_list("date", "shift_type__key")) == [
        (dt.date(2035, 1, 8), "N")
    ]


def test_leave_from_one_morning_to_the_next_evening_is_two_days(elm):
    imported(elm, "requests", "Name|From|To|Type\n007|2035-01-08 09:00|2035-01-09 17:00|AL")
    assert requests(elm) == ["007 2035-01-08 Annual leave", "007 2035-01-09 Annual leave"]


def test_leave_that_was_declined_or_cancelled_is_passed_over(elm):
    file = """
Name | Date       | Type | Status
007  | 2035-01-08 | AL   | Approved
007  | 2035-01-09 | AL   | REJECTED
007  | 2035-01-10 | AL   | Cancelled by employee"""
    outcome = imported(elm, "requests", file)
    assert requests(elm) == ["007 2035-01-08 Annual leave"]
    assert list(map(str, outcome.reading.passed_over)) == ["row 3", "row 4"]
    assert "declined or withdrawn is not read" in outcome.reading.notes[0]


def test_leave_that_is_pending_waits_for_a_manager_and_replaces_nothing(elm):
    imported(elm, "requests", "Name | 2035-01-10 | 2035-01-11\n007 | study day | AL")
    file = """
Name | Date       | Type | Status
007  | 2035-01-08 | AL   | Pending
007  | 2035-01-09 | N    | Requested
007  | 2035-01-10 | AL   | Awaiting approval
007  | 2035-01-11 | SL   | Not yet approved
007  | 2035-01-12 | AL   | Submitted
007  | 2035-01-12 | AL   | Approved
007  | 2035-01-13 | sd   | Pending"""
    outcome = imported(elm, "requests", file)
    rows = elm.ward.requests.order_by("date", "pk")
    assert [(row.date.day, row.label or row.kind, row.state) for row in rows] == [
        (8, "Annual leave", "pending"),
        (9, "shift", "approved"),
        (10, "Study day", "approved"),
        (10, "Annual leave", "pending"),
        (11, "Annual leave", "approved"),
        (12, "Annual leave", "approved"),
    ]
    assert outcome.changes[0].what == "Annual leave (waits for approval)"
    assert list(map(str, outcome.reading.passed_over)) == ["row 8"]
    assert "A study day or duty that is still pending is not read." in outcome.reading.notes
    assert imported(elm, "requests", file).changes == []


@pytest.mark.parametrize("heading", ["Date", "Day", "Weekday"])
def test_a_column_headed_day_may_be_the_day_shift(elm, heading):
    elm.ward.shift_types.filter(key="E").update(name="Day")
    when = "2035-01-09" if heading == "Date" else "Tue"
    outcome = imported(elm, "demand", f"{heading} | Day | Night\n{when} | 4 | 2")
    assert [(line.who, line.what) for line in outcome.changes] == [
        ("Day · Anyone", "1 → 4"),
        ("Night · Anyone", "1 → 2"),
    ]


def test_names_that_differ_only_in_their_vowel_signs_are_two_nurses(elm):
    imported(elm, "staff", "Name\nरीता\nतारा")
    assert [nurse.name for nurse in elm.ward.nurses.all()][3:] == ["रीता", "तारा"]


def test_an_id_that_is_made_from_a_name_is_no_later_rows_staff_number(elm):
    imported(elm, "staff", "Staff number | Name\n | Dee\ndee | Deirdre Fox")
    assert [nurse.key for nurse in elm.ward.nurses.all()][3:] == ["dee-2", "dee"]


@pytest.mark.parametrize("never", ["31/12/9999", "31-Dec-4712"])
def test_the_last_day_that_an_hr_system_writes_for_never_is_no_last_day(elm, never):
    imported(elm, "staff", f"Name | End date\nDee | {never}")
    assert elm.ward.nurses.get(name="Dee").last_day is None


@pytest.mark.parametrize("number", ["1,042", "1.042", "1\N{NO-BREAK SPACE}042"])
def test_a_staff_number_with_its_thousands_parted_is_the_same_nurses(elm, number):
    elm.ward.nurses.create(key="1042", name="Dee")
    assert imported(elm, "staff", f"Staff number | Name\n{number} | Dee").changes == []
