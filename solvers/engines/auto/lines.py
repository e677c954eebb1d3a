"""All that ties one nurse's row to another's, as lines that count heads and pay for them.

Cover is such a line already. So is one day of a pair: one nurse counts if she has the shift, the
other if she has what must not go with it, and the line costs the pair's weight at two heads.
"""

from typing import NamedTuple

import numpy as np

from solvers.jit import inline, lean_kernel
from solvers.kernels.layout import UNBOUNDED, Arrays, Bools, Bytes, Floats, Ints, Shorts
from solvers.kernels.state import State

# A hard pair has a price too, but not one that would drown the others in rounding.
_DEAREST_PAIR = 1e5


class Lines(NamedTuple):
    """What each line pays for one more of a part's nurses. That falls at each of three levels."""

    places: Ints  # [line]: its place among all the ward's lines, of which the covers come first
    day: Ints  # [line]
    levels: Floats  # [line, 3]: minimum, preferred and maximum, less the nurses held still
    rewards: Floats  # [line, 4]: below the first level, between the levels, above the last
    base: float  # what the lines cost with none of the part's nurses
    counted: Shorts  # [nurse, line]: the set of values with which she counts toward it
    sets: Bools  # [set, value]: set 0 is empty

    def widths(self) -> Floats:
        """[line, 4]: for how many nurses each reward holds."""
        most = np.count_nonzero(self.counted, axis=0)[:, None]
        return np.diff(np.clip(self.levels, 0, most), prepend=0, append=most)

    def first(self, count: int) -> "Lines":
        """For the whole ward only, where the pairs' lines add nothing to `base`."""
        return self._replace(
            places=self.places[:count],
            day=self.day[:count],
            levels=self.levels[:count],
            rewards=self.rewards[:count],
            counted=np.ascontiguousarray(self.counted[:, :count]),
        )

    def met_by(self, owners: Ints, rows: Bytes) -> Bools:
        """[row, line]: the lines that each row counts toward."""
        return np.asarray(self.sets[self.counted[owners], rows[:, self.day]])


class _Kind(NamedTuple):
    """The lines of one kind on some days, for the whole ward."""

    places: Ints
    day: Ints
    levels: Floats
    under: Floats  # [line, 3]: what each head below a level costs
    over: Floats
    counted: Shorts  # [line, nurse]


def count_lines(arrays: Arrays) -> int:
    return len(arrays.covers) + int(arrays.pair_days.sum())


def lines_of(arrays: Arrays, state: State, nurses: Ints, days: Ints) -> Lines:
    """The lines on some days, with all but some nurses held still."""
    kinds = _covers(arrays, state.weights, days), _pairs(arrays, state.weights, days, nurses)
    places, day, levels, under, over, counted = _joined(*kinds)
    member = arrays.member[: arrays.allowed.shape[2]].T != 0
    sets = np.ascontiguousarray(np.vstack([np.zeros((1, member.shape[1]), bool), member, ~member]))
    heads = sets[counted.T, state.grid[:, day]]
    levels = levels - (heads.sum(axis=0) - heads[nurses].sum(axis=0))[:, None]
    passed = np.pad(np.cumsum(under + over, axis=1), ((0, 0), (1, 0)))
    return Lines(
        places,
        day,
        levels,
        rewards=under.sum(axis=1, keepdims=True) - passed,
        base=float((under * levels.clip(min=0) - over * levels.clip(max=0)).sum()),
        counted=np.ascontiguousarray(counted.T[nurses], np.int32),
        sets=sets,
    )


def _joined(one: _Kind, other: _Kind) -> _Kind:
    return _Kind(*(np.r_[first, second] for first, second in zip(one, other, strict=True)))


def _covers(arrays: Arrays, weights: Floats, days: Ints) -> _Kind:
    places = np.flatnonzero(np.isin(arrays.covers["day"], days))
    covers, nothing = arrays.covers[places], np.zeros(len(places))
    levels = np.stack([covers[level] for level in ("minimum", "preferred", "maximum")], 1)
    under = np.stack([covers["below_minimum"], covers["below_preferred"], nothing], 1)
    over = np.stack([nothing, covers["above_preferred"], covers["above_maximum"]], 1)
    weight = weights[covers["channel"], None]
    counted = arrays.qualified.T[covers["group"]] * (1 + covers["set"][:, None])
    day = covers["day"].astype(np.int64)
    return _Kind(places, day, levels.astype(float), under * weight, over * weight, counted)


def _pairs(arrays: Arrays, weights: Floats, days: Ints, nurses: Ints) -> _Kind:
    """Only those that one of `nurses` is in."""
    pair, day = np.nonzero(arrays.pair_days)
    is_theirs = np.isin(arrays.pairs["nurse"], nurses) | np.isin(arrays.pairs["other"], nurses)
    chosen = np.flatnonzero(is_theirs[pair] & np.isin(day, days))
    pairs, lines = arrays.pairs[pair[chosen]], np.arange(len(chosen))
    counted = np.zeros((len(chosen), len(arrays.qualified)), np.int32)
    counted[lines, pairs["nurse"]] = 1 + pairs["set"]
    to_complement = pairs["together"] * arrays.member.shape[1]
    counted[lines, pairs["other"]] = 1 + pairs["others_set"] + to_complement
    weight = np.minimum(pairs["weight"] * weights[pairs["channel"]], _DEAREST_PAIR)
    levels, over = np.tile([0.0, 1, UNBOUNDED], (len(chosen), 1)), np.outer(weight, [0, 1, 0])
    return _Kind(len(arrays.covers) + chosen, day[chosen], levels, 0 * over, over, counted)


@inline
def pay_nurse(lines: Lines, nurse: int, line: int, pay: float, prices: Floats) -> None:
    """Take what a line pays off her prices for the cells that count toward it."""
    for value in range(prices.shape[1]):
        prices[lines.day[line], value] -= pay * lines.sets[lines.counted[nurse, line], value]


@lean_kernel
def pay_lines(lines: Lines, pay: Floats, prices: Floats) -> None:
    for nurse in range(len(prices)):
        for line in range(len(pay)):
            if lines.counted[nurse, line]:
                pay_nurse(lines, nurse, line, pay[line], prices[nurse])
