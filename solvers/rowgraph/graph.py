"""Layered graphs whose paths are rows, and the kernels that make and reshape them.

Each kernel writes into a graph that its caller provides, and returns the number of nodes; or 0 if
they do not fit.
"""

from typing import NamedTuple

import numpy as np

from solvers.jit import inline, kernel, lean_kernel
from solvers.kernels.bits import ONE, popcount
from solvers.kernels.layout import UNBOUNDED, WORD, Bools, Bytes, Floats, Ints, Shorts, Words
from solvers.rowgraph.interning import clear, intern, table_size

NOWHERE = -1


class Graph(NamedTuple):
    layers: Ints  # [layer]: its first node; then the number of nodes. Node 0 is the root.
    to: Shorts  # [node, value]: a node of the next layer, or NOWHERE
    cost: Floats  # [node, value]
    effect: Shorts  # [node, value]: the row of a table that says what the arc adds to each sum

    def cut(self, nodes: int) -> "Graph":
        return Graph(self.layers, self.to[:nodes], self.cost[:nodes], self.effect[:nodes])


def blank_graph(days: int, values: int, nodes: int) -> Graph:
    shape = nodes, values
    layers = np.zeros(days + 2, np.int64)
    return Graph(layers, np.empty(shape, np.int32), np.empty(shape), np.empty(shape, np.int32))


class Matcher(NamedTuple):
    """The shift-and tables of `Patterns`, for the days of a graph."""

    starts: Words  # [day, word]
    member: Words  # [value, word]
    ends: Words
    summed_ends: Words
    prices: Floats  # [last bit]
    rest: Bytes  # [day]: the row of `member` that stands for no shift


@inline
def _step(
    matcher: Matcher, day: int, value: int, begun: Words, after: Words, ended: Words
) -> float:
    """Follow every pattern through one day. Returns the price of the forbidden ones that end."""
    seen, carry, price = value if value else matcher.rest[day], np.uint64(0), 0.0
    for word in range(len(begun)):
        moved = begun[word] << ONE | carry | matcher.starts[day, word]
        carry = begun[word] >> np.uint64(WORD - 1)
        matched = moved & matcher.member[seen, word]
        after[word] = matched & ~matcher.ends[word]
        ended[word] = matched & matcher.summed_ends[word]
        forbidden = matched & matcher.ends[word] & ~matcher.summed_ends[word]
        while forbidden:
            price += matcher.prices[word * WORD + popcount(~forbidden & (forbidden - ONE))]
            forbidden &= forbidden - ONE
    return price


@lean_kernel
def follow(matcher: Matcher, values: Bytes, begun: Words, ended: Words) -> None:
    """Write, for each day of one row, the summed patterns that end on it."""
    for day in range(len(values)):
        _step(matcher, day, values[day], begun, begun, ended[day])


@kernel
def unroll(matcher: Matcher, allowed: Bools, graph: Graph, effects: Words) -> tuple[int, int]:
    """A node for each set of patterns that can be under way. Also returns the number of effects."""
    days, values = allowed.shape
    begun = np.empty((len(graph.to), len(matcher.ends)), np.uint64)
    node_table = np.empty(table_size(len(graph.to)), np.int32)
    effect_table = np.empty(table_size(len(effects)), np.int32)
    clear(effect_table)
    for word in range(len(matcher.ends)):
        begun[0, word] = 0
    nodes, kinds = 1, 0
    for day in range(days):
        graph.layers[day + 1] = nodes
        table = node_table[: table_size((nodes - graph.layers[day]) * values)]
        clear(table)
        for node in range(graph.layers[day], graph.layers[day + 1]):
            for value in range(values):
                if nodes == len(begun) or kinds == len(effects):
                    return 0, 0
                graph.to[node, value] = NOWHERE
                if not allowed[day, value]:
                    continue
                price = _step(matcher, day, value, begun[node], begun[nodes], effects[kinds])
                if price < np.inf:
                    to, effect = intern(table, begun, nodes), intern(effect_table, effects, kinds)
                    _link(graph, node, value, to, price, effect)
                    nodes, kinds = nodes + (to == nodes), kinds + (effect == kinds)
    graph.layers[days + 1] = nodes
    return nodes, kinds


@kernel
def minimise(graph: Graph, out: Graph) -> tuple[int, float]:
    """Drop dead ends, and merge nodes with the same future. Also returns what every path costs.

    Each node hands the cost of its cheapest arc back to the arcs that reach it, so that futures
    which differ by a constant become equal. Nodes are numbered from the end, and turned round last.
    """
    days, values = len(graph.layers) - 2, graph.to.shape[1]
    merged, handed = np.empty(len(graph.to), np.int32), np.empty(len(graph.to))
    keys = np.empty((len(graph.to) + 1, 2 * values), np.uint64)
    links, costs = keys.view(np.int32), keys.view(np.float64)  # two links, then one cost, a value
    node_table = np.empty(table_size(len(graph.to)), np.int32)
    for node in range(graph.layers[days], graph.layers[days + 1]):
        merged[node], handed[node] = 0, 0.0
    nodes = 1
    for day in range(days - 1, -1, -1):
        out.layers[day + 1] = nodes
        table = node_table[: table_size(graph.layers[day + 1] - graph.layers[day])]
        clear(table)
        for node in range(graph.layers[day], graph.layers[day + 1]):
            least = np.inf
            for value in range(values):
                to = graph.to[node, value]
                is_live = to != NOWHERE and merged[to] != NOWHERE
                links[nodes, 4 * value] = merged[to] if is_live else NOWHERE
                links[nodes, 4 * value + 1] = graph.effect[node, value] if is_live else 0
                costs[nodes, 2 * value + 1] = (
                    graph.cost[node, value] + handed[to] if is_live else np.inf
                )
                least = min(least, costs[nodes, 2 * value + 1])
            merged[node], handed[node] = NOWHERE, least
            if least < np.inf:
                for value in range(values):
                    costs[nodes, 2 * value + 1] -= least
                merged[node] = intern(table, keys, nodes)
                nodes += merged[node] == nodes
    if merged[0] == NOWHERE:
        return 0, np.inf
    for day in range(1, days + 1):
        out.layers[day] = nodes - out.layers[day]
    out.layers[days + 1] = nodes
    for node in range(nodes):
        for value in range(values):
            to = links[node, 4 * value] if node else NOWHERE
            to = to if to == NOWHERE else nodes - 1 - to
            cost, effect = costs[node, 2 * value + 1], links[node, 4 * value + 1] if node else 0
            _link(out, nodes - 1 - node, value, to, cost, effect)
    return nodes, handed[0]


class Ranges(NamedTuple):
    """[node, sum]: the least and the most that paths add before the node, and after it."""

    least_before: Shorts
    most_before: Shorts
    least_after: Shorts
    most_after: Shorts


def ranges_of(graph: Graph, gains: Shorts) -> Ranges:
    shape = len(graph.to), gains.shape[1]
    ranges = Ranges(*(np.full(shape, start, np.int32) for start in (UNBOUNDED, 0, UNBOUNDED, 0)))
    ranges.least_before[0] = ranges.least_after[-1] = 0
    _spread_ranges(graph, gains, ranges)
    return ranges


@lean_kernel
def _spread_ranges(graph: Graph, gains: Shorts, ranges: Ranges) -> None:
    nodes, values = graph.to.shape
    for node in range(nodes):
        back = nodes - 1 - node
        for value in range(values):
            to = graph.to[node, value]
            if to != NOWHERE:
                gain = gains[graph.effect[node, value]]
                _widen(ranges.least_before, ranges.most_before, to, node, gain)
            to = graph.to[back, value]
            if to != NOWHERE:
                gain = gains[graph.effect[back, value]]
                _widen(ranges.least_after, ranges.most_after, back, to, gain)


@inline
def _widen(least: Shorts, most: Shorts, node: int, by_way_of: int, gain: Shorts) -> None:
    for at in range(len(gain)):
        least[node, at] = min(least[node, at], least[by_way_of, at] + gain[at])
        most[node, at] = max(most[node, at], most[by_way_of, at] + gain[at])


@kernel
def fold(
    graph: Graph, gains: Shorts, ranges: Ranges, at: int, penalties: Floats, out: Graph
) -> int:
    """Split each node by the total of one sum, until the rest of the row cannot change its cost."""
    days, values, paid = len(graph.layers) - 2, graph.to.shape[1], len(penalties)
    level_until = np.empty(paid, np.int64)
    for total in range(paid - 1, -1, -1):
        is_level = total + 1 < paid and penalties[total] == penalties[total + 1]
        level_until[total] = level_until[total + 1] if is_level else total
    keys = np.empty((len(out.to), 2), np.uint64)  # the old node, and the total or `paid`
    node_table = np.empty(table_size(len(out.to)), np.int32)
    keys[0, 0] = keys[0, 1] = 0
    nodes = 1
    for day in range(days):
        out.layers[day + 1] = nodes
        table = node_table[: table_size((nodes - out.layers[day]) * values)]
        clear(table)
        for node in range(out.layers[day], out.layers[day + 1]):
            old, before = np.int64(keys[node, 0]), np.int64(keys[node, 1])
            for value in range(values):
                out.to[node, value], to = NOWHERE, graph.to[old, value]
                if nodes == len(keys):
                    return 0
                if to == NOWHERE:
                    continue
                cost, effect, total = graph.cost[old, value], graph.effect[old, value], paid
                if before != paid:
                    total = before + gains[effect, at]
                    least = total + ranges.least_after[to, at]
                    if level_until[least] >= total + ranges.most_after[to, at]:
                        cost, total = cost + penalties[least], paid
                if cost < np.inf:
                    keys[nodes, 0], keys[nodes, 1] = to, total
                    _link(out, node, value, intern(table, keys, nodes), cost, effect)
                    nodes += out.to[node, value] == nodes
    out.layers[days + 1] = nodes
    return nodes


@inline
def _link(graph: Graph, node: int, value: int, to: int, cost: float, effect: int) -> None:
    graph.to[node, value], graph.cost[node, value], graph.effect[node, value] = to, cost, effect
