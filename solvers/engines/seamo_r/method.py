"""A steady-state population of permutations. An iteration decodes and scores one roster."""

import math

import numpy as np

from solvers import pareto
from solvers.engines.published.trial import Trial, on_each_thread
from solvers.engines.seamo_r import Options
from solvers.engines.seamo_r.decoder import new_draft
from solvers.engines.seamo_r.population import (
    BALANCE,
    FAILURES,
    OTHERS,
    RANK,
    Nursery,
    Population,
    advance,
    shuffle,
)
from solvers.engines.seamo_r.rules import all_genes, decoding_rules
from solvers.kernels.front import OBJECTIVES, RANK_OF_HARD
from solvers.kernels.layout import UNBOUNDED, Bytes, Ints
from solvers.kernels.state import new_state
from solvers.search import Search

WARM_UP_ITERATIONS = 300

# About a hundredth of a second of decoding.
_GENES_BETWEEN_CHECKS = 500_000


def search(search: Search, options: Options) -> None:
    on_each_thread(search, lambda trial: evolve(trial, options))


def evolve(trial: Trial, options: Options) -> Bytes:
    """Returns the non-dominated rosters of the final population."""
    colony = Colony(trial, options)
    colony.randomise(np.arange(options.population))
    patience = options.regeneration_rate if options.variant == "seamo-r" else UNBOUNDED
    while colony.report():
        if colony.breed(patience) >= patience:
            dominated = np.setdiff1d(np.arange(options.population), colony.non_dominated())
            is_drawn = trial.draws.random(len(dominated)) < options.regeneration_probability
            colony.randomise(dominated[is_drawn])
    return colony.population.grids[colony.non_dominated()]


class Colony:
    """Runs the kernels on a population in short batches, and keeps the archive informed."""

    def __init__(self, trial: Trial, options: Options) -> None:
        self.trial, arrays = trial, trial.arrays
        rules = decoding_rules(arrays, options.surplus)
        draft, state = new_draft(rules, options.request_probability), new_state(arrays, rules.start)
        self.genes = all_genes(arrays)
        front = trial.search.archive.front()
        self.nursery = Nursery(arrays, rules, draft, state, front, trial.rng)
        self.population = _new_population(trial, options, len(self.genes))
        self.batch = 1 + _GENES_BETWEEN_CHECKS // (self.population.genes[0].size + 1_000)
        self._next_mending = 0

    def randomise(self, members: Ints) -> None:
        self.population.counters[FAILURES] = 0
        for first in range(0, len(members), self.batch):
            batch = members[first : first + self.batch]
            shuffle(self.population, batch, self.genes, self.trial.rng)
            if not self.trial.goes_on(self.decode(batch)):
                return

    def decode(self, members: Ints) -> int:
        return advance(self.population, self.nursery, members, 0, 0)

    def breed(self, patience: int) -> int:
        """Returns how many children in a row have now failed."""
        nobody = np.arange(0)
        self.trial.goes_on(advance(self.population, self.nursery, nobody, self.batch, patience))
        return int(self.population.counters[FAILURES])

    def non_dominated(self) -> Ints:
        points = self.population.points[:-1]
        contenders = np.flatnonzero(points[:, RANK] == points[:, RANK].min())
        return contenders[pareto.non_dominated(points[contenders, BALANCE:])]

    def report(self) -> bool:
        """Hand in what has been found, and say whether to go on."""
        trial, points = self.trial, self.population.points[:-1]
        trial.search.archive.collect(self.nursery.front)
        # Where decoding alone cannot keep all the hard rules, the best are mended now and then.
        if points[:, RANK].min() >= RANK_OF_HARD and trial.iterations >= self._next_mending:
            best = min(self.non_dominated(), key=lambda member: points[member, OTHERS:].sum())
            trial.hand_in(self.population.grids[best])
            self._next_mending = trial.iterations + 10 * self.batch
        return trial.goes_on()


def _new_population(trial: Trial, options: Options, genes: int) -> Population:
    """Requests are a target and no objective, and balance is an objective in any case."""
    problem, archive = trial.problem, trial.search.archive
    is_other = [name not in ("requests", "balance") for name in problem.objectives]
    projection = archive.projection[OBJECTIVES:][is_other]
    requests = sum(cell.source.request is not None for row in problem.rows for cell in row.cells)
    most_refused = min(math.floor(requests * (1 - options.target) + 1e-9), archive.most_refused)
    entries, coordinates = options.population + 1, OTHERS + len(projection)
    return Population(
        genes=np.zeros((entries, len(problem.rows), genes), np.uint16),
        grids=np.zeros((options.population, *archive.shape), np.uint8),
        points=np.full((entries, coordinates), np.inf),
        best=np.full(coordinates, np.inf),
        counters=np.zeros(2, np.int64),
        projection=projection,
        most_refused=float(most_refused),
        mutates=options.variant != "seamo-r",
        replaces_strangers=options.variant == "seamo2",
    )
