"""How long a manager waits for repairs on the demo ward, and what she is offered.

    python -m benchmarks.first_repairs [--absences 5] [--days 3]

It starts `wardrota serve --demo` and waits until the worker is warm. For each absence, one nurse
after another is marked absent from tomorrow. The clock runs from the press of "Search for repairs"
until the page, polled over HTTP as often as a browser polls it, offers a repair that was searched.
"""

import argparse
import datetime as dt
import json
import re
import sqlite3
import statistics
import tempfile
import time
from contextlib import closing
from pathlib import Path

from tests.support.installation import Installation
from tests.support.visitor import Visitor

POLL_SECONDS = 0.4


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--absences", type=int, default=5)
    parser.add_argument("--days", type=int, default=3)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as home, Installation(Path(home)) as site:
        server = site.serve("--demo")
        manager = site.demo_manager(server.output)
        cold = "SELECT count(*) = 0 OR NOT min(ready) FROM scheduling_worker"
        server.wait_until(lambda: not site.value(cold), "the compilation")
        [(period, cells)] = site.rows("SELECT period_id, cells FROM scheduling_roster")
        start = site.value(f"SELECT start FROM scheduling_period WHERE id = {period}")
        first = dt.date.today() + dt.timedelta(1)
        last = first + dt.timedelta(args.days - 1)
        day = (first - dt.date.fromisoformat(start)).days

        print("| absent | first repair, s | offered at the end |\n| --- | ---: | --- |")
        waits: list[float] = []
        for nurse, row in json.loads(cells).items():
            if len(waits) == args.absences or not any(row[day : day + args.days]):
                continue
            manager.post(f"/periods/{period}/mend/", nurse=nurse, first=first, last=last)
            if "Search for repairs" in manager.get(f"/periods/{period}/mend/").text:
                wait, offers = search(manager, period)
                waits.append(wait)
                print(f"| {nurse} | {wait:.1f} | {'; '.join(offers)} |")
            with closing(sqlite3.connect(Path(home, "wardrota.sqlite3"), timeout=60)) as db, db:
                db.execute("DELETE FROM wards_request WHERE label = 'Absent'")
        print(f"\nMedian {statistics.median(waits):.1f} s, longest {max(waits):.1f} s.")


def search(manager: Visitor, period: int) -> tuple[float, list[str]]:
    """The wait is infinite if the search ends with nothing better than no changes."""
    began, wait = time.perf_counter(), float("inf")
    page = manager.post(f"/periods/{period}/repairs/").headers["Location"]
    while True:
        text = manager.get(page).text
        if "/candidates/" in text:
            wait = min(wait, time.perf_counter() - began)
        if "hx-get" not in text:
            return wait, re.findall(r"<h3>(.*?)</h3>", text)
        time.sleep(POLL_SECONDS)


if __name__ == "__main__":
    main()
