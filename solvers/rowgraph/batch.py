"""The graphs of several nurses in one set of arrays, so that one call prices them all."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solvers.kernels.layout import Floats, Indices, Records, Shorts
from solvers.rowgraph.build import RowGraph, viable_totals
from solvers.rowgraph.graph import NOWHERE

NURSE = np.dtype(
    [
        *((name, "u4") for name in ("days", "sums", "effects", "cells")),
        *((name, "u4") for name in ("first_node", "last_node", "first_arc", "stop_arc")),
        ("constant", "f8"),
    ]
)
# A node has a cell in the dynamic programme's table for each viable total of the axis.
NODE = np.dtype(
    [("first_arc", "u4"), ("stop_arc", "u4"), ("cell", "i4"), ("lowest", "i4"), ("highest", "i4")]
)
# `length` cells from `source` on are reached by way of as many from `target` on.
ARC = np.dtype(
    [
        ("cost", "f8"),
        ("to", "u4"),
        ("source", "u4"),
        ("target", "u4"),
        ("length", "u4"),
        ("effect", "u4"),
        ("day", "u2"),
        ("value", "u2"),
    ]
)


class Packed(NamedTuple):
    """One nurse's part of a batch. Her nodes and arcs are numbered from her own first."""

    row: RowGraph
    nodes: Records
    arcs: Records
    multipliers: Floats  # [sum]: kept from one batch to the next, since they change slowly


class Batch(NamedTuple):
    nurses: Records
    nodes: Records
    arcs: Records
    most_after: Shorts  # [node, sum]
    gains: Shorts  # [nurse, effect, sum]
    penalties: Floats  # [nurse, sum, total]
    sizes: Indices  # [nurse, sum]: the number of totals
    multipliers: Floats  # [nurse, sum]


def pack(row: RowGraph) -> Packed:
    graph = row.graph
    lowest, highest = viable_totals(row, 0)
    origins, values = np.nonzero(graph.to != NOWHERE)
    to, effects = graph.to[origins, values], graph.effect[origins, values]
    gain = row.gains[effects, 0]
    low = np.maximum(lowest[origins], lowest[to] - gain)
    lengths = np.minimum(highest[origins], highest[to] - gain) - low + 1
    widths = np.maximum(highest - lowest + 1, 0)
    nodes = np.empty(len(graph.to), NODE)
    nodes["cell"] = widths.cumsum() - widths - lowest
    nodes["lowest"], nodes["highest"] = lowest, highest

    arcs = np.empty(len(to), ARC)
    arcs["cost"], arcs["to"], arcs["effect"] = graph.cost[origins, values], to, effects
    arcs["source"], arcs["target"] = nodes["cell"][origins] + low, nodes["cell"][to] + low + gain
    arcs["day"] = row.days[graph.layers.searchsorted(origins, "right") - 1]
    arcs["value"], arcs["length"] = values, lengths
    is_viable = lengths > 0
    starts = origins[is_viable].searchsorted(np.arange(len(nodes) + 1))
    nodes["first_arc"], nodes["stop_arc"] = starts[:-1], starts[1:]
    return Packed(row, nodes, arcs[is_viable], np.zeros(len(row.penalties)))


def gather(parts: Sequence[Packed]) -> Batch:
    sums = max(len(part.row.penalties) for part in parts)
    effects = max(len(part.row.gains) for part in parts)
    widest = max(len(penalties) for part in parts for penalties in part.row.penalties)
    batch = Batch(
        nurses=np.zeros(len(parts), NURSE),
        nodes=_joined([part.nodes for part in parts]),
        arcs=_joined([part.arcs for part in parts]),
        most_after=np.zeros((sum(len(part.nodes) for part in parts), sums), np.int32),
        gains=np.zeros((len(parts), effects, sums), np.int32),
        penalties=np.zeros((len(parts), sums, widest)),
        sizes=np.zeros((len(parts), sums), np.uint32),
        multipliers=np.zeros((len(parts), sums)),
    )
    node = arc = 0
    for nurse, (row, nodes, arcs, multipliers) in enumerate(parts):
        effects, sums = row.gains.shape
        cells = max(
            int(nodes[-1]["cell"] + nodes[-1]["highest"]) + 1,
            int(arcs["source"].max(initial=0)) + 1,
        )
        sizes = len(row.days), sums, effects, cells
        extent = node, node + len(nodes) - 1, arc, arc + len(arcs)
        batch.nurses[nurse] = (*sizes, *extent, row.constant)
        batch.most_after[node : node + len(nodes), :sums] = row.ranges.most_after
        batch.gains[nurse, :effects, :sums] = row.gains
        batch.multipliers[nurse, :sums] = multipliers
        for at, penalties in enumerate(row.penalties):
            batch.penalties[nurse, at, : len(penalties)] = penalties
            batch.sizes[nurse, at] = len(penalties)
        node, arc = node + len(nodes), arc + len(arcs)
    return batch


def _joined(tables: Sequence[Records]) -> Records:
    """As bytes, because NumPy copies records field by field."""
    return np.concatenate([table.view(np.uint8) for table in tables]).view(tables[0].dtype)
