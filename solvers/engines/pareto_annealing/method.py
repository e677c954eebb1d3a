"""Runs of annealing, each from a new roster. An iteration tries a swap, or draws a row."""

import math
from collections.abc import Iterator

import numpy as np

from solvers.engines.pareto_annealing import Options
from solvers.engines.pareto_annealing.generation import legal_patterns
from solvers.engines.pareto_annealing.swaps import Walk, anneal
from solvers.engines.pareto_annealing.wheel import squeaky_wheel
from solvers.engines.published.staffing import first_roster, repair_cover
from solvers.engines.published.trial import Trial, on_each_thread
from solvers.engines.published.views import cover_costs
from solvers.kernels.front import Front, new_front, offer_state
from solvers.kernels.layout import Bytes, Grid
from solvers.kernels.moves import new_move
from solvers.kernels.state import load, new_state
from solvers.search import Search

WARM_UP_ITERATIONS = 1_000

# The most of what is left of the limit that generation may use, and then the squeaky wheel.
_PREPARATION = 0.1

# A ward that is short of staff can never be covered.
_ATTEMPTS = 10

# At this part of the least step in energy, hardly any worse move is taken.
_FROZEN = 0.2

# One step of cooling. The paper takes one at each move, which freezes a run at once.
_COOLING_STEP = 0.99

_TRIES = 2_000
_REPORTS_A_RUN = 50

# A run keeps so many rosters for each objective after the first, and the paper found 2,300 in nine.
_KEPT_AN_OBJECTIVE = 400


def search(search: Search, options: Options) -> None:
    def method(trial: Trial) -> None:
        for kept in runs(trial, options):
            _hand_in(trial, kept)

    on_each_thread(search, method)


def runs(trial: Trial, options: Options) -> Iterator[Front]:
    """The non-dominated set of each run. The archive merges them."""
    fallback = first_roster(trial)
    if trial.initial:
        yield _cool(trial, fallback, options)
    while True:
        patterns = legal_patterns(trial, fallback, options.patterns, trial.mark(_PREPARATION))
        yield _cool(trial, trial.hand_in(_cover(trial, patterns, options)), options)
        if not trial.goes_on():
            return


def _cover(trial: Trial, patterns: list[Bytes], options: Options) -> Grid:
    """The squeaky wheel and the repair, tried again where they fail, since no swap mends cover."""
    until, costs = trial.mark(_PREPARATION), cover_costs(trial.arrays)
    attempts: dict[float, Grid] = {}
    for _ in range(_ATTEMPTS):
        grid = repair_cover(trial, squeaky_wheel(trial, patterns, options, until))
        attempts[costs[np.arange(len(costs)), new_state(trial.arrays, grid).heads].sum()] = grid
        if 0 in attempts or not trial.goes_on(until=until):
            break
    return attempts[min(attempts)]


def _cool(trial: Trial, start: Grid, options: Options) -> Front:
    """One run. It cools in proportion, over its iterations or over what is left of the limit."""
    walk = _new_walk(trial, start, options)
    least_step = 1 if walk.by_domination else min(trial.problem.weights)
    cooling = min(_FROZEN * least_step / options.temperature, 1)
    steps = math.log(cooling, _COOLING_STEP)
    began, feasible, tried, part, reports = trial.spent, 0, 0, 0.0, 0
    while part < 1:
        temperature = options.temperature * cooling**part
        feasible += anneal(trial.arrays, walk, trial.rng, temperature, _TRIES)
        tried += _TRIES
        if not trial.goes_on(_TRIES):
            break
        # A roster that hardly any swap suits must not hold up the next run.
        moved = max(feasible, tried / 100) / options.iterations
        before, part = part, max(moved, (trial.spent - began) / (1 - began))
        if trial.draws.binomial(int(part * steps) - int(before * steps), options.return_rate):
            slot = trial.draws.choice(np.flatnonzero(walk.kept.is_used))
            load(trial.arrays, walk.state, walk.kept.grids[slot])
        if part * _REPORTS_A_RUN > reports:
            reports += 1
            _hand_in(trial, walk.kept)
    return walk.kept


def _new_walk(trial: Trial, start: Grid, options: Options) -> Walk:
    archive, objectives = trial.search.archive, len(trial.problem.objectives)
    slots = 1 + _KEPT_AN_OBJECTIVE * (objectives - 1)
    walk = Walk(
        new_state(trial.arrays, start),
        new_move(trial.arrays),
        new_front(archive.projection, archive.most_refused, slots, archive.shape),
        np.zeros(objectives),
        options.acceptance == "domination",
    )
    offer_state(walk.kept, walk.state.costs, walk.state.grid)
    return walk


def _hand_in(trial: Trial, kept: Front) -> None:
    """The archive empties the front that it collects from, and this one is still needed."""
    points, is_used, is_new = kept.points.copy(), kept.is_used.copy(), kept.is_new.copy()
    copy = kept._replace(points=points, is_used=is_used, is_new=is_new, reach=kept.reach.copy())
    trial.search.archive.collect(copy)
    kept.is_new[:] = False
