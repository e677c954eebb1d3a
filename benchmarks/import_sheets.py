"""How long spreadsheets take to import, and how that grows with their size.

    python -m benchmarks.import_sheets [--nurses 75 150 300 600]

A new ward with the demo's shift types gets a staff list, and then 10,000 requests for every 300
nurses over eight weeks. The time is that of both, from the files' bytes to the commit on SQLite.
Memory is the peak that Python allocates in one more import, which is not timed.
"""

import argparse
import datetime as dt
import itertools
import tracemalloc
from typing import Any

from benchmarks.import_ward import DAYS, count, timed
from solvers.samples import demo_ward
from solvers.sheets.csv_files import write_csv
from tests.support.scratch import scratch_installation
from tests.support.sheets import xlsx_file

DEMO = demo_ward()
DATES = [DEMO.start + dt.timedelta(day) for day in range(DAYS)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nurses", type=int, nargs="+", default=[75, 150, 300, 600])
    args = parser.parse_args()
    with scratch_installation():
        print("| nurses | requests | CSV list, s | XLSX grid, s | the same again, s | memory, MB |")
        print("| ---: " * 6 + "|")
        for nurses in args.nurses:
            print("| " + " | ".join(measure(nurses)) + " |")


def files(nurses: int) -> tuple[bytes, bytes, bytes]:
    """A staff list, and the same requests as a list and as a grid."""
    people = [(f"{number:05}", f"Surname{number}, Given") for number in range(nurses)]
    grades = itertools.cycle(grade.label for grade in DEMO.grades)
    staff = [("Staff number", "Name", "Grade"), *((*who, next(grades)) for who in people)]
    codes = [shift.code or shift.id for shift in DEMO.shift_types]
    texts = [*codes, "off", "A/L", f"-{codes[-1]}", "09:00-17:00"]
    cells = itertools.islice(itertools.product(DATES, people), count(nurses))
    asked = {cell: texts[n * n % 101 % len(texts)] for n, cell in enumerate(cells)}
    listed = [(who[1], f"{date:%d/%m/%Y}", text) for (date, who), text in asked.items()]
    grid = [[*who, *(asked.get((date, who)) for date in DATES)] for who in people]
    return (
        write_csv(staff),
        write_csv([("Name", "Date", "Request"), *listed]),
        xlsx_file(Requests=[["Staff number", "Name", *DATES], *grid]),
    )


def measure(nurses: int) -> list[str]:
    from scheduling.importing import create_ward
    from scheduling.sheets.importing import SheetImport
    from wards.models import User

    staff, listed, grid = files(nurses)
    user = User.objects.create_user(f"manager-of-{nurses}@example.org")
    empty = DEMO.replace(nurses=[], requests=[], rules=[])
    wards = [create_ward(empty, user).ward for _ in range(3)]

    def bring_in(ward: Any, requests: bytes) -> None:
        assert SheetImport(ward, "staff", staff).save(user).saved
        assert SheetImport(ward, "requests", requests).save(user).saved
        assert (ward.nurses.count(), ward.requests.count()) == (nurses, count(nurses))

    turns = [(wards[0], listed), (wards[1], grid), (wards[1], grid)]
    seconds = [timed(lambda turn=turn: bring_in(*turn))[0] for turn in turns]
    tracemalloc.start()
    bring_in(wards[2], listed)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return [
        str(nurses),
        f"{count(nurses):,}",
        *(f"{s:.2f}" for s in seconds),
        f"{peak / 2**20:.0f}",
    ]


if __name__ == "__main__":
    main()
