"""Pareto tools on arrays of points, one a row. Every coordinate is to be minimised."""

import numpy as np
from numpy.typing import ArrayLike, NDArray


def non_dominated(points: ArrayLike) -> NDArray[np.intp]:
    """The rows that no other row dominates, in order. Of equal rows, the first is kept."""
    table = np.asarray(points, dtype=float)
    if not len(table):
        return np.zeros(0, np.intp)
    no_worse = np.ones((len(table), len(table)), bool)  # [a, b]: a is nowhere worse than b
    for column in table.T:
        no_worse &= column[:, None] <= column[None, :]
    is_beaten = (no_worse & ~no_worse.T) | np.triu(no_worse & no_worse.T, 1)
    return np.flatnonzero(~is_beaten.any(axis=0))


def normalised(points: ArrayLike) -> NDArray[np.float64]:
    """Each coordinate scaled to run from 0, at its best, to 1."""
    table = np.asarray(points, dtype=float)
    spread = np.ptp(table, axis=0)
    return np.asarray((table - table.min(axis=0)) / np.where(spread > 0, spread, 1))


def thin(points: ArrayLike, limit: int) -> NDArray[np.intp]:
    """At most `limit` rows, in order: the first, each coordinate's best, and an even spread."""
    if len(table := np.asarray(points, dtype=float)) <= limit:
        return np.arange(len(table))
    table = normalised(table)
    kept = list(dict.fromkeys([0, *map(int, table.argmin(axis=0))]))[:limit]
    distance = np.min([((table - table[row]) ** 2).sum(axis=1) for row in kept], axis=0)
    while len(kept) < limit:
        distance[kept] = -1
        kept.append(int(distance.argmax()))
        distance = np.minimum(distance, ((table - table[kept[-1]]) ** 2).sum(axis=1))
    return np.sort(kept)
