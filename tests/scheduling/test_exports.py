import csv
import datetime as dt
import io
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from scheduling.exports import file_name, roster_csv, roster_xlsx
from scheduling.printing import sheets
from solvers.sheets.csv_files import guard, unguard, write_csv
from tests.support.factories import MONDAY, cells_of, published_roster, small_ward
from wards.requests import add_leave

FORMULA = '=HYPERLINK("x","y")'


@pytest.fixture
def roster(db):
    elm = small_ward("=Elm/Ward", days=2, nurses=2)
    elm.ward.nurses.filter(key="ann").update(key="007", name="Zoë O'Neil")
    elm.ward.nurses.filter(key="bea").update(name=FORMULA)
    elm.ward.shift_types.filter(key="N").update(code="{=N}")
    elm.ward.shift_types.filter(key="L").update(code="+L")
    add_leave(elm.nurses["bea"], None, MONDAY, MONDAY, label="Therapy")
    return published_roster(elm.period, cells_of(bea=".L", **{"007": "EN"}))


def test_csv_has_staff_numbers_names_and_full_dates(roster):
    assert list(csv.reader(roster_csv(roster).decode("utf-8-sig").splitlines())) == [
        ["Staff number", "Name", "2035-01-08", "2035-01-09"],
        ["007", "Zoë O'Neil", "E", "{=N}"],
        ["bea", f"'{FORMULA}", "", "'+L"],
    ]
    assert file_name(roster, "csv") == "elmward-2035-01-08-v1.csv"


def test_xlsx_has_real_dates_no_formula_and_no_reason_for_leave(roster):
    content = roster_xlsx(roster)
    rows = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0).to_python()
    assert rows[0][0] == "=Elm/Ward"
    assert rows[3:] == [
        ["Staff number", "Name", dt.date(2035, 1, 8), dt.date(2035, 1, 9), "Hours"],
        ["007", "Zoë O'Neil", "E", "{=N}", 18],
        ["bea", FORMULA, "Leave", "+L", 16],
    ]
    with zipfile.ZipFile(io.BytesIO(content)) as book:
        parts = b"".join(map(book.read, book.namelist()))
    assert [text for text in (b"<f>", b"<f ", b"<hyperlink", b"Therapy") if text in parts] == []


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.text("=+-@'\",;\t\r\n a", max_size=6))
def test_no_cell_begins_a_formula_whichever_separator_is_expected(text):
    written = write_csv([["x", text]]).decode("utf-8-sig")
    for separator in ",;\t":
        for row in csv.reader(io.StringIO(written, newline=""), delimiter=separator):
            assert not any(cell.lstrip().startswith(tuple("=+-@")) for cell in row)
    assert unguard(guard(text)) == text


@pytest.mark.parametrize(
    ("days", "nurses", "expected"),
    [
        (31, 31, [(0, 31, 31)]),
        (28, 34, [(0, 28, 17), (0, 28, 17)]),
        (42, 5, [(0, 21, 5), (21, 21, 5)]),
        (60, 5, [(0, 21, 5), (21, 21, 5), (42, 18, 5)]),
    ],
)
def test_a_print_breaks_evenly_and_between_weeks(db, days, nurses, expected):
    roster = published_roster(small_ward(days=days, nurses=nurses).period)
    grids = [sheet.grid for sheet in sheets(roster, private=True)]
    assert [(g.days[0].number, len(g.days), len(g.diaries)) for g in grids] == expected
