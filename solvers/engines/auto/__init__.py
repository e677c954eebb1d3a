"""The default engine: annealing over several weightings of the objectives."""

from functools import partial

import numpy as np

from solvers.document.fields import Frozen
from solvers.engines.auto.near import search_near
from solvers.engines.legal import Legaliser
from solvers.kernels.annealing import anneal
from solvers.kernels.bits import generator
from solvers.kernels.front import OBJECTIVES
from solvers.kernels.layout import REFUSED
from solvers.kernels.moves import new_move
from solvers.kernels.state import load, new_state, reweigh
from solvers.lowering.cells import CHANGES
from solvers.primitives import HEAVY
from solvers.search import Search

WARM_UP_ITERATIONS = 1_000

_TRIES = 20_000


def search(search: Search, _options: Frozen) -> None:
    arrays, archive = search.arrays, search.archive
    light = [weight for weight in search.problem.weights if weight < HEAVY] or [HEAVY]
    hot, cold = 0.3 * max(light) + min(light), 0.15 * min(light)
    if CHANGES in search.problem.objectives and search.initial:
        search.on_each_thread(partial(search_near, search, max(light)))
        return
    nurses = np.arange(len(arrays.rest))

    def work(thread: int) -> None:
        rng, draws = (
            generator(search.seed, thread),
            np.random.default_rng(generator(search.seed, thread)),
        )
        legaliser = Legaliser(arrays, rng)
        starts = [legaliser.mend(grid) for grid in search.initial or [np.zeros_like(arrays.rest)]]
        state, move, front = new_state(arrays, starts[0]), new_move(arrays), archive.front()
        for grid in starts:
            load(arrays, state, grid)
            archive.add(state.costs, grid)
        plain, tries = state.weights.copy(), 0
        stages = 1 if len(search.problem.objectives) == 1 else 12
        for stage in range(stages):
            weights = plain.copy()
            if stage:
                emphasis = np.exp(draws.uniform(0, 2.5, len(search.problem.objectives))) - 1
                weights += emphasis @ archive.projection[OBJECTIVES:]
            weights[REFUSED] = hot * (state.costs[REFUSED] > archive.most_refused)
            reweigh(arrays, state, weights)
            while (part := search.spent(tries) * stages - stage) < 1:
                temperature = hot * (cold / hot) ** max(part, 0)
                anneal(arrays, state, move, front, rng, nurses, temperature, _TRIES)
                archive.collect(front)
                tries += _TRIES

    search.on_each_thread(work)
