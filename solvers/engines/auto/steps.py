"""The three ways in which a climber can change its roster: anneal, negotiate, or dive."""

from enum import Enum, auto

import numpy as np

from solvers.engines.auto import negotiation
from solvers.engines.auto.climber import Climber
from solvers.engines.auto.clock import SECONDS_AN_ITERATION
from solvers.engines.auto.columns import Generator
from solvers.engines.auto.negotiation import Length
from solvers.engines.auto.part import Part
from solvers.kernels import annealing
from solvers.kernels.layout import HARD, Grid, Ints
from solvers.kernels.state import evaluate_row, load
from solvers.primitives import HEAVY, Source
from solvers.rowgraph.batch import Packed

# Past so many nurses times days times values, graphs of the whole period take too much memory.
_MOST_CELLS = 400_000

_TRIES_A_CALL = 20_000
_ITERATIONS_A_GRAPH = 25_000

# Before any graph is built: about how long pricing takes for each nurse, day and value.
_SECONDS_A_CELL = 3e-7


class Outcome(Enum):
    TOO_SLOW = auto()
    NO_BETTER = auto()  # and proved so
    FINISHED = auto()


def anneal(climber: Climber, heat: float, seconds: float, cap: annealing.Cap | None = None) -> None:
    arrays, state, clock = climber.arrays, climber.state, climber.clock
    tools = arrays, state, climber.move, climber.front, climber.rng, climber.everyone
    load(arrays, state, climber.best)
    began, cold = clock.now, min(climber.scales.cold, heat)
    while (done := (clock.now - began) / seconds) < 1 and clock.left:
        temperature = heat * (cold / heat) ** done
        annealing.anneal(*tools, cap or annealing.no_cap(arrays), temperature, _TRIES_A_CALL)
        clock.tick(_TRIES_A_CALL)
        climber.keep_if_best()
    climber.hand_in()


def melt(climber: Climber, seconds: float) -> None:
    """Anneal from so hot that nothing of the roster is left, and go on from what sets."""
    if climber.clock.left:
        climber.value = np.inf
        anneal(climber, climber.scales.molten, seconds)


def negotiate(climber: Climber, part: Part, boldness: int, length: Length) -> Grid:
    """Returns the best roster that the negotiation met, which may be worse than the climber's."""
    standing, scale = climber.line_prices[part.lines.places], climber.scales.pressure(boldness)
    sweeps = negotiation.negotiate(part, standing, scale, length, climber.draws)
    best = min(map(part.with_rows, sweeps), key=climber.weigh, default=part.grid)
    if len(part.nurses) == len(climber.everyone):
        climber.line_prices[part.lines.places] = standing
    climber.pool.append(best)
    climber.hand_in()
    return best


def dive(climber: Climber, part: Part, seconds: float) -> Outcome:
    """Solve a part by column generation, giving up once it cannot equal the climber's roster."""
    clock, least_gain = climber.clock, climber.search.problem.weights[0]
    until, generator = clock.after(seconds), generator_for(climber, part)
    if not generator.generate(until, enough=least_gain / 2):
        return Outcome.TOO_SLOW
    if generator.bound > generator.own_value - 0.99 * least_gain:
        return Outcome.NO_BETTER
    finish_dive(climber, generator, until)
    return Outcome.FINISHED if clock.now < until else Outcome.TOO_SLOW


def finish_dive(climber: Climber, generator: Generator, until: float) -> None:
    least_gain = climber.search.problem.weights[0]
    if (rows := generator.dive(until, least_gain / 2, climber.draws)) is not None:
        climber.consider(generator.part.with_rows(rows))
        climber.hand_in()


def generator_for(climber: Climber, part: Part) -> Generator:
    """Starts with what the climber's recent rosters, under any weighting, have in the part."""
    rows = np.tile(part.grid[part.nurses], (len(climber.pool), 1, 1))
    for theirs, grid in zip(rows, climber.pool, strict=True):
        theirs[:, part.days] = grid[np.ix_(part.nurses, part.days)]
    owners = np.tile(part.everyone, len(climber.pool))
    return Generator(
        part, climber.line_prices[part.lines.places], owners, rows.reshape(-1, rows.shape[2])
    )


def sweeps_in(climber: Climber, seconds: float) -> float:
    """About how often every nurse could be priced over the whole period."""
    if climber.arrays.allowed.size > _MOST_CELLS:
        return 0
    return seconds / (climber.sweep_seconds or _SECONDS_A_CELL * climber.arrays.allowed.size)


def rebuild(climber: Climber, length: Length, boldness: int) -> None:
    """Negotiate a whole new roster, and go on from it."""
    if part := part_of(climber, climber.everyone, climber.all_days):
        climber.sweep_seconds = part.effort * SECONDS_AN_ITERATION
        climber.restart(negotiate(climber, part, boldness, length))


def part_of(climber: Climber, nurses: Ints, days: Ints, ceiling: float = 0) -> Part | None:
    """Leaves out the nurses whose rules defeat the optimiser. None if that is all of them."""
    load(climber.arrays, climber.state, climber.best)
    graphs = {}
    for nurse in nurses.tolist():
        if not climber.clock.left:
            return None
        if graph := _graph(climber, nurse, days, ceiling):
            graphs[nurse] = graph
    return Part(climber.arrays, climber.state, graphs, days, climber.clock) if graphs else None


def _graph(climber: Climber, nurse: int, days: Ints, ceiling: float) -> Packed | None:
    """Her graph has no heavy violation dearer than her whole row, unless `ceiling` is higher."""
    search, costs = climber.search, np.zeros(climber.arrays.channels)
    evaluate_row(climber.arrays, climber.state, nurse, costs)
    if costs[HARD]:
        return None

    def emphasis(source: Source) -> float:
        return float(climber.state.weights[search.channels.get(search.problem.part(source), HARD)])

    ceiling = max(HEAVY, costs.sum() + 1, ceiling)
    built_for, graph = climber.graphs.get(nurse, (0, None))
    is_whole = len(days) == len(climber.all_days)
    if not is_whole or not ceiling <= built_for <= 2 * ceiling:
        climber.clock.tick(_ITERATIONS_A_GRAPH)
        graph = search.graphs.build(nurse, climber.best[nurse], days, emphasis, ceiling)
        if is_whole:
            climber.graphs[nurse] = ceiling, graph
    return graph
