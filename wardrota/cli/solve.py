"""Search for rosters for a ward in a file."""

import argparse
import json
import math
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event

from solvers import Problem, Result, Stop, lower, precheck, read_ward, solve, warm_up
from solvers.engines import ENGINES, engine_named
from solvers.solving import MOST_THREADS
from wardrota.cli.files import reading

_USUAL_SECONDS = 30
_LARGEST_SEED = 2**63 - 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a ward, in any format that Wardrota reads")
    add("--engine", metavar="NAME", default="auto", help=f"one of {', '.join(ENGINES)}")
    add(
        "--seconds",
        metavar="S",
        type=_seconds,
        default=_USUAL_SECONDS,
        help="search time on the wall clock (default: %(default)s)",
    )
    add("--seed", metavar="N", type=_whole(0, _LARGEST_SEED), default=0, help="(default: 0)")
    add("--threads", metavar="N", type=_whole(1, MOST_THREADS), help="(default: one for each core)")
    add(
        "--objectives",
        metavar="A,B",
        type=_names,
        default=(),
        help="what to trade off (default: cover,requests,patterns,fairness); "
        "total is the weighted sum alone",
    )
    add(
        "--option",
        metavar="NAME=VALUE",
        type=_option,
        action="append",
        default=[],
        help="a parameter of the engine; may be repeated",
    )
    add("--json", action="store_true", help="print one JSON object")


def run(args: argparse.Namespace) -> int:
    from wardrota.cli import reports

    engine_named(args.engine).read_options(dict(args.option))  # refused before any wait
    with reading(args.file) as data:
        ward = read_ward(data)
    problem = lower(ward, args.objectives)
    if not args.json:
        reports.print_concerns([concern.sentence for concern in precheck(problem)])
    result = _search(problem, args)
    has_pick = args.engine == "seamo-r" and bool(result.candidates)
    if args.json:
        pick = reports.pick_json(result) if has_pick else {}
        reports.print_json({**reports.result_json(result), **pick})
    else:
        reports.print_result(problem, result)
        if has_pick:
            reports.print_pick(result)
    return 0


def _search(problem: Problem, args: argparse.Namespace) -> Result:
    from wardrota.cli.progress import preparing, searching

    with preparing():
        warm_up(args.engine)
    with _interruptible() as interrupted, searching() as show:
        return solve(
            problem,
            Stop(seconds=args.seconds, cancelled=interrupted),
            engine=args.engine,
            seed=args.seed,
            threads=args.threads,
            options=dict(args.option),
            progress=show,
        )


@contextmanager
def _interruptible() -> Iterator[Callable[[], bool]]:
    """The first Ctrl-C ends the search and keeps what it has found. A second one gives up."""
    interrupted = Event()

    def interrupt(*_signal: object) -> None:
        interrupted.set()
        signal.signal(signal.SIGINT, usual)

    usual = signal.signal(signal.SIGINT, interrupt)
    try:
        yield interrupted.is_set
    finally:
        signal.signal(signal.SIGINT, usual)


def _seconds(text: str) -> float:
    try:
        if 0 < (seconds := float(text)) < math.inf:
            return seconds
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"should be a number above 0, not {text!r}")


def _whole(least: int, most: int) -> Callable[[str], int]:
    def whole(text: str) -> int:
        if text.isdecimal() and least <= int(text) <= most:
            return int(text)
        cause = f"should be a whole number from {least} to {most}, not {text!r}"
        raise argparse.ArgumentTypeError(cause)

    return whole


def _names(text: str) -> list[str]:
    if names := [name.strip() for name in text.split(",") if name.strip()]:
        return names
    raise argparse.ArgumentTypeError("name at least one, such as cover,requests")


def _option(text: str) -> tuple[str, object]:
    name, equals, value = (side.strip() for side in text.partition("="))
    if not name or not equals:
        raise argparse.ArgumentTypeError(f"should be NAME=VALUE, not {text!r}")
    # The engine's own model reads numbers and words. Only JSON can spell a list, or no value.
    if value == "null" or value.startswith("["):
        try:
            return name, json.loads(value)
        except (ValueError, RecursionError):
            raise argparse.ArgumentTypeError(f"{value!r} is not a list such as [1, 2]") from None
    return name, value
