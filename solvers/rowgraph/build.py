"""Builds the graph of one nurse's rows over some days, with the rest of her row as it is."""

from dataclasses import dataclass

import numpy as np

from solvers.kernels.layout import Bools, Bytes, Floats, Ints, Shorts, Words
from solvers.rowgraph.graph import (
    NOWHERE,
    Graph,
    Matcher,
    Ranges,
    blank_graph,
    fold,
    follow,
    minimise,
    ranges_of,
    unroll,
)
from solvers.rowgraph.patterns import Emphasis, Patterns

# Past these, her rules have defeated the exact method.
_MOST_NODES_A_DAY = 3_000
_MOST_EFFECTS = 4_000
_WIDEST_SUM = 50_000

# What one pass of the dynamic programme may cost for each day, in cells of its table. An arc
# costs as much as a few cells before any is filled.
_WORK_A_DAY = 20_000
_WORK_OF_AN_ARC = 6


@dataclass
class RowGraph:
    """Sum 0 is the axis of the dynamic programme. It is a dummy where there is none."""

    days: Ints  # [layer]
    graph: Graph
    constant: float  # what every path costs besides its arcs and its sums
    gains: Shorts  # [effect, sum]
    penalties: list[Floats]  # [sum][total]
    ranges: Ranges


def build(
    patterns: Patterns,
    allowed: Bools,
    rest: Bytes,
    row: Bytes,
    days: Ints,
    emphasis: Emphasis,
    ceiling: float,
) -> RowGraph | None:
    """None if she has no legal row under the ceiling, or if the graph would be too large."""
    span, may_start = _within_reach(days, patterns.longest - 1, len(row))
    free = np.eye(allowed.shape[1], dtype=bool)[row]
    free[days] = allowed[days]
    prices = patterns.prices(emphasis, ceiling)
    whole = Matcher(
        patterns.starts, patterns.member, patterns.ends, patterns.summed_ends, prices, rest
    )
    matcher = whole._replace(starts=whole.starts[span] * may_start[:, None], rest=rest[span])

    graph = blank_graph(len(span), allowed.shape[1], _MOST_NODES_A_DAY * min(len(span), 28))
    effects = np.empty((_MOST_EFFECTS, len(patterns.ends)), np.uint64)
    nodes, kinds = unroll(matcher, free[span], graph, effects)
    smallest, constant = _smallest(graph, nodes)
    if smallest is None:
        return None
    gains = patterns.gains_of(effects[:kinds]).astype(np.int32, order="C")
    ranges = ranges_of(smallest, gains)
    if ranges.most_after[0].max(initial=0) > _WIDEST_SUM:
        return None
    outside = patterns.gains_of(_ended(whole, row)).sum(axis=0)
    outside -= patterns.gains_of(_ended(matcher, row[span])).sum(axis=0)
    penalties = [
        patterns.penalties(at, outside[at] + np.arange(most + 1), emphasis, ceiling)
        for at, most in enumerate(ranges.most_after[0])
    ]
    return _fold_small_sums(RowGraph(span, smallest, constant, gains, penalties, ranges))


def _within_reach(days: Ints, margin: int, period: int) -> tuple[Ints, Bools]:
    """The days that share a pattern with a free day, and on which of those such a pattern starts.

    No other is followed, so none runs on from one stretch of free days across the gap to the next.
    """
    ahead = np.subtract.outer(days, np.arange(period))
    span = np.flatnonzero((np.abs(ahead) <= margin).any(axis=0))
    return span, np.asarray(((ahead >= 0) & (ahead <= margin)).any(axis=0))[span]


def _fold_small_sums(row: RowGraph) -> RowGraph | None:
    _keep_sums(row, _binding_sums(row))
    budget = _WORK_A_DAY * (len(row.graph.layers) - 2)
    while row.constant < np.inf:
        arcs = (row.graph.to != NOWHERE).sum(axis=1)
        widths = _widths(row)
        growth = arcs @ widths
        order = [int(at) for at in np.argsort(growth, kind="stable")]
        axis = next((at for at in reversed(order) if growth[at] <= 4 * budget), None)
        work = arcs * (_WORK_OF_AN_ARC + (1 if axis is None else widths[:, axis]))
        at = next((at for at in order if at != axis), None)
        if at is None or work @ widths[:, at] > budget:
            return _with_axis(row, axis)
        folded = blank_graph(len(row.graph.layers) - 2, row.graph.to.shape[1], _room(row, at))
        nodes = fold(row.graph, row.gains, row.ranges, at, row.penalties[at], folded)
        smallest, constant = _smallest(folded, nodes, _without(row.gains, at))
        if smallest is None:
            return None
        row.graph, row.constant = smallest, row.constant + constant
        row.ranges = ranges_of(smallest, row.gains)
        _keep_sums(row, _binding_sums(row, but=at))
    return None


def _binding_sums(row: RowGraph, but: int = -1) -> list[int]:
    """The sums whose cost depends on the path. The cost of the others goes to the constant."""
    binding = []
    for at, penalties in enumerate(row.penalties):
        reached = penalties[row.ranges.least_after[0, at] : row.ranges.most_after[0, at] + 1]
        if at != but and reached.min() == reached.max():
            row.constant += reached[0]
        elif at != but:
            binding.append(at)
    return binding


def _keep_sums(row: RowGraph, kept: list[int]) -> None:
    row.gains = row.gains.take(kept, axis=1)
    row.penalties = [row.penalties[at] for at in kept]
    row.ranges = Ranges(*(table.take(kept, axis=1) for table in row.ranges))


def _with_axis(row: RowGraph, axis: int | None) -> RowGraph:
    if axis is None:
        axis = len(row.penalties)
        row.gains = np.pad(row.gains, ((0, 0), (0, 1)))
        row.ranges = Ranges(*(np.pad(table, ((0, 0), (0, 1))) for table in row.ranges))
        row.penalties.append(np.zeros(1))
    _keep_sums(row, [axis, *(at for at in range(len(row.penalties)) if at != axis)])
    return row


def viable_totals(row: RowGraph, at: int) -> tuple[Shorts, Shorts]:
    """By node, the lowest and highest total of a sum from which a legal row can be finished."""
    legal, ranges = np.flatnonzero(np.isfinite(row.penalties[at])), row.ranges
    lowest = np.maximum(ranges.least_before[:, at], legal[0] - ranges.most_after[:, at])
    return lowest, np.minimum(ranges.most_before[:, at], legal[-1] - ranges.least_after[:, at])


def _widths(row: RowGraph) -> Ints:
    """[node, sum]: how many totals the node would have to tell apart."""
    widths: Ints = np.ones(row.ranges.most_after.shape, np.int64)
    for at in range(len(row.penalties)):
        lowest, highest = viable_totals(row, at)
        is_open = row.ranges.most_after[:, at] > 0
        widths[is_open, at] = np.maximum(highest - lowest + 1, 1)[is_open]
    return widths


def _room(row: RowGraph, at: int) -> int:
    lowest, highest = viable_totals(row, at)
    return int(np.maximum(highest - lowest + 2, 1).sum()) + 1


def _without(gains: Shorts, at: int) -> Shorts:
    """For each effect, the first that is the same once a sum no longer matters."""
    first: dict[bytes, int] = {}
    rows = np.delete(gains, at, axis=1)
    return np.array([first.setdefault(r.tobytes(), n) for n, r in enumerate(rows)], np.int32)


def _smallest(graph: Graph, nodes: int, same: Shorts | None = None) -> tuple[Graph | None, float]:
    if not nodes:
        return None, np.inf
    graph = graph.cut(nodes)
    if same is not None:
        graph = graph._replace(effect=same.take(graph.effect, mode="clip"))
    out = blank_graph(len(graph.layers) - 2, graph.to.shape[1], nodes)
    nodes, constant = minimise(graph, out)
    return out.cut(nodes) if nodes else None, constant


def _ended(matcher: Matcher, values: Bytes) -> Words:
    ended = np.empty_like(matcher.starts)
    follow(matcher, values, np.zeros_like(matcher.ends), ended)
    return ended
