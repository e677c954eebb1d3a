"""The default engine: negotiation, column generation and annealing, over many weightings.

One line of work, the ascent, seeks the best roster under the ward's own weights. With more than
one objective, the rest of the time goes to spreading the front. Both fill the same archive, and
each takes rosters from it.
"""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from solvers.document.fields import Frozen
from solvers.engines.auto.ascent import ascend
from solvers.engines.auto.climber import Climber
from solvers.engines.auto.clock import Clock
from solvers.engines.auto.near import search_near
from solvers.engines.auto.spreading import spread
from solvers.engines.legal import Legaliser
from solvers.kernels.bits import generator
from solvers.kernels.layout import Grid
from solvers.kernels.state import new_state
from solvers.lowering.cells import CHANGES
from solvers.search import Search

WARM_UP_ITERATIONS = 2_000_000

# With several objectives, the part of all the threads' time that the ascent gets.
_ASCENT_SHARE = 0.4


def search(search: Search, _options: Frozen) -> None:
    for grid in _starting_grids(search):
        start = _made_legal(search, grid)
        search.archive.add(new_state(search.arrays, start).costs, start)
    search.on_each_thread(partial(_work, search))


def _work(search: Search, thread: int) -> None:
    clock = Clock(search)
    climber = Climber(search, clock, thread, 0)
    if CHANGES in search.problem.objectives:
        search_near(climber)
    elif len(search.problem.objectives) == 1:
        _take_turns(clock, {ascend(climber, thread): 1})
    else:
        share = float(np.clip(_ASCENT_SHARE * search.threads - thread, 0, 1))
        spreading = spread(Climber(search, clock, thread, 1))
        _take_turns(clock, {ascend(climber, thread): share, spreading: 1 - share})


def _starting_grids(search: Search) -> Sequence[Grid]:
    problem, empty = search.problem, np.zeros_like(search.arrays.rest)
    if search.initial or CHANGES not in problem.objectives:
        return search.initial or [empty]
    baseline = problem.decode(empty.tolist()) | (problem.ward.baseline or {})
    return [np.array(problem.encode(baseline), np.uint8)]


def _made_legal(search: Search, grid: Grid) -> Grid:
    mended = grid.copy()

    def mend_some(thread: int) -> None:
        nurses = range(thread, len(grid), search.threads)
        rows = Legaliser(search, generator(search.seed, thread)).mend(grid, nurses)
        mended[nurses] = rows[nurses]

    search.on_each_thread(mend_some)
    return mended


def _take_turns(clock: Clock, shares: dict[Iterator[None], float]) -> None:
    """Step whichever line of work is furthest behind its share. One that ends leaves its time."""
    used = dict.fromkeys(shares, 0.0)
    while used and clock.left:
        work = min(used, key=lambda work: (used[work] + 1e-3) / (shares[work] + 1e-9))
        began = clock.now
        try:
            next(work)
        except StopIteration:
            del used[work]
        else:
            used[work] += clock.now - began
