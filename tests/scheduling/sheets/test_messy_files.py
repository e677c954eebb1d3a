"""However a sheet is laid out or saved, it gives what the clean one gives."""

import datetime as dt
from pathlib import Path

import pytest

from tests.support.importing import imported
from tests.support.sheets import csv_file, ods_file, table, xlsx_file
from wards.models import PastShift

DAYS = [dt.date(2035, 1, 30), dt.date(2035, 1, 31), dt.date(2035, 2, 1), dt.date(2035, 2, 2)]
BODY = """
Ann Smith  | E | off |             | AL
Zoë O'Neil |   | N   | 09:00-17:00 |
"""
GRID = "Name | 2035-01-30 | 2035-01-31 | 2035-02-01 | 2035-02-02" + BODY
LIST = """
Name       | Date       | Request
Ann Smith  | 2035-01-30 | E
Ann Smith  | 2035-01-31 | off
Ann Smith  | 2035-02-02 | AL
Zoë O'Neil | 2035-01-31 | N
Zoë O'Neil | 2035-02-01 | 09:00-17:00
"""
MONTHS = """
Elm Ward off duty
     | January 2035 |    | February |
     | T            | W  | T        | F
Name | 30           | 31 | 1        | 2"""
EDGES = """
Name       | 30/01/2035 | 31/01/2035 | 01/02/2035  | 02/02/2035 | Total | | Key
Ann Smith  | E          | off        |             | AL         | 1     | | E = Early
Zoë O'Neil |            | N          | 09:00-17:00 |            | 2     | | N = Night
Total      | 1          | 1          | 1           | 0          | 3
Early      | 1          | 0          | 1           | 0
           | 1          | 1          | 1           | 0

E          | Early
AL = annual leave
Key:
XX         | Ask Sister
"""
WEEKS = """
Name       | 30 Jan 2035 | 31 Jan 2035
Ann Smith  | E           | off
Zoë O'Neil |             | N

Name       | 1 Feb 2035  | 2 Feb 2035
Ann Smith  |             | AL
Zoë O'Neil | 09:00-17:00 |
"""
REAL_DATES = [["Name", *DAYS], *table(BODY)]
SPELLINGS = [
    *("%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%d-%b-%y", "%d %B %Y", "%b %d, %Y", "%a %d %b %Y"),
    *("%Y/%m/%d", "%Y%m%d", "%Y-%m-%d 00:00:00", "%A, %B %d, %Y", "%m/%d/%Y 12:00:00 AM"),
]


def dated(text, form):
    for day in DAYS:
        text = text.replace(day.isoformat(), day.strftime(form))
    return text


def numbered(ann, zoe):
    return GRID.replace("Name", "Staff no.").replace("Ann Smith", ann).replace("Zoë O'Neil", zoe)


FILES = {
    "a grid": GRID,
    "a list": LIST,
    "a title above a grid": "Requests | from | 30/01/2035\n\n" + GRID,
    "a title above a list": "Elm Ward, requests\n | | \n" + LIST,
    "a month above weekdays and day numbers": MONTHS + BODY,
    "weekdays below the day numbers": "Jan-35 | 30 | 31 | 1 | 2\nName | Tue | Wed | Thu | Fri"
    + BODY,
    "a merged month": xlsx_file(["B2:C2", "D2:E2"], Rota=table(MONTHS + BODY)),
    "a month that is a date cell": xlsx_file(
        Rota=[["", dt.date(2035, 1, 1)], ["Name", 30, 31, 1, 2], *table(BODY)]
    ),
    "no heading above the names": GRID.removeprefix("Name"),
    "totals and a legend": EDGES,
    "totals and a legend under a list": LIST
    + "Total | | 5\n\nAL | Annual leave\nPrinted by Sister",
    "one block under another": WEEKS,
    "UTF-8 with a mark": csv_file(GRID, encoding="utf-8-sig"),
    "UTF-16 with tabs": csv_file(GRID, "\t", "utf-16"),
    "UTF-16 without a mark": csv_file(GRID, encoding="utf-16-le"),
    "a Windows code page": csv_file(GRID, ";", "cp1252"),
    "a stated separator": b"sep=;\r\n" + csv_file(LIST, ";"),
    "capitals": GRID.upper(),
    "small letters": LIST.lower(),
    "stray spaces": csv_file(LIST).replace(b",", b" ,\xc2\xa0 ").replace(b"n S", b"n   S"),
    "surname first": GRID.replace("Ann Smith", "Smith, Ann").replace("Zoë O'Neil", "ONEIL, Zoe"),
    "surname first, with semicolons": csv_file(GRID.replace("Ann Smith", "Smith, Ann"), ";"),
    "surname in its own column": GRID.replace("Name", "Forename | Surname")
    .replace("Ann ", "Ann | ")
    .replace("Zoë ", "Zoë | "),
    "staff numbers": numbered("007", "012"),
    "staff numbers that lost their zeros": numbered("7", "12.0"),
    "date cells in XLSX": xlsx_file(Rota=REAL_DATES, Notes=[["Ring the bank"]]),
    "date cells in ODS": ods_file(REAL_DATES),
    "empty rows to the end of an ODS sheet": ods_file(
        REAL_DATES,
        '<table:table-row table:number-rows-repeated="1048570">'
        '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>',
    ),
    "date cells in XLS": Path(__file__).with_name("requests.xls").read_bytes(),
    "a year in the title alone": "Rota for 2035\n" + dated(GRID, "%d %b"),
    "A/L and DO": GRID.replace("AL", "a/l").replace("off", "DO"),
    "a dash": LIST.replace("off", "\N{EN DASH}"),
    "dates that lost their format": "Name | 49339 | 49340 | 49341 | 49342" + BODY,
    "short hours": GRID.replace("09:00-17:00", "0900 - 1700"),
    **{f"a list dated {form}": dated(LIST, form) for form in SPELLINGS},
    **{f"a grid dated {form}": dated(GRID, form) for form in SPELLINGS[:7]},
}


@pytest.mark.parametrize("form", FILES)
def test_requests_and_a_past_roster_are_read_from(elm, form):
    imported(elm, "requests", FILES[form])
    rows = elm.ward.requests.order_by("nurse__key", "date")
    assert [(r.nurse.key, r.date, r.kind, r.shifts, r.label, r.start, r.end) for r in rows] == [
        ("007", DAYS[0], "shift", ["E"], "", None, None),
        ("007", DAYS[1], "day_off", [], "", None, None),
        ("007", DAYS[3], "leave", [], "Annual leave", None, None),
        ("012", DAYS[1], "shift", ["N"], "", None, None),
        ("012", DAYS[2], "hours", [], "", dt.time(9), dt.time(17)),
    ]

    imported(elm, "roster", FILES[form])
    days = PastShift.objects.order_by("nurse__key", "date").values_list("date", "shift_type__key")
    # From 9 to 5 is six hours of an Early, and four of a Late.
    shifts = ["E", None, None, None, None, "N", "E", None]
    assert list(days) == list(zip(DAYS * 2, shifts, strict=True))


STAFF = """
Staff number | Name       | Grade            | Hours | Skills     | Start date
0042         | Dee Müller | Registered nurse | 37.5  | IV trained | 2035-01-15
0043         | Eve Brown  | Care assistant   | 40    |            |
"""
CELLS = [*table(STAFF)[:1], ["0042", "Dee Müller", "rn", dt.timedelta(hours=37.5), "iv"]]
STAFF_FILES = {
    "a clean list": STAFF,
    "decimal commas": csv_file(STAFF.replace("37.5", "37,5"), ";"),
    "decimal commas in quotes": STAFF.replace("37.5", "37,50"),
    "hours and minutes": STAFF.replace("37.5", "37:30"),
    "a time cell": xlsx_file(
        Staff=[CELLS[0], [*CELLS[1], dt.date(2035, 1, 15)], ["0043", "Eve Brown", "hca", 40]]
    ),
    "surname first, in capitals": STAFF.replace("Dee Müller", "Müller, Dee").upper(),
    "a title and a foot": "Staff\n\n" + STAFF + "Total | | | 77.5\n | | | 77.5\n\nPrinted in May",
    "dashes for nothing": STAFF.replace("|            |\n", "| - | n/a\n"),
    "a legend": STAFF + "\nRN | Registered nurse\n-----\nKey\nPT | Part time\nFT | Full time",
    "hours with an exponent": STAFF.replace("37.5", "3.75E+01"),
    "a lost date format": STAFF.replace("2035-01-15", "49324"),
}


@pytest.mark.parametrize("form", STAFF_FILES)
def test_a_staff_list_is_read_from(elm, form):
    elm.ward.contracts.create(key="short", hours_per_week=37.5)
    imported(elm, "staff", STAFF_FILES[form])
    new = [nurse.to_part() for nurse in elm.ward.nurses.all()][3:]
    assert [(n.id, n.name, n.grade, n.contract, n.skills, n.first_day) for n in new] == [
        ("0042", "Dee Müller", "rn", "short", ("iv",), dt.date(2035, 1, 15)),
        ("0043", "Eve Brown", "hca", "full", (), None),
    ]


DEMAND_FILES = {
    "weekdays across": """
Shift | Mon | Tue | Wed | Thu | Fri | Sat | Sun | Total
Early | 4   | 4   | 4   | 4   | 4   | 3   | 3   | 26
N     | 2   | 2   | 2   | 2   | 2   | 2   | 2   | 14
Total | 6   | 6   | 6   | 6   | 6   | 5   | 5   | 40""",
    "letters across": "Shift|M|T|W|T|F|S|S\nE|4|4|4|4|4|3|3\nN|2|2|2|2|2|2|2",
    "two groups across": "Numbers\n\nShift | Weekdays | Weekend\ne | 4 | 3\nnight | 2.0 | 2",
    "shifts across": "Day | Early | Night\nMon-Fri | 4 | 2\nSat, Sun | 3 | 2",
    "remarks beside them": "Day | E | N | Why\nMon-Fri | 4 | 2 | Clinics\nSat, Sun | 3 | 2 |",
    "a list": "Shift | Days | Min\nE | weekdays | 4\nE | Saturday to Sunday | 3\nN | | 2",
}


@pytest.mark.parametrize("form", DEMAND_FILES)
def test_demand_is_read_from(elm, form):
    imported(elm, "demand", DEMAND_FILES[form])
    assert sorted(elm.ward.demand.values_list("shifts", "minimum", "weekdays")) == [
        (["E"], 3, ["sat", "sun"]),
        (["E"], 4, ["mon", "tue", "wed", "thu", "fri"]),
        (["L"], 1, []),
        (["N"], 2, []),
    ]
