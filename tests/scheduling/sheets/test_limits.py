import datetime as dt

import pytest

from tests.support.importing import faults, job
from tests.support.sheets import far_off_ods, xlsx_file, zipped

DATES = ",".join(str(dt.date(2035, 1, 1) + dt.timedelta(day)) for day in range(401))
FILES = {
    "the file is over the limit of 20 MB": lambda: b"a" * (20 * 2**20 + 1),
    "the limit is 100,000 rows": lambda: b"Name\n" + b"\xe9\n" * 100_000,
    "row 2: the limit is 702 columns": lambda: b"Name,Date\n" + b"a," * 703,
    "the limit is 2,000,000 cells": lambda: (b"a," * 500 + b"\n") * 4_001,
    "the limit is 100 sheets": lambda: xlsx_file(**{f"S{n}": [] for n in range(101)}),
    "unpacked, the workbook is over the limit of 50 MB": lambda: zipped({"a": bytes(51 * 2**20)}),
    "sheet “Far”, row 1048576, column XFD: the limit is 702 columns": lambda: xlsx_file(
        Near=[["Name"]], Far={(0, 0): "Name", (1_048_575, 16_383): "x"}
    ),
    "sheet “Far”, row 9001, column SG: the limit is 2,000,000 cells": lambda: xlsx_file(
        Far={(0, 0): "Name", (9_000, 500): 1}
    ),
    "the limit is 2,000,000 cells, the": lambda: xlsx_file(Far={(0, 0): "a", (99_000, 700): 1}),
    "the limit is 2,000,000 cells, the empty": lambda: far_off_ods(99_000, 700),
    "sheet “Sheet1”: the limit is 702 columns": lambda: far_off_ods(1_000_000, 16_000),
    "sheet “Sheet1”: the limit is 100,000 rows": lambda: far_off_ods(1_000_000, 3),
    "row 1, column B: the limit is 400 days": lambda: f"Name,{DATES}\n007,E".encode(),
    "this is not a workbook that can be read": lambda: zipped({"word/document.xml": "<a/>"}),
    "the limit is 400,000 days": lambda: b"Name,From,To\n" + b"7,2035-01-01,2035-12-31\n" * 1_100,
    "this is a PDF": lambda: b"%PDF-1.7 \xe2\xe3",
    "this is a web page": lambda: b"<html><table><tr><td>Name",
}


@pytest.mark.parametrize("reason", FILES)
def test_a_file_is_refused_because(elm, reason):
    [fault] = faults(job(elm, "requests", FILES[reason]()).preview())
    assert fault.startswith(reason)


def test_a_staff_list_cannot_take_the_ward_past_its_limit(elm):
    def refusal(count):
        return faults(
            job(elm, "staff", "Name" + "".join(f"\nN{n}" for n in range(count))).preview()
        )

    assert refusal(998) == ["A ward can have at most 1000 nurses."]
    assert refusal(1_001) == ["row 1002, column A: the limit is 1,000 nurses"]
