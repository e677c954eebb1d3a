"""How long input past each limit takes to be refused.

    python -m benchmarks.limits [--only WORD]

A ward file is given to `wardrota score`, so its time includes starting Python. A spreadsheet is
previewed as the pages and the API do it. Each refusal must give the expected reason. Processor time
stands beside the time on the clock, which a busy machine stretches.
"""

import argparse
import compileall
import datetime as dt
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from solvers import limits
from tests.support.scratch import scratch_installation
from tests.support.sheets import far_off_ods, ods_file, xlsx_file, zipped

# What is past a limit, a part of the reason that it must be given, and how to make the file.
Case = tuple[str, str, Callable[[], str | bytes]]

NEARLY_ALL_TAGS = limits.XML_TAGS // 2 - 5_000  # elements, each of two tags


def document(**parts: object) -> str:
    least = {"start": "2035-01-08", "days": 7, "shift_types": [{"id": "E", "minutes": 480}]}
    return json.dumps({**least, "nurses": [{"id": "a"}], **parts})


def one_too_many(part: str, limit: int, **entry: object) -> Case:
    return f"JSON: {part}", f"{limit:,}", lambda: document(**{part: [entry] * (limit + 1)})


def curtois(days: int = 400, nurses: int = 1, shifts: int = 1, **sections: str) -> str:
    lines = {
        "HORIZON": str(days),
        "SHIFTS": "\n".join(f"S{n},480," for n in range(shifts)),
        "STAFF": "\n".join(f"N{n},,9000,0,5,1,1,2" for n in range(nurses)),
        "COVER": "0,S0,1,100,1",
    }
    return "".join(f"SECTION_{name}\n{text}\n" for name, text in (lines | sections).items())


def xml(body: str, junk: int = 0, end: str = "2035-01-14") -> str:
    dates = f"<StartDate>2035-01-08</StartDate><EndDate>{end}</EndDate>"
    return f"<SchedulingPeriod>{dates}{'<a/>' * junk}{body}</SchedulingPeriod>"


EVERY_DAY_OFF = "N0," + ",".join(map(str, range(limits.DAYS))) + "\n"
WISH = "N0,1,S0,1\n"
WARD_FILES: list[Case] = [
    ("file size", "20 MB", lambda: b" " * (limits.FILE_BYTES + 1)),
    ("JSON: values", "JSON values", lambda: "[" + "0," * limits.JSON_VALUES + "0]"),
    ("JSON: nesting", "nested", lambda: "[" * 1_000_000),
    ("JSON: days", "400", lambda: document(days=limits.DAYS + 1)),
    one_too_many("nurses", limits.NURSES, id="a"),
    one_too_many("shift_types", limits.SHIFT_TYPES, id="E", minutes=480),
    one_too_many("rules", limits.RULES, kind="max_days_on", days=5),
    one_too_many("demand", limits.DEMAND_LINES, shifts=["E"], minimum=1),
    one_too_many("requests", limits.REQUESTS, nurse="a", kind="day_off", date="2035-01-08"),
    (
        "JSON: history",
        "56",
        lambda: document(nurses=[{"id": "a", "history": {"shifts": ["E"] * 57}}]),
    ),
    ("text: lines", "lines", lambda: curtois(DAYS_OFF="#\n" * limits.TEXT_LINES)),
    ("text: days", "400", lambda: curtois(days=limits.DAYS + 1)),
    ("text: nurses", "1,000", lambda: curtois(nurses=limits.NURSES + 1)),
    ("text: shift types", "64", lambda: curtois(shifts=limits.SHIFT_TYPES + 1)),
    ("text: days off", "200,000", lambda: curtois(DAYS_OFF=EVERY_DAY_OFF * 13_000)),
    (
        "text: requests",
        "200,000",
        lambda: curtois(SHIFT_ON_REQUESTS=WISH * 140_000, SHIFT_OFF_REQUESTS=WISH * 140_000),
    ),
    ("text: weight", "1,000,000", lambda: curtois(SHIFT_ON_REQUESTS="N0,1,S0,1000001")),
    ("XML: tags", "XML tags", lambda: xml("", limits.XML_TAGS)),
    ("XML: junk under that limit", "not a ward", lambda: f"<b>{'<a/>' * NEARLY_ALL_TAGS}</b>"),
    ("XML: nesting, after that junk", "nesting", lambda: xml("<b>" * 40, NEARLY_ALL_TAGS)),
    (
        "XML: nurses, after that junk",
        "1,000",
        lambda: xml(f"<Employees>{'<Employee/>' * 1_001}</Employees>", NEARLY_ALL_TAGS),
    ),
    ("XML: days, before that junk", "400", lambda: xml("", NEARLY_ALL_TAGS, "2037-01-01")),
    ("XML: entities", "entities", lambda: '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'),
]

ROW = ["Ann Smith", "2035-01-08", "E"]
HEADER = "Name,Date,Request\n"
DATES = ",".join(str(dt.date(2035, 1, 1) + dt.timedelta(n)) for n in range(limits.DAYS + 1))
SHEETS: list[Case] = [
    ("file size", "20 MB", lambda: b"a" * (limits.FILE_BYTES + 1)),
    ("CSV: rows", "rows", lambda: HEADER + ("é" * 190 + "\n") * limits.SHEET_ROWS),
    ("CSV: columns, in the last row", "columns", lambda: HEADER * 99_000 + "a," * 703),
    ("CSV: cells", "cells", lambda: ("a," * 500 + "\n") * 19_000),
    ("CSV: days", "400 days", lambda: f"Name,{DATES}\n" + ("Ann" + ",E" * 401 + "\n") * 1_000),
    ("CSV: nurses", "1,000 nurses", lambda: "Name\n" + "".join(f"N{n}\n" for n in range(99_000))),
    (
        "CSV: days of leave",
        "400,000",
        lambda: "Name,From,To,Type\n" + "Ann,2035-01-01,2035-12-31,AL\n" * 99_000,
    ),
    ("XLSX: unpacked size", "unpacked", lambda: zipped({"a.xml": bytes(200 * 2**20)})),
    ("XLSX: sheets", "sheets", lambda: xlsx_file(**{f"S{n}": [ROW] for n in range(101)})),
    ("XLSX: rows", "rows", lambda: xlsx_file(A=[ROW] * (limits.SHEET_ROWS + 1))),
    ("XLSX: a cell at XFD1048576", "columns", lambda: far_off_xlsx(1_048_575, 16_383)),
    ("XLSX: a cell at ZZ100000", "cells", lambda: far_off_xlsx(99_999, 701)),
    ("XLSX: a cell at ZZ20000", "cells", lambda: far_off_xlsx(19_999, 701)),
    ("ODS: rows", "rows", lambda: ods_file([ROW] * (limits.SHEET_ROWS + 1))),
    ("ODS: a cell a million rows down", "columns", lambda: far_off_ods(1_000_000, 16_000)),
    ("ODS: a cell near ZZ100000", "cells", lambda: far_off_ods(99_000, 700)),
]


def far_off_xlsx(row: int, column: int) -> bytes:
    return xlsx_file(A={(0, 0): "Name", (row, column): "x"})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="just the cases with this in their names")
    only = parser.parse_args().only
    for package in ("solvers", "wardrota"):
        compileall.compile_dir(package, quiet=1)  # as installing does
    with tempfile.TemporaryDirectory() as folder:
        print("| reader | past the limit | s | processor, s |\n| --- | --- | ---: | ---: |")
        file = Path(folder, "ward")
        for name, reason, make in (case for case in WARD_FILES if only in case[0]):
            file.write_bytes(as_bytes(make()))
            report("ward file", name, reason, partial(score, file))

    with scratch_installation():
        preview("staff", b"Name")  # a server has loaded the code already
        for name, reason, make in (case for case in SHEETS if only in case[0]):
            kind = "staff" if "nurses" in name else "requests"
            report("spreadsheet", name, reason, partial(preview, kind, as_bytes(make())))


def as_bytes(content: str | bytes) -> bytes:
    return content.encode("cp1252") if isinstance(content, str) else content


def score(file: Path) -> str:
    command = [sys.executable, "-m", "wardrota", "score", str(file), str(file)]
    done = subprocess.run(command, capture_output=True, text=True)
    return done.stderr if done.returncode == 2 else ""


def preview(kind: str, content: bytes) -> str:
    from scheduling.sheets.importing import SheetImport
    from wards.models import Ward

    ward = Ward.objects.first() or Ward.objects.create(name="Elm Ward")
    return " ".join(map(str, SheetImport(ward, kind, content).preview().reading.faults))


def report(reader: str, name: str, reason: str, refuse: Callable[[], str]) -> None:
    began, spent = time.perf_counter(), sum(os.times()[:4])
    said = refuse()
    seconds, processor = time.perf_counter() - began, sum(os.times()[:4]) - spent
    if reason not in said:
        sys.exit(f"{name} was not refused for {reason!r}: {said[:300]!r}")
    print(f"| {reader} | {name} | {seconds:.2f} | {processor:.2f} |", flush=True)


if __name__ == "__main__":
    main()
