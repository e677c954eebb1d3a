"""One nurse's counts as tables for the shift-and method: a bit for each step of each pattern."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable

import numpy as np

from solvers.kernels.layout import WORD, Bools, Floats, Ints, Words
from solvers.primitives import DUTY, LEAVE, Count, Pattern, Source
from solvers.problem import Row

# The weight that a search gives to a source's costs.
Emphasis = Callable[[Source], float]


class Patterns:
    """A *sum* gathers the counts that have the same patterns, such as least and most hours.

    Counts that only forbid need no sum: each of their matches has a price of its own.
    """

    def __init__(self, row: Row, days: int, values: int) -> None:
        alike: dict[tuple[Pattern, ...], list[Count]] = defaultdict(list)
        for count in row.counts_ahead:
            if not count.forbids:
                alike[count.patterns].append(count)
        self.sums = list(alike.values())
        self.units = [math.gcd(*(p.weight for p in patterns)) or 1 for patterns in alike]
        summed = [(at, pattern) for at, patterns in enumerate(alike) for pattern in patterns]
        self._forbidden = [(c.source, p) for c in row.counts_ahead if c.forbids for p in c.patterns]
        patterns = [pattern for _owner, pattern in (*summed, *self._forbidden)]

        lengths = np.array([len(pattern.steps) for pattern in patterns], np.int64)
        self.longest = int(lengths.max(initial=1))
        self._last_bits = lengths.cumsum() - 1
        self.bits = WORD * (int(lengths.sum()) // WORD + 1)
        steps = [step for pattern in patterns for step in pattern.steps]
        seen = (*range(values), LEAVE, DUTY)
        self.member = self._pack(np.array([[v in step for step in steps] for v in seen], bool))
        starts = np.zeros((days, self.bits), bool)
        for pattern, bit in zip(patterns, self._last_bits - lengths + 1, strict=True):
            starts[list(pattern.starts), bit] = True
        self.starts = self._pack(starts)  # [day, word]
        self.ends = self._mask(self._last_bits)
        self.summed_ends = self._mask(self._last_bits[: len(summed)])
        self.gains = np.zeros((self.bits, len(self.sums)), np.int64)  # [last bit, sum], in units
        for (at, pattern), bit in zip(summed, self._last_bits, strict=False):
            self.gains[bit, at] = pattern.weight // self.units[at]

    def prices(self, emphasis: Emphasis, ceiling: float) -> Floats:
        """By last bit, what a forbidden match costs. At `ceiling` or more, it is ruled out."""
        prices = np.zeros(self.bits)
        last_bits = self._last_bits[len(self._last_bits) - len(self._forbidden) :]
        for (source, pattern), bit in zip(self._forbidden, last_bits, strict=True):
            cost = math.inf if source.weight is None else source.weight * pattern.weight
            prices[bit] = cost * emphasis(source) if cost < ceiling else math.inf
        return prices

    def penalties(self, at: int, totals: Ints, emphasis: Emphasis, ceiling: float) -> Floats:
        """What a sum costs at each of some totals, which are in its units."""
        penalties = np.zeros(len(totals))
        for count in self.sums[at]:
            total = count.credit + totals * self.units[at]
            above = 0 if count.maximum is None else total - count.maximum
            excess = -(-np.maximum(np.maximum(count.minimum - total, above), 0) // count.unit)
            if count.source.weight is None:
                penalties[excess > 0] = np.inf
            else:
                cost = count.source.weight * excess.astype(float) ** (1 + count.squared)
                penalties += np.where(cost < ceiling, cost * emphasis(count.source), np.inf)
        return penalties

    def gains_of(self, ended: Words) -> Ints:
        """For each row of last bits, what it adds to each sum."""
        bits = np.unpackbits(ended.view(np.uint8), axis=1, bitorder="little")
        used = np.flatnonzero(bits.any(axis=0))
        return np.asarray(bits[:, used] @ self.gains[used])

    def _mask(self, bits: Iterable[int]) -> Words:
        return np.asarray(self._pack(np.isin(np.arange(self.bits), list(bits))[None])[0])

    def _pack(self, flags: Bools) -> Words:
        padded = np.zeros((len(flags), self.bits), bool)
        padded[:, : flags.shape[1]] = flags
        return np.packbits(padded, axis=1, bitorder="little").view(np.uint64)
