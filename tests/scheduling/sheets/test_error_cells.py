"""A formula that has failed is not an empty cell."""

from pathlib import Path

import pytest

from tests.support.importing import faults, imported, job
from tests.support.sheets import Error, ods_file, table, xlsx_file

GRID = """
Name      | 2035-01-08 | 2035-01-09 | 2035-01-10
Ann Smith | E          | #N/A       | #DIV/0!"""


def failing(text):
    return [[Error(cell) if cell[:1] == "#" else cell for cell in row] for row in table(text)]


FILES = {
    "csv": GRID,
    "ods": ods_file(failing(GRID)),
    "xls": Path(__file__).with_name("errors.xls").read_bytes(),  # a constant, and a formula
    "xlsx": xlsx_file(Rota=failing(GRID)),
}


def refused_cells(elm, kind, file):
    outcome = job(elm, kind, file).save(elm.manager)
    assert not outcome.saved
    assert all("a formula has failed here" in fault for fault in faults(outcome))
    return [fault.place.address for fault in outcome.reading.faults_in_order]


@pytest.mark.parametrize("form", FILES)
def test_an_error_in_place_of_a_request_is_a_fault(elm, form):
    assert refused_cells(elm, "requests", FILES[form]) == ["C2", "D2"]


@pytest.mark.parametrize(
    ("kind", "text", "cell"),
    [
        ("staff", "Name | Grade\n#REF! | hca", "A2"),
        ("demand", "Shift | Mon | Tue\nE | 2 | #VALUE!", "C2"),
        ("demand", "Shift | 2035-01-08 | 2035-01-09\nE | 2 | #VALUE!", "C2"),
        ("requests", "Name | Date | Type | Status\n007 | 2035-01-08 | AL | #N/A", "D2"),
        ("requests", "Name | 2035-01-08 | 2035-01-09\n#REF! | AL | E", "A2"),
        ("requests", "Name | 2035-01-08 | 2035-01-09 | #REF!\n007 | AL | E | N", "D1"),
        ("roster", "Name | 2035-01-01 | 2035-01-02\n007 | E | #NAME?", "C2"),
    ],
)
def test_so_is_one_in_any_other_cell_that_is_read(elm, kind, text, cell):
    assert refused_cells(elm, kind, xlsx_file(Rota=failing(text))) == [cell]


@pytest.mark.parametrize(
    "text",
    [
        "Name | 2035-01-08 | 2035-01-09 | Share\n007 | E | | #DIV/0!\n#N/A\nStaffed | 1 | #DIV/0!",
        "Name | Date | Type | Balance\n007 | 2035-01-08 | E | #REF!\n#N/A | #N/A",
    ],
    ids=["grid", "list"],
)
def test_errors_in_totals_and_in_rows_that_are_not_yet_filled_do_no_harm(elm, text):
    imported(elm, "requests", xlsx_file(Rota=failing(text)))
    assert elm.ward.requests.get().shifts == ["E"]
