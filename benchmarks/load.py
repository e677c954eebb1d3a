"""Many people at once on a large installation, and how many runs its workers get through.

    python -m benchmarks.load [--wards 100] [--users 50] [--seconds 60] [--run-seconds 30]
                              [--pause 1 5]

It starts the services of docker-compose.yml as processes on loopback, PostgreSQL and Redis among
them, and stops them again. The simulated people share the machine with them, and do what
benchmarks/people.py says. It prints the tables of docs/operations.md, and its progress on stderr.
"""

import argparse
import math
import os
import random
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import django
import numpy as np

from benchmarks.machine import reporting_speed
from tests.support.compose import Stack
from tests.support.waiting import wait_until

if TYPE_CHECKING:
    from benchmarks.hospital import Site
    from benchmarks.people import Call, Person

MANAGERS = 2 / 5
MOST_ACTIONS = 30  # of one person, in each of the two spells
RUNS_A_WORKER = 2
SEARCH_NICENESS = 12  # a sixteenth of the usual weight, as `cpu_shares` gives them under Compose
# The sizing's assumption: 1,000 wards each make 10 runs for a period, all in one working week.
RUNS_AN_HOUR = 1_000 * 10 / 40
MOST_BUSY = 0.7  # of a worker's time; above this, people begin to queue


class Timing(NamedTuple):
    name: str
    milliseconds: float
    succeeded: bool


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--wards", type=int, default=100)
    parser.add_argument("--users", type=int, default=50)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--run-seconds", type=float, default=30)
    parser.add_argument("--pause", type=float, nargs=2, default=(1, 5), metavar=("LEAST", "MOST"))
    args = parser.parse_args()
    if args.wards < args.users + 2 * RUNS_A_WORKER:
        parser.error(f"give a ward for each user, and {2 * RUNS_A_WORKER} more for the searches")
    if args.seconds > MOST_ACTIONS * sum(args.pause) / 2:
        parser.error("in so long a time, a nurse would have no day left to ask for")

    with tempfile.TemporaryDirectory() as home, Stack(Path(home), durable=True) as stack:
        stack.run(*stack.arguments("migrate"))
        os.environ.update(stack.environment, DJANGO_SETTINGS_MODULE="wardrota.settings")
        django.setup()
        from benchmarks.hospital import build

        say(f"Filling {args.wards} wards")
        sites = build(args.wards)
        for service in ("sweep", "web", "repairs"):
            stack.scale(service, 1)
        visited, searched = sites[: args.users], sites[args.users :]
        report_throughput(stack, searched, args.run_seconds)
        report_load(stack, visited, searched[0], args.seconds, args.pause)
    say("Done")


def say(step: str) -> None:
    print(f"{time.strftime('%X')} {step}", file=sys.stderr)


def report_throughput(stack: Stack, sites: list["Site"], seconds: float) -> None:
    rows = []
    for workers in (1, 2):
        stack.scale("worker", workers)
        runs = workers * RUNS_A_WORKER
        say(f"Timing {runs} runs")
        began = time.monotonic()
        generate(sites[:runs], seconds)
        an_hour = runs * 3600 / (time.monotonic() - began)
        needed = math.ceil(RUNS_AN_HOUR / (MOST_BUSY * an_hour / workers))
        rows.append(f"| {workers} | {an_hour:.0f} | {needed} |")
    print(f"| workers, one core each | runs of {seconds:g} s an hour | workers for 1,000 wards |")
    print("| ---: | ---: | ---: |", *rows, "", sep="\n", flush=True)


def generate(sites: list["Site"], seconds: float) -> None:
    from scheduling.models import Run
    from scheduling.runs import start_run

    started = Run.objects.filter(pk__in=[start_run(s.period, seconds=seconds).pk for s in sites])
    waiting = started.filter(finished_at=None)
    wait_until(lambda: not waiting.exists(), "the runs", timeout=120 + 2 * seconds * len(sites))
    assert not started.exclude(state=Run.State.DONE).exists()


def report_load(
    stack: Stack, sites: list["Site"], searched: "Site", seconds: float, pause: tuple[float, float]
) -> None:
    from benchmarks.hospital import hand_out
    from benchmarks.people import Person, manager, nurse, watcher
    from scheduling.runs import start_run, stop_run

    managers = round(len(sites) * MANAGERS)
    hand_out(searched.period.runs.latest("pk"), sites[:managers])
    people = [Person(manager(stack, site), pause) for site in sites[:managers]]
    people += [Person(nurse(stack, site), pause) for site in sites[managers:]]
    say(f"{len(people)} people at once")
    with reporting_speed("Without a search"):
        idle = swarm(people, seconds)

    for worker in stack.running["worker"]:
        for thread in Path(f"/proc/{worker.popen.pid}/task").iterdir():
            os.setpriority(os.PRIO_PROCESS, int(thread.name), SEARCH_NICENESS)
    search = start_run(searched.period, seconds=seconds + 60)
    assert search.searches.count() == len(stack.running["worker"])
    wait_until(search.candidates.exists, "the search")
    say("The same, while both workers search")
    with reporting_speed("With a search"):
        busy = swarm([*people, watcher(stack, searched, search)], seconds)
    stop_run(search)
    print_table(idle, busy)


def swarm(people: list["Person"], seconds: float) -> list[Timing]:
    deadline = time.monotonic() + seconds

    def visit(number: int) -> list[Timing]:
        (actions, pause), chance, timings = people[number], random.Random(number), []
        due = time.monotonic() + chance.uniform(0, pause[1])
        while max(due, time.monotonic()) < deadline:
            time.sleep(max(due - time.monotonic(), 0))
            asked, *following = next(actions)
            timings.append(timed(asked))
            due = time.monotonic() + chance.uniform(*pause)
            timings += map(timed, following)
        return timings

    with ThreadPoolExecutor(len(people)) as pool:
        return [timing for hers in pool.map(visit, range(len(people))) for timing in hers]


def timed(call: "Call") -> Timing:
    began = time.perf_counter()
    try:
        succeeded = call.succeeds()
    except OSError:
        succeeded = False
    return Timing(call.name, (time.perf_counter() - began) * 1000, succeeded)


def print_table(idle: list[Timing], busy: list[Timing]) -> None:
    def figures(timings: list[Timing], name: str) -> list[str]:
        times = [timing.milliseconds for timing in timings if name in (timing.name, "all")]
        spread = [f"{ms:.0f}" for ms in np.percentile(times, [50, 95])] if times else ["", ""]
        return [str(len(times)), *spread]

    print("| | calls | median, ms | 95%, ms | with a search: calls | median | 95% | errors |")
    print("| --- |" + " ---: |" * 7)
    for name in [*sorted({timing.name for timing in idle + busy}), "all"]:
        errors = sum(not t.succeeded for t in idle + busy if name in (t.name, "all"))
        print(f"| {' | '.join([name, *figures(idle, name), *figures(busy, name)])} | {errors} |")


if __name__ == "__main__":
    main()
