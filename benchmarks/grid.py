"""How long the grid takes to serve, and in how many queries, as the ward grows.

    python -m benchmarks.grid [--nurses 30 300] [--repeats 9]

Each ward is the demo ward's nurses and their requests, repeated, with demand in proportion. A
request goes through all of Django's middleware to SQLite, with no network. Times are medians.
The check is timed on a ward that has changed, so that it is made afresh.
"""

import argparse
import datetime as dt
import itertools
import statistics
import time
from collections.abc import Callable, Iterator

from django.db import connection
from django.test import Client
from django.urls import reverse

from solvers import WardDocument
from solvers.samples.eye_ward import A_MONDAY, previous_period
from tests.support.scratch import scratch_installation

Action = Callable[[], object]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nurses", type=int, nargs="+", default=[30, 300])
    parser.add_argument("--repeats", type=int, default=9)
    args = parser.parse_args()
    with scratch_installation():
        print("| 28 days | nurses | ms | queries |\n| --- | ---: | ---: | ---: |")
        for nurses in args.nurses:
            for name, action in actions(nurses):
                milliseconds, queries = measure(action, args.repeats)
                print(f"| {name} | {nurses} | {milliseconds:.0f} | {queries} |")


def grown_ward(
    nurses: int, until: dt.date = A_MONDAY
) -> tuple[WardDocument, dict[str, list[str | None]]]:
    """A ward of this size for the four weeks before a Monday, and a roster for it."""
    demo, roster = previous_period(until)
    models = dict(zip((f"n{n}" for n in range(nurses)), itertools.cycle(demo.nurses)))
    scale = nurses / len(demo.nurses)
    levels = ("minimum", "preferred", "maximum")
    document = demo.replace(
        nurses=[model.model_copy(update={"id": key}) for key, model in models.items()],
        requests=[
            request.model_copy(update={"nurse": key})
            for key, model in models.items()
            for request in demo.requests
            if request.nurse == model.id
        ],
        demand=[
            line.model_copy(update={k: round(v * scale) for k, v in line if k in levels and v})
            for line in demo.demand
        ],
        rules=[rule for rule in demo.rules if rule.nurse is None],
    )
    return document, {key: roster[model.id] for key, model in models.items()}


def actions(nurses: int) -> Iterator[tuple[str, Action]]:
    from scheduling.importing import create_ward
    from tests.support.factories import make_user, published_roster

    document, roster = grown_ward(nurses)
    manager = make_user(f"manager-of-{nurses}@example.org")
    period = create_ward(document, manager)
    client = Client(SERVER_NAME="localhost")
    client.force_login(manager)

    def get(name: str) -> None:
        answer = client.get(reverse(name, args=[period.pk]), follow=True)
        assert answer.status_code == 200, answer

    period.ward.requests.filter(nurse__key="n0", date=period.start).delete()
    values = itertools.pairwise(itertools.cycle(["", '[{"kind":"day_off"}]']))

    def save() -> None:
        was, value = next(values)
        body = {"changes": [{"nurse": "n0", "date": period.start, "was": was, "value": value}]}
        url = reverse("period-request-cells", args=[period.pk])
        assert client.post(url, body, content_type="application/json").json()["refused"] == []

    def check() -> None:
        period.ward.name += "."
        period.ward.save(update_fields=["name"])
        get("period-check")

    yield "the request grid's page", lambda: get("period-requests")
    yield "saving a cell", save
    yield "the pre-search check", check
    published_roster(period, roster)
    yield "a published roster's page", lambda: get("period-publish")


def measure(action: Action, repeats: int) -> tuple[float, int]:
    """The first call, which also loads templates, counts the queries and is not timed."""
    queries = []
    with connection.execute_wrapper(lambda run, *call: queries.append(call) or run(*call)):
        action()
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        action()
        times.append(time.perf_counter() - began)
    return statistics.median(times) * 1000, len(queries)


if __name__ == "__main__":
    main()
