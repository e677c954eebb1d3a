"""Finds each nurse's cheapest row at given prices, and a bound that none of her rows is below.

A backward pass works out the cheapest way to finish from each node, with every sum but the axis
relaxed by a multiplier. A beam search then goes forward with those sums kept exactly, guided by
that estimate. The estimate is never too high, so what the beam drops still yields a bound.
"""

from typing import Any, NamedTuple

import numpy as np

from solvers.jit import inline, lean_kernel, subroutine
from solvers.kernels.layout import Bytes, Floats, Ints, Records, Shorts, Words
from solvers.rowgraph.batch import Batch
from solvers.rowgraph.interning import clear, intern

_LABEL = np.dtype([("cost", "f8"), ("node", "u4"), ("parent", "u4"), ("arc", "u4")])
_OPTION = np.dtype([("estimate", "f8"), ("cost", "f8"), ("label", "u4"), ("arc", "u4")])

_CLOSE = 1e-6


class Workspace(NamedTuple):
    to_go: Floats  # [cell]: the cheapest way to finish
    effect_prices: Floats
    from_here_up: Floats  # [sum, total]: the least relaxed penalty at this total or above
    up_to_here: Floats
    labels: Records  # [day, label]
    totals: Shorts  # [day parity, label, sum]
    options: Records
    heap: Ints
    keys: Words  # [label, 1]
    table: Shorts
    slopes: Floats  # [sum]


def new_workspace(batch: Batch, width: int, values: int) -> Workspace:
    _nurses, sums, totals = batch.penalties.shape
    return Workspace(
        to_go=np.empty(batch.nurses["cells"].max()),
        effect_prices=np.empty(batch.gains.shape[1]),
        from_here_up=np.empty((sums, totals)),
        up_to_here=np.empty((sums, totals)),
        labels=np.empty((batch.nurses["days"].max() + 1, width), _LABEL),
        totals=np.empty((2, width, sums), np.int32),
        options=np.empty(width * values, _OPTION),
        heap=np.empty(width * values, np.int64),
        keys=np.empty((width, 1), np.uint64),
        table=np.empty(1 << (2 * width).bit_length(), np.int32),
        slopes=np.empty(sums),
    )


@lean_kernel
def price(
    batch: Batch,
    space: Workspace,
    nurses: Ints,
    prices: Floats,
    passes: int,
    rows: Bytes,
    costs: Floats,
    bounds: Floats,
) -> None:
    """For each of `nurses`, write her cheapest row, its cost (infinite if none) and her bound.

    `prices` is by nurse, day and value. Each further pass first improves her multipliers.
    """
    for at in nurses:
        nurse = batch.nurses[at]
        costs[at], bounds[at] = np.inf, -np.inf
        for _ in range(passes):
            relaxed = _relax(batch, space, at, prices[at])
            if relaxed == np.inf:
                bounds[at] = np.inf
                break
            _slopes(batch, space, at, prices[at])
            width = len(space.keys) if nurse["sums"] > 1 else 1
            cost, dropped = _beam(batch, space, at, prices[at], width, costs[at], rows[at])
            costs[at] = min(costs[at], cost)
            bounds[at] = max(bounds[at], relaxed, min(costs[at], dropped))
            # Polyak's step. With no legal row to aim at, aim a little above the estimate.
            gap = costs[at] - relaxed if costs[at] < np.inf else 1 + 0.05 * abs(relaxed)
            _step_multipliers(batch, space, at, gap)
            if bounds[at] > costs[at] - _CLOSE:
                break


@subroutine
def _relax(batch: Batch, space: Workspace, at: int, prices: Floats) -> float:
    """The backward pass. Returns the cost of the cheapest relaxed row."""
    nurse, to_go = batch.nurses[at], space.to_go
    multipliers, relaxed = batch.multipliers[at], nurse["constant"]
    for effect in range(nurse["effects"]):
        space.effect_prices[effect] = 0
        for s in range(1, nurse["sums"]):
            space.effect_prices[effect] += multipliers[s] * batch.gains[at, effect, s]
    for s in range(1, nurse["sums"]):
        rising = falling = np.inf
        size = np.int64(batch.sizes[at, s])
        for total in range(size):
            back = size - 1 - total
            rising = min(rising, batch.penalties[at, s, total] - multipliers[s] * total)
            falling = min(falling, batch.penalties[at, s, back] - multipliers[s] * back)
            space.up_to_here[s, total], space.from_here_up[s, back] = rising, falling
        relaxed += rising
    for cell in range(nurse["cells"]):
        to_go[cell] = np.inf
    root, end = batch.nodes[nurse["first_node"]], batch.nodes[nurse["last_node"]]
    for total in range(end["lowest"], end["highest"] + 1):
        to_go[end["cell"] + total] = batch.penalties[at, 0, total]
    for a in range(np.int64(nurse["stop_arc"]) - 1, np.int64(nurse["first_arc"]) - 1, -1):
        arc = batch.arcs[np.uint32(a)]
        cost = _arc_cost(space, arc, prices)
        if cost < np.inf:
            source, target = arc["source"], arc["target"]
            for k in range(arc["length"]):
                here, onward = to_go[source + k], to_go[target + k] + cost
                to_go[source + k] = onward if onward < here else here
    return float(relaxed + _finish(space, root, 0))


@inline
def _arc_cost(space: Workspace, arc: Any, prices: Floats) -> float:
    return float(
        arc["cost"] + prices[arc["day"], arc["value"]] + space.effect_prices[arc["effect"]]
    )


@inline
def _finish(space: Workspace, node: Any, total: int) -> float:
    is_viable = node["lowest"] <= total <= node["highest"]
    return float(space.to_go[np.uint32(node["cell"] + total)]) if is_viable else np.inf


@subroutine
def _slopes(batch: Batch, space: Workspace, at: int, prices: Floats) -> None:
    """For each relaxed sum, how far the cheapest relaxed row is from the total that it pays for."""
    nurse, totals = batch.nurses[at], space.totals[0, 0]
    nodes, arcs = batch.nodes[nurse["first_node"] :], batch.arcs[nurse["first_arc"] :]
    for s in range(nurse["sums"]):
        totals[s] = 0
    node = np.int64(0)
    for _ in range(nurse["days"] if nurse["sums"] > 1 else 0):
        least, chosen = np.inf, np.int64(0)
        for a in range(nodes[node]["first_arc"], nodes[node]["stop_arc"]):
            total = totals[0] + batch.gains[at, arcs[a]["effect"], 0]
            cost = _arc_cost(space, arcs[a], prices) + _finish(space, nodes[arcs[a]["to"]], total)
            if cost < least:
                least, chosen = cost, np.int64(a)
        node = np.int64(arcs[chosen]["to"])
        for s in range(nurse["sums"]):
            totals[s] += batch.gains[at, arcs[chosen]["effect"], s]
    for s in range(1, nurse["sums"]):
        paid_for, least = np.int64(totals[s]), space.from_here_up[s, 0] + _CLOSE
        while space.from_here_up[s, paid_for] > least:
            paid_for -= 1
        while space.up_to_here[s, paid_for] > least:
            paid_for += 1
        space.slopes[s] = totals[s] - paid_for


@inline
def _step_multipliers(batch: Batch, space: Workspace, at: int, gap: float) -> None:
    length = 0.0
    for s in range(1, batch.nurses[at]["sums"]):
        length += space.slopes[s] ** 2
    for s in range(1, batch.nurses[at]["sums"] if length else 0):
        before = batch.multipliers[at, s]
        after = before + gap * space.slopes[s] / length
        batch.multipliers[at, s] = 0.0 if before * after < 0 else after


@subroutine
def _beam(
    batch: Batch, space: Workspace, at: int, prices: Floats, width: int, to_beat: float, row: Bytes
) -> tuple[float, float]:
    """Write the best row found below `to_beat`. Returns its cost, and the least dropped."""
    nurse, dropped = batch.nurses[at], np.inf
    start = space.labels[0, 0]
    start["cost"], start["node"] = nurse["constant"], 0
    for s in range(nurse["sums"]):
        space.totals[0, 0, s] = 0
    labels = 1
    for day in range(nurse["days"]):
        options = _extend(batch, space, at, prices, day, labels, to_beat)
        labels, least_dropped = _select(batch, space, at, day, options, width)
        dropped = min(dropped, least_dropped)
    best, chosen = to_beat, np.int64(-1)
    for label in range(labels):
        cost, totals = (
            space.labels[nurse["days"], label]["cost"],
            space.totals[nurse["days"] & 1, label],
        )
        for s in range(nurse["sums"]):
            cost += batch.penalties[at, s, totals[s]] - batch.multipliers[at, s] * totals[s]
        if cost < best:
            best, chosen = cost, np.int64(label)
    for day in range(nurse["days"] if chosen >= 0 else 0, 0, -1):
        arc = batch.arcs[nurse["first_arc"] + space.labels[day, chosen]["arc"]]
        row[arc["day"]] = arc["value"]
        chosen = np.int64(space.labels[day, chosen]["parent"])
    return best, dropped


@inline
def _extend(
    batch: Batch, space: Workspace, at: int, prices: Floats, day: int, labels: int, to_beat: float
) -> int:
    """List each way on from each label, with an estimate of the whole row's cost."""
    nurse, options = batch.nurses[at], 0
    nodes, arcs = batch.nodes[nurse["first_node"] :], batch.arcs[nurse["first_arc"] :]
    for label in range(labels):
        here, totals = space.labels[day, label], space.totals[day & 1, label]
        for a in range(nodes[here["node"]]["first_arc"], nodes[here["node"]]["stop_arc"]):
            arc = arcs[a]
            gains, cost = (
                batch.gains[at, arc["effect"]],
                here["cost"] + _arc_cost(space, arc, prices),
            )
            estimate = cost + _finish(space, nodes[arc["to"]], totals[0] + gains[0])
            most_after = batch.most_after[nurse["first_node"] + arc["to"]]
            for s in range(1, nurse["sums"] if estimate < np.inf else 0):
                total = np.uint32(totals[s] + gains[s])
                highest = np.uint32(total + most_after[s])
                estimate += max(space.from_here_up[s, total], space.up_to_here[s, highest])
            if estimate < to_beat:
                option = space.options[options]
                option["estimate"], option["cost"] = estimate, cost
                option["label"], option["arc"] = label, a
                space.heap[options] = options
                options += 1
    return options


@inline
def _select(
    batch: Batch, space: Workspace, at: int, day: int, options: int, width: int
) -> tuple[int, float]:
    """Make labels of the best options that differ. Also returns the best estimate left over."""
    nurse, labels = batch.nurses[at], 0
    clear(space.table)
    for place in range(options // 2 - 1, -1, -1):
        _sift(space, place, options)
    while options and labels < width:
        option = space.options[space.heap[0]]
        options -= 1
        space.heap[0] = space.heap[options]
        _sift(space, 0, options)
        arc = batch.arcs[nurse["first_arc"] + option["arc"]]
        before, after = space.totals[day & 1, option["label"]], space.totals[~day & 1, labels]
        key = np.uint64(arc["to"])
        for s in range(nurse["sums"]):
            after[s] = before[s] + batch.gains[at, arc["effect"], s]
            key = key * np.uint64(0x9E3779B97F4A7C15) + np.uint64(after[s])
        space.keys[labels, 0] = key
        if intern(space.table, space.keys, labels) == labels:
            label = space.labels[day + 1, labels]
            label["cost"], label["node"] = option["cost"], arc["to"]
            label["parent"], label["arc"] = option["label"], option["arc"]
            labels += 1
    return labels, space.options[space.heap[0]]["estimate"] if options else np.inf


@inline
def _sift(space: Workspace, place: int, size: int) -> None:
    heap, options = space.heap, space.options
    while 2 * place + 1 < size:
        child = 2 * place + 1
        if child + 1 < size:
            child += options[heap[child + 1]]["estimate"] < options[heap[child]]["estimate"]
        if options[heap[place]]["estimate"] <= options[heap[child]]["estimate"]:
            break
        heap[place], heap[child] = heap[child], heap[place]
        place = child


@lean_kernel
def cost_rows(
    batch: Batch, space: Workspace, owners: Ints, rows: Bytes, prices: Floats, costs: Floats
) -> None:
    """Write what each row costs its owner at some prices: infinity, if it is no path of hers."""
    totals = space.totals[0, 0]
    for r in range(len(owners)):
        at = owners[r]
        nurse = batch.nurses[at]
        nodes, arcs = batch.nodes[nurse["first_node"] :], batch.arcs[nurse["first_arc"] :]
        for s in range(nurse["sums"]):
            totals[s] = 0
        node, cost = nodes[0], nurse["constant"]
        for _ in range(nurse["days"]):
            a = np.int64(node["first_arc"])
            while a < node["stop_arc"] and arcs[a]["value"] != rows[r, arcs[a]["day"]]:
                a += 1
            if a == node["stop_arc"]:
                cost = np.inf
                break
            node = nodes[arcs[a]["to"]]
            cost += arcs[a]["cost"] + prices[at, arcs[a]["day"], arcs[a]["value"]]
            for s in range(nurse["sums"]):
                totals[s] += batch.gains[at, arcs[a]["effect"], s]
        for s in range(nurse["sums"]):
            cost += batch.penalties[at, s, totals[s]]
        costs[r] = cost
