"""Many people at once on a large installation, and how many runs its workers get through.

    python -m benchmarks.load [--wards 100] [--users 50] [--seconds 60] [--run-seconds 30]

It starts the services of docker-compose.yml as processes on loopback, PostgreSQL and Redis among
them, and stops them again. The simulated people share the machine with them. Each person is in a
ward of her own, and pauses for 1 to 5 s between actions. Two in five are managers.
"""

import argparse
import datetime as dt
import itertools
import math
import os
import random
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING

import django
import numpy as np

from tests.support.compose import Stack
from tests.support.visitor import Visitor
from tests.support.waiting import wait_until

if TYPE_CHECKING:
    from benchmarks.hospital import Site

Action = tuple[str, Callable[[], bool]]  # its name, and a call that says whether it succeeded
Timings = dict[str, list[float]]

PAUSE_SECONDS = 1, 5
MANAGERS = 2 / 5
RUNS_TIMED = 4
SEARCH_NICENESS = 6  # a quarter of the usual weight, as `cpu_shares` gives them under Compose
# The sizing's assumption: 1,000 wards each make 10 runs for a period, all in one working week.
RUNS_AN_HOUR = 1_000 * 10 / 40
MOST_BUSY = 0.7  # of a worker's time; above this, people begin to queue


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--wards", type=int, default=100)
    parser.add_argument("--users", type=int, default=50)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--run-seconds", type=float, default=30)
    args = parser.parse_args()
    if args.wards < max(args.users, RUNS_TIMED):
        parser.error(f"give at least {RUNS_TIMED} wards, and one for each user")

    usual = {"WARDROTA_HEARTBEAT_SECONDS": "2"}
    with tempfile.TemporaryDirectory() as home, Stack(Path(home), durable=True, **usual) as stack:
        stack.run(*stack.arguments("migrate"))
        os.environ.update(stack.environment, DJANGO_SETTINGS_MODULE="wardrota.settings")
        django.setup()
        from benchmarks.hospital import build

        sites = build(args.wards)
        for service in ("sweep", "web", "repairs"):
            stack.scale(service, 1)
        report_throughput(stack, sites[:RUNS_TIMED], args.run_seconds)
        report_load(stack, sites[: args.users], args.seconds)


def report_throughput(stack: Stack, sites: list["Site"], seconds: float) -> None:
    print(f"| workers, one core each | runs of {seconds:g} s an hour | workers for 1,000 wards |")
    print("| ---: | ---: | ---: |")
    for workers in (1, 2):
        stack.scale("worker", workers)
        began = time.monotonic()
        generate(sites, seconds)
        an_hour = len(sites) * 3600 / (time.monotonic() - began)
        needed = math.ceil(RUNS_AN_HOUR / (MOST_BUSY * an_hour / workers))
        print(f"| {workers} | {an_hour:.0f} | {needed} |", flush=True)


def generate(sites: list["Site"], seconds: float) -> None:
    from scheduling.models import Run
    from scheduling.runs import start_run

    started = Run.objects.filter(pk__in=[start_run(s.period, seconds=seconds).pk for s in sites])
    waiting = started.filter(finished_at=None)
    wait_until(lambda: not waiting.exists(), "the runs", timeout=120 + 2 * seconds * len(sites))
    assert not started.exclude(state=Run.State.DONE).exists()


def report_load(stack: Stack, sites: list["Site"], seconds: float) -> None:
    from scheduling.runs import start_run, stop_run

    managers = round(len(sites) * MANAGERS)
    generate(sites[:managers], 2)  # something for them to choose from
    people = [manager(stack, site) for site in sites[:managers]]
    people += [nurse(stack, site) for site in sites[managers:]]

    for worker in stack.running["worker"]:
        os.setpriority(os.PRIO_PROCESS, worker.popen.pid, SEARCH_NICENESS)
    idle, idle_errors = swarm(people, seconds)
    search = start_run(sites[-1].period, seconds=min(seconds + 30, 600))  # on both workers
    wait_until(search.candidates.exists, "the search")
    busy, busy_errors = swarm(people, seconds)
    stop_run(search)

    print("\n| action | requests | median ms | 95% ms | with a search: median | 95% | errors |")
    print("| --- | ---: | ---: | ---: | ---: | ---: | ---: |")
    errors = idle_errors + busy_errors
    for name in [*sorted((idle.keys() & busy.keys()) - {"all"}), "all"]:
        times = [f"{ms:.0f}" for t in (idle, busy) for ms in np.percentile(t[name], [50, 95])]
        count = len(idle[name]) + len(busy[name])
        print(f"| {name} | {count} | {' | '.join(times)} | {errors[name]} |")


def swarm(people: list[Iterator[Action]], seconds: float) -> tuple[Timings, Counter[str]]:
    deadline = time.monotonic() + seconds
    done: list[tuple[str, float, bool]] = []

    def act(number: int) -> None:
        pauses = random.Random(number)
        time.sleep(pauses.uniform(0, PAUSE_SECONDS[1]))
        while time.monotonic() < deadline:
            name, action = next(people[number])
            began = time.perf_counter()
            try:
                succeeded = action()
            except OSError:
                succeeded = False
            done.append((name, (time.perf_counter() - began) * 1000, succeeded))
            time.sleep(pauses.uniform(*PAUSE_SECONDS))

    with ThreadPoolExecutor(len(people)) as pool:
        list(pool.map(act, range(len(people))))
    timings: Timings = defaultdict(list)
    errors: Counter[str] = Counter()
    for name, milliseconds, succeeded in done:
        for row in (name, "all"):
            timings[row].append(milliseconds)
            errors[row] += not succeeded
    return timings, errors


def manager(stack: Stack, site: "Site") -> Iterator[Action]:
    visitor, period = signed_in(stack, site, "manager"), site.period
    run = period.runs.latest("pk")
    candidate = run.candidates.filter(superseded=False)[0]
    values = itertools.pairwise(itertools.cycle(["", '[{"kind":"day_off"}]']))

    def save() -> bool:
        was, value = next(values)
        change = {"nurse": "n1", "date": str(period.start), "was": was, "value": value}
        answer = visitor.post_json(f"/periods/{period.pk}/requests/cells/", {"changes": [change]})
        return answer.status == 200 and not answer.json()["refused"]

    return in_turn(
        site,
        page("the ward's periods", visitor, f"/wards/{period.ward_id}/"),
        page("the request grid", visitor, f"/periods/{period.pk}/requests/"),
        *[("saving a cell", save)] * 4,
        page("a run's cards", visitor, f"/runs/{run.pk}/"),
        page("a candidate", visitor, f"/candidates/{candidate.pk}/"),
        page("a published roster", visitor, f"/rosters/{site.roster.pk}/"),
    )


def nurse(stack: Stack, site: "Site") -> Iterator[Action]:
    visitor, period = signed_in(stack, site, "nurse"), site.period
    days = (period.start + dt.timedelta(day) for day in itertools.count())

    def ask() -> bool:
        form = {"date": next(days), "kind": "day_off"}
        answer = visitor.post(f"/me/requests/new/{period.pk}/", **form)
        return answer.status == 302

    shifts = page("a nurse's shifts", visitor, "/me/")
    return in_turn(
        site,
        shifts,
        page("a nurse's requests", visitor, "/me/requests/"),
        ("a nurse's new request", ask),
        shifts,
        page("a published roster", visitor, f"/rosters/{site.roster.pk}/"),
    )


def signed_in(stack: Stack, site: "Site", role: str) -> Visitor:
    from benchmarks.hospital import session_of

    visitor = stack.visitor()
    visitor.cookies["sessionid"] = session_of(getattr(site, role))
    visitor.get("/account/")  # for its CSRF cookie
    return visitor


def page(name: str, visitor: Visitor, path: str) -> Action:
    return name, lambda: visitor.get(path).status == 200


def in_turn(site: "Site", *actions: Action) -> Iterator[Action]:
    """Round and round, each person from a different one."""
    return itertools.islice(itertools.cycle(actions), site.period.ward_id % len(actions), None)


if __name__ == "__main__":
    main()
