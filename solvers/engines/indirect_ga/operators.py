"""Selection, crossover and mutation, on tables that have one permutation in each row."""

import numpy as np

from solvers.engines.indirect_ga import Crossover
from solvers.jit import kernel
from solvers.kernels.layout import Bools, Ints


def select(ranked: Ints, couples: int, draws: np.random.Generator) -> Ints:
    """[parent, couple], by a roulette wheel on which the best of n has n shares and the worst 1."""
    shares = np.arange(len(ranked), 0, -1)
    return draws.choice(ranked, (2, couples), p=shares / shares.sum())


def cross(
    mothers: Ints, fathers: Ints, crossover: Crossover, share: float, draws: np.random.Generator
) -> Ints:
    """The crossovers differ in which of the mother's genes keep their places."""
    couples, genes = mothers.shape
    places = np.arange(genes)
    if crossover in ("uniform", "pux"):
        kept = draws.random(mothers.shape) < (share if crossover == "pux" else 0.5)
    elif crossover == "c1":
        kept = places < draws.integers(genes + 1, size=(couples, 1))
    else:
        first, stop = np.sort(draws.integers(genes + 1, size=(2, couples, 1)), axis=0)
        kept = (first <= places) & (places < stop)
    return inherit(mothers, fathers, kept, crossover == "pmx")


@kernel
def inherit(mothers: Ints, fathers: Ints, kept: Bools, is_mapped: bool) -> Ints:
    """Fill the other places in the father's order; or, for PMX, from the father's places."""
    children = mothers.copy()
    genes = mothers.shape[1]
    kept_at = np.empty(genes, np.int64)  # [gene]: its place, if the mother gave it; else -1
    for couple in range(len(mothers)):
        father, next_place = fathers[couple], 0
        for place in range(genes):
            kept_at[mothers[couple, place]] = place if kept[couple, place] else -1
        for place in range(genes):
            if kept[couple, place]:
                continue
            source = place if is_mapped else next_place
            while kept_at[father[source]] >= 0:
                source = kept_at[father[source]] if is_mapped else source + 1
            children[couple, place], next_place = father[source], source + 1
    return children


def mutate(children: Ints, rate: float, draws: np.random.Generator) -> None:
    """Each gene has a small chance to change places with another."""
    rows, places = np.nonzero(draws.random(children.shape) < rate)
    others = draws.integers(children.shape[1], size=len(rows))
    for row, place, other in zip(rows.tolist(), places.tolist(), others.tolist(), strict=True):
        children[row, place], children[row, other] = children[row, other], children[row, place]
