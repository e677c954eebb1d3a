"""The population, and the breeding of one child after another."""

from typing import NamedTuple

import numpy as np

from solvers.engines.published.numbers import whole
from solvers.engines.seamo_r.decoder import Draft, decode
from solvers.engines.seamo_r.row import Genes
from solvers.engines.seamo_r.rules import Rules
from solvers.jit import inline, lean_kernel
from solvers.kernels.bits import below
from solvers.kernels.front import RANK_OF_HARD, Front, offer
from solvers.kernels.layout import HARD, REFUSED, Arrays, Bytes, Floats, Grid, Ints, Words
from solvers.kernels.state import State, add_up

# A point is a rank, the variance of surplus, and the other objectives. A lower rank beats anything.
RANK, BALANCE, OTHERS = 0, 1, 2

# Where `counters` keeps the next first parent, and the children in a row that replaced nobody.
TURN, FAILURES = 0, 1


class Population(NamedTuple):
    """`genes` and `points` have one more entry than there are members. The last is the child."""

    genes: Genes  # [member, nurse, place]
    grids: Bytes  # [member, nurse, day]: decoding is partly chance, so the roster is kept
    points: Floats  # [member, coordinate]
    best: Floats  # [coordinate]: the best so far
    counters: Ints
    projection: Floats  # [other objective, channel]
    most_refused: float  # the target for satisfaction
    mutates: bool
    replaces_strangers: bool  # SEAMO2's addition


class Nursery(NamedTuple):
    """What it takes to turn genes into a point."""

    arrays: Arrays
    rules: Rules
    draft: Draft
    state: State
    front: Front
    rng: Words


@lean_kernel
def shuffle(population: Population, members: Ints, all_genes: Genes, rng: Words) -> None:
    for member in members:
        for genes in population.genes[member]:
            for place in range(len(genes)):
                other = below(rng, place + 1)
                genes[place] = genes[other]
                genes[other] = all_genes[place]


@lean_kernel
def advance(
    population: Population, nursery: Nursery, newcomers: Ints, children: int, patience: int
) -> int:
    """Decode some members, then breed `children`, or stop once `patience` of them in a row fail.

    Returns the number of rosters decoded. As two kernels, this would compile the decoder twice.
    """
    arrays, rules, draft, state, front, rng = nursery
    size, counters = len(population.points) - 1, population.counters
    first = second = whole(0)
    for done in range(len(newcomers) + children):
        member = newcomers[done] if done < len(newcomers) else size
        if member == size:
            if counters[FAILURES] >= patience:
                return done
            first = counters[TURN] = (counters[TURN] + 1) % size
            second = (first + 1 + below(rng, size - 1)) % size
            _conceive(population, first, second, draft.places, rng)
        decode(arrays, rules, draft, population.genes[member], state, rng)
        add_up(arrays, state)
        if not state.costs[HARD]:
            offer(front, state.costs, state.grid)
        _record(population, member, state, arrays.balanced_lines)
        if member < size:
            _beats_best(population, population.points[member])
            _keep_roster(population, member, state.grid)
            continue
        loser = whom_the_child_replaces(population, first, second, rng)
        if loser >= 0:
            _replace(population, loser)
            _keep_roster(population, loser, state.grid)
        counters[FAILURES] = 0 if loser >= 0 else counters[FAILURES] + 1
    return len(newcomers) + children


@inline
def _conceive(population: Population, first: int, second: int, places: Genes, rng: Words) -> None:
    child = population.genes[-1]
    for nurse in range(len(child)):
        mother, father = population.genes[first, nurse], population.genes[second, nurse]
        cycle_crossover(mother, father, child[nurse], places, below(rng, len(mother)))
    if population.mutates and child.size:
        genes = child[below(rng, len(child))]
        one, other = below(rng, len(genes)), below(rng, len(genes))
        genes[one], genes[other] = genes[other], genes[one]


@lean_kernel
def cycle_crossover(mother: Genes, father: Genes, child: Genes, places: Genes, start: int) -> None:
    """The cycle through one place comes from the mother, and the rest from the father."""
    for place in range(len(child)):
        places[mother[place]] = place
    for place in range(len(child)):
        child[place] = father[place]
    at = np.uint16(start)
    for _ in range(len(child)):
        child[at], at = mother[at], places[father[at]]
        if at == start:
            break


@inline
def _record(population: Population, member: int, state: State, balanced_lines: int) -> None:
    point = population.points[member]
    below_target = max(state.costs[REFUSED] - population.most_refused, 0)
    point[RANK] = state.costs[HARD] * RANK_OF_HARD + below_target
    lines = max(balanced_lines, 1)
    point[BALANCE] = (lines * state.surplus[1] - state.surplus[0] ** 2) / lines**2
    for objective in range(len(population.projection)):
        point[OTHERS + objective] = 0
        for channel in range(len(state.costs)):
            weight = population.projection[objective, channel]
            point[OTHERS + objective] += weight * state.costs[channel]


@lean_kernel
def whom_the_child_replaces(population: Population, first: int, second: int, rng: Words) -> int:
    """A parent, if the child is a new best or dominates her. Returns -1 for nobody."""
    points, size = population.points, len(population.points) - 1
    child = points[size]
    beats_first, beats_second = _dominates(child, points[first]), _dominates(child, points[second])
    if _beats_best(population, child):
        spares_first = not beats_first and (beats_second or _holds_a_best(population, first))
        return second if spares_first else first
    loser = first if beats_first else second if beats_second else -1
    is_beaten = _dominates(points[first], child) or _dominates(points[second], child)
    if loser < 0 and population.replaces_strangers and not is_beaten:
        seen = 0
        for member in range(size):
            if _dominates(child, points[member]):
                seen += 1
                loser = member if below(rng, seen) == 0 else loser
    for member in range(size if loser >= 0 else 0):
        if _is_equal(child, points[member]):
            return -1
    return loser


@inline
def _dominates(point: Floats, other: Floats) -> bool:
    if point[RANK] != other[RANK]:
        return bool(point[RANK] < other[RANK])
    no_worse, better = True, False
    for objective in range(BALANCE, len(point)):
        no_worse &= point[objective] <= other[objective]
        better |= point[objective] < other[objective]
    return no_worse and better


@inline
def _is_equal(point: Floats, other: Floats) -> bool:
    is_equal = True
    for coordinate in range(len(point)):
        is_equal &= point[coordinate] == other[coordinate]
    return is_equal


@inline
def _beats_best(population: Population, point: Floats) -> bool:
    """Update the best so far of each objective. They begin again at each better rank."""
    best, is_better = population.best, False
    if point[RANK] > best[RANK]:
        return False
    is_new_rank = point[RANK] < best[RANK]
    for coordinate in range(len(point)):
        if is_new_rank or point[coordinate] < best[coordinate]:
            best[coordinate], is_better = point[coordinate], True
    return is_better


@inline
def _holds_a_best(population: Population, member: int) -> bool:
    holds = False
    for objective in range(BALANCE, len(population.best)):
        holds |= population.points[member, objective] == population.best[objective]
    return holds


@inline
def _replace(population: Population, member: int) -> None:
    genes, points = population.genes, population.points
    child = len(points) - 1
    for nurse in range(genes.shape[1]):
        for place in range(genes.shape[2]):
            genes[member, nurse, place] = genes[child, nurse, place]
    for coordinate in range(points.shape[1]):
        points[member, coordinate] = points[child, coordinate]


@inline
def _keep_roster(population: Population, member: int, grid: Grid) -> None:
    for nurse in range(grid.shape[0]):
        for day in range(grid.shape[1]):
            population.grids[member, nurse, day] = grid[nurse, day]
