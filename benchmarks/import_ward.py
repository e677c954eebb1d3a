"""How long a whole ward document takes to import, and how that grows with its size.

    python -m benchmarks.import_ward [--nurses 75 150 300 600]

Each ward has the demo's set-up, four weeks of history, and 10,000 requests for every 300 nurses
over eight weeks. It is read from JSON and saved to SQLite, sent again, and exported. Memory is the
peak that Python allocates in one more import, which is not timed.
"""

import argparse
import itertools
import json
import time
import tracemalloc
from collections.abc import Callable
from typing import TypeVar

from solvers import read_ward
from solvers.samples import demo_ward
from tests.support.scratch import scratch_installation

T = TypeVar("T")

DAYS = 56
REQUESTS_A_NURSE = 10_000 / 300


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nurses", type=int, nargs="+", default=[75, 150, 300, 600])
    args = parser.parse_args()
    with scratch_installation():
        print("| nurses | requests | import, s | the same again, s | export, s | memory, MB |")
        print("| ---: " * 6 + "|")
        for nurses in args.nurses:
            print("| " + " | ".join(measure(nurses)) + " |")


def ward_file(nurses: int) -> bytes:
    demo = demo_ward()
    keys = [f"{number:05}" for number in range(nurses)]
    models = zip(keys, itertools.cycle(demo.nurses))
    cells = itertools.product(range(DAYS), keys)
    entries = itertools.islice(zip(cells, itertools.cycle(demo.requests)), count(nurses))
    document = demo.replace(
        days=DAYS,
        nurses=[model.model_copy(update={"id": key}) for key, model in models],
        rules=[rule for rule in demo.rules if rule.nurse is None],
        requests=[
            model.model_copy(update={"nurse": key, "date": demo.date(day)})
            for (day, key), model in entries
        ],
    )
    return json.dumps(document.dump()).encode()


def count(nurses: int) -> int:
    return round(nurses * REQUESTS_A_NURSE)


def measure(nurses: int) -> list[str]:
    from scheduling.documents import period_document
    from scheduling.importing import create_ward, import_document
    from wards.models import User

    file = ward_file(nurses)
    user = User.objects.create_user(f"manager-of-{nurses}@example.org")
    first, period = timed(lambda: create_ward(read_ward(file), user))
    again, report = timed(lambda: import_document(period.ward, read_ward(file), user))
    export, exported = timed(lambda: json.dumps(period_document(period).dump()).encode())
    assert report.changes == []
    assert exported == file

    tracemalloc.start()
    create_ward(read_ward(file), user)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    seconds = [f"{taken:.2f}" for taken in (first, again, export)]
    return [str(nurses), f"{count(nurses):,}", *seconds, f"{peak / 2**20:.0f}"]


def timed(action: Callable[[], T]) -> tuple[float, T]:
    began = time.perf_counter()
    result = action()
    return time.perf_counter() - began, result


if __name__ == "__main__":
    main()
