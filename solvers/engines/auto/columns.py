"""Column generation: the master asks, the optimiser answers, and a dive makes the blend whole."""

import numpy as np

from solvers.engines.auto.lines import pay_lines
from solvers.engines.auto.master import Master
from solvers.engines.auto.part import Part
from solvers.kernels.layout import Bools, Bytes, Floats, Ints

# The master's prices jump about, so nurses are shown a blend of them and the best prices so far.
# If that finds no new row, the blend moves to the master's own.
_SMOOTHING = (0.8, 0.4, 0.0)

_WHOLE = 1 - 1e-6
_USEFUL = 1e-4  # the least by which a row must undercut the master's price for its nurse

_ROUNDS_A_FIXING = 8
_PART_FIXED = 0.12  # of the undecided cells, at each step of a dive
_JITTER = 0.1  # on their order, so that no two dives are alike


class Generator:
    def __init__(self, part: Part, centre: Floats, owners: Ints, rows: Bytes) -> None:
        """Starts from the part's own rows, some others, and a guess at the lines' prices."""
        self.part, self.master = part, Master(part)
        self.centre, self.bound = centre, -np.inf
        self._open = part.prices.copy()  # infinite where a dive has fixed another value
        own = part.grid[part.nurses]
        self.own_value = self._value_of(own)
        self._add(np.concatenate([part.everyone, owners]), np.vstack([own, rows]))

    def generate(self, until: float, enough: float, rounds: int = 10_000, passes: int = 1) -> bool:
        """Add rows until the master is within `enough` of its bound. False if it was cut short."""
        master, part = self.master, self.part
        self.bound = -np.inf
        self._add_useful(self.centre, passes)
        for _ in range(rounds):
            if not master.solve(until):
                return False
            if master.value - self.bound < enough:
                return True
            for weight in _SMOOTHING:
                prices = weight * self.centre + (1 - weight) * master.line_prices
                if self._add_useful(prices, passes) or part.clock.now >= until:
                    break
            else:
                return True
        return master.solve(until)

    def dive(self, until: float, enough: float, draws: np.random.Generator) -> Bytes | None:
        """Fix the most nearly whole cells, and generate again, until each nurse has one row."""
        while self.bound <= self.own_value + _USEFUL:
            blends = self._blends()
            if blends.max(axis=2).min() > _WHOLE:
                return blends.argmax(axis=2).astype(np.uint8)
            lost = self._fix_some(blends, draws)
            if not self.master.forbid(lost, until):
                break
            if not self.generate(until, enough, _ROUNDS_A_FIXING):
                break
        return None

    def _value_of(self, rows: Bytes) -> float:
        lines, everyone = self.part.lines, self.part.everyone
        heads, widths = lines.met_by(everyone, rows).sum(axis=0), lines.widths()
        filled = np.clip(heads[:, None] - (widths.cumsum(axis=1) - widths), 0, widths)
        cost = self.part.optimiser.cost(everyone, rows, self.part.prices).sum()
        return float(lines.base - (filled * lines.rewards).sum() + cost)

    def _add_useful(self, line_prices: Floats, passes: int) -> bool:
        part, lines, optimiser = self.part, self.part.lines, self.part.optimiser
        offers = self._open.copy()
        pay_lines(lines, line_prices, offers)
        for nurses in part.slices(part.everyone):
            if not part.clock.left:
                return False
            optimiser.price(nurses, offers, passes)
        part.clock.tick(part.effort)
        # The Lagrangian bound holds at any prices, however far the master is from its optimum.
        unfilled = (lines.widths() * np.minimum(line_prices[:, None] - lines.rewards, 0)).sum()
        if (bound := lines.base + unfilled + optimiser.bounds.sum()) > self.bound:
            self.bound, self.centre = bound, line_prices
        useful = optimiser.costs < np.inf
        if len(self.master.nurse_prices):
            shift = lines.met_by(part.everyone, optimiser.rows) @ (
                line_prices - self.master.line_prices
            )
            useful &= optimiser.costs + shift < self.master.nurse_prices - _USEFUL
        self._add(part.everyone[useful], optimiser.rows[useful])
        return bool(useful.any())

    def _add(self, owners: Ints, rows: Bytes) -> None:
        costs = self.part.optimiser.cost(owners, rows, self.part.prices)
        if (legal := costs < np.inf).any():
            self.master.add(owners[legal], rows[legal], costs[legal])

    def _blends(self) -> Floats:
        master, blends = self.master, np.zeros(self._open.shape)
        used = master.shares > 1 - _WHOLE
        cells = master.owners[used, None], np.arange(blends.shape[1]), master.rows[used]
        np.add.at(blends, cells, master.shares[used, None])
        return blends / blends.sum(axis=2, keepdims=True)

    def _fix_some(self, blends: Floats, draws: np.random.Generator) -> Bools:
        """Returns the master's rows that the fixed cells rule out."""
        master, most = self.master, blends.max(axis=2)
        nurses, days = np.nonzero(most <= _WHOLE)
        order = np.argsort(-most[nurses, days] + _JITTER * draws.random(len(days)))
        kept = np.ones(len(master.owners), bool)
        for at in order[: max(int(_PART_FIXED * len(order)), 1)]:
            nurse, day = nurses[at], days[at]
            value, hers = blends[nurse, day].argmax(), master.owners == nurse
            after = kept & (~hers | (master.rows[:, day] == value))
            if kept.all() or master.shares[after & hers].sum() > 0.5:  # most of her blend survives
                kept = after
                self._open[nurse, day, np.arange(blends.shape[2]) != value] = np.inf
        return ~kept
