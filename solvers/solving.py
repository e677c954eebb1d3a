"""`solve`: the one way in to every engine."""

import os
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from importlib import import_module

import numpy as np

from solvers.document.fields import Roster
from solvers.document.ward import WardDocument
from solvers.engines import engine_named
from solvers.errors import InputError
from solvers.lowering import lower
from solvers.problem import Problem
from solvers.result import Candidate, Result, Stop

MOST_THREADS = 256


def solve(
    problem: Problem,
    stop: Stop,
    *,
    engine: str = "auto",
    seed: int = 0,
    threads: int | None = None,
    initial: Iterable[Roster] = (),
    options: Mapping[str, object] | None = None,
    progress: Callable[[Result], None] | None = None,
) -> Result:
    """Search for non-dominated rosters, on all cores unless `threads` says otherwise.

    The search goes on from the `initial` rosters, where the engine can. `progress` is called with
    the result so far, a few times a second. The clock starts once the engine is compiled.
    """
    settings = engine_named(engine).read_options(options or {})
    if threads is not None and not 1 <= threads <= MOST_THREADS:
        raise InputError("threads", f"should be from 1 to {MOST_THREADS}")
    if not problem.rows:
        return Result((Candidate(problem, np.zeros((0, problem.ward.days), np.uint8)),), {}, 0, 1)
    grids = [np.array(problem.encode(roster), np.uint8) for roster in initial]
    warm_up(engine)

    from solvers.search import Search  # loads Numba, which a web request never needs

    search = Search(problem, stop, seed, threads or _cores(), grids, progress)
    import_module(engine_named(engine).module).search(search, settings)
    return search.result()


def warm_up(engine: str = "auto") -> None:
    """Compile an engine, or load it from the cache, by searching a very small ward."""
    _warm_once(engine)


@cache
def _warm_once(engine: str) -> None:
    from solvers.search import Search

    chosen = engine_named(engine)
    if engine != "auto":
        _warm_once("auto")  # every engine falls back on its kernels to make a row legal
    module = import_module(chosen.module)
    stop = Stop(iterations=module.WARM_UP_ITERATIONS)
    options = getattr(module, "WARM_UP_OPTIONS", chosen.options())
    module.search(Search(lower(_smallest_ward()), stop, 0, 1, (), None), options)


def _smallest_ward() -> WardDocument:
    return WardDocument.parse(
        {
            "start": "2024-01-01",
            "days": 7,
            "shift_types": [
                {"id": "D", "start": "08:00", "end": "20:00"},
                {"id": "N", "start": "20:00", "end": "08:00"},
            ],
            "nurses": [{"id": name} for name in "ABC"],
            "rules": [
                {"kind": "min_shifts", "count": 3},
                {"kind": "max_shifts", "count": 4},
                {"kind": "max_shifts", "count": 2, "shifts": ["N"]},
                {"kind": "min_rest", "hours": 11},
                {"kind": "no_lone_night", "weight": "nice"},
            ],
            "demand": [{"shifts": [shift], "minimum": 1} for shift in "DN"],
            "requests": [{"nurse": "A", "kind": "day_off", "weekday": "sat"}],
        }
    )


def _cores() -> int:
    """Those that this process may use, which in a container can be fewer than the machine's."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
