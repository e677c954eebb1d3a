"""Bit counting and random numbers. The generator's state is an argument, so runs repeat."""

from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from solvers.jit import inline
from solvers.kernels.layout import Words

ONE = np.uint64(1)
ZERO = np.uint64(0)


@intrinsic
def _popcount(_context: Any, _word: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return types.int64(types.uint64), generate


popcount: Any = _popcount


def generator(*seeds: int) -> Words:
    """A random state. Give the run's seed, and whatever tells this stream from the others."""
    sequence = np.random.SeedSequence([seed % 2**64 for seed in seeds])
    return sequence.generate_state(1, np.uint64).astype(np.uint64)


@inline
def random_word(rng: Words) -> np.uint64:
    """SplitMix64."""
    rng[0] += np.uint64(0x9E3779B97F4A7C15)
    word = rng[0]
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.uint64(word ^ (word >> np.uint64(31)))


@inline
def below(rng: Words, stop: int) -> int:
    """A whole number from 0 up to, and not including, `stop`."""
    high = random_word(rng) >> np.uint64(32)
    return int(np.int64((high * np.uint64(stop)) >> np.uint64(32)))


@inline
def uniform(rng: Words) -> float:
    """A number above 0, and at most 1."""
    return float((np.int64(random_word(rng) >> np.uint64(11)) + 1) * 2.0**-53)
