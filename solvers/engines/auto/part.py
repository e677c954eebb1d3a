"""A part of the roster to solve afresh: some nurses over some days, with the rest held still."""

from typing import NamedTuple

import numpy as np

from solvers.engines.auto.clock import Clock
from solvers.jit import lean_kernel
from solvers.kernels.layout import UNBOUNDED, Arrays, Bools, Bytes, Floats, Grid, Ints
from solvers.kernels.state import State
from solvers.rowgraph.batch import Packed
from solvers.rowgraph.optimiser import Optimiser

# The most work for one call of a kernel, so that a stop is seen soon.
_ITERATIONS_A_CALL = 500_000

# A hard pair has a price too, but not one that would drown the others in rounding.
_DEAREST_TIE = 1e5


class Lines(NamedTuple):
    """Lines of cover, as what they pay for one more nurse. That falls at each of three levels."""

    levels: Floats  # [line, 3]: minimum, preferred and maximum, less the nurses held still
    rewards: Floats  # [line, 4]: below the first level, between the levels, above the last
    most: Floats  # [line]: how many of the part's nurses could count
    base: float  # what the lines cost with none of them
    day: Ints  # [line]
    counts: Bools  # [line, value]
    qualified: Bools  # [nurse, line]

    def widths(self) -> Floats:
        """[line, 4]: for how many nurses each reward holds."""
        edges = np.clip(self.levels, 0, self.most[:, None])
        return np.diff(edges, prepend=0, append=self.most[:, None])

    def met_by(self, owners: Ints, rows: Bytes) -> Bools:
        """[row, line]: the lines that each row counts toward."""
        return np.asarray(
            self.counts[np.arange(len(self.day)), rows[:, self.day]] & self.qualified[owners]
        )


def lines_of(arrays: Arrays, state: State, nurses: Ints, chosen: Ints) -> Lines:
    covers, values = arrays.covers[chosen], arrays.allowed.shape[2]
    under = np.stack([covers["below_minimum"], covers["below_preferred"], 0 * covers["day"]], 1)
    over = np.stack([0 * covers["day"], covers["above_preferred"], covers["above_maximum"]], 1)
    under, over = (table * state.weights[covers["channel"], None] for table in (under, over))
    qualified = arrays.qualified[nurses][:, covers["group"]]
    counts = np.ascontiguousarray((arrays.member[:values, covers["set"]] != 0).T)
    blank = np.zeros(0)
    lines = Lines(blank, blank, blank, 0, covers["day"].astype(np.int64), counts, qualified)
    held = state.heads[chosen] - lines.met_by(np.arange(len(nurses)), state.grid[nurses]).sum(0)
    levels = np.stack([covers[level] for level in ("minimum", "preferred", "maximum")], 1)
    levels = np.minimum(levels, UNBOUNDED) - held[:, None].astype(float)
    passed = np.cumsum(under + over, axis=1)
    return lines._replace(
        levels=levels,
        rewards=under.sum(axis=1, keepdims=True) - np.pad(passed, ((0, 0), (1, 0))),
        most=qualified.sum(axis=0).astype(float),
        base=float((under * levels.clip(min=0) - over * levels.clip(max=0)).sum()),
        qualified=np.ascontiguousarray(qualified),
    )


class Part:
    """Its nurses go by their places in `nurses`, and its lines by theirs in `chosen`."""

    def __init__(
        self, arrays: Arrays, state: State, graphs: dict[int, Packed], days: range, clock: Clock
    ) -> None:
        self.nurses, self.days, self.clock = np.array(list(graphs)), days, clock
        self.everyone = np.arange(len(graphs))
        self.grid = state.grid.copy()
        self.optimiser = Optimiser(list(graphs.values()), self.grid[self.nurses])
        self.prices = np.zeros((len(graphs), *arrays.allowed.shape[1:]))
        inside = slice(days.start, days.stop)
        self.prices[:, inside] = state.cell_prices[self.nurses, inside]
        on_days = arrays.covers["day"]
        self.chosen = np.flatnonzero((on_days >= days.start) & (on_days < days.stop))
        self.lines = lines_of(arrays, state, self.nurses, self.chosen)
        batch = self.optimiser.batch
        arcs, cells = len(batch.arcs), batch.arcs["length"].sum()
        beams = batch.nurses["days"] @ np.where(batch.nurses["sums"] > 1, batch.nurses["sums"], 0)
        # The iterations that it takes to price everyone, as fitted to timings.
        self.effort = float(arcs / 30 + cells / 300 + 4 * beams + 1000)

    def price_ties(self, arrays: Arrays, state: State) -> None:
        """Charge for pairs as if each partner kept her row. Prices are then no longer a bound."""
        places = {nurse: at for at, nurse in enumerate(self.nurses.tolist())}
        member = arrays.member[: arrays.allowed.shape[2]] != 0
        for pair, days in zip(arrays.pairs, arrays.pair_days, strict=True):
            is_with = member[:, pair["others_set"]] != bool(pair["together"])
            weight = min(pair["weight"] * state.weights[pair["channel"]], _DEAREST_TIE)
            cost = weight * np.outer(member[:, pair["set"]], is_with)  # [her value, the other's]
            for one, other, table in (("nurse", "other", cost.T), ("other", "nurse", cost)):
                if pair[one] in places:
                    self.prices[places[pair[one]], days] += table[self.grid[pair[other], days]]

    def slices(self, nurses: Ints) -> list[Ints]:
        """Some of the nurses, in groups small enough for one call."""
        return np.array_split(nurses, min(int(self.effort // _ITERATIONS_A_CALL) + 1, len(nurses)))

    def with_rows(self, rows: Bytes) -> Grid:
        grid = self.grid.copy()
        grid[self.nurses] = rows
        return grid


@lean_kernel
def pay_lines(lines: Lines, pay: Floats, prices: Floats) -> None:
    """Take what each line pays off the prices of the cells that count toward it."""
    for nurse in range(len(prices)):
        for line in range(len(pay)):
            if lines.qualified[nurse, line]:
                for value in range(prices.shape[2]):
                    prices[nurse, lines.day[line], value] -= pay[line] * lines.counts[line, value]
