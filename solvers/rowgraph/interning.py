"""Gives equal keys the same number: a hash table for rows of words."""

import numpy as np

from solvers.jit import inline, subroutine
from solvers.kernels.layout import Shorts, Words

EMPTY = -1


@inline
def table_size(entries: int) -> int:
    """A power of two that leaves a table at least half empty."""
    size = 16
    while size < 2 * entries:
        size *= 2
    return size


@subroutine
def intern(table: Shorts, keys: Words, count: int) -> int:
    """The number of the key in row `count`: that of an equal key before it, or else `count`."""
    mixed = np.uint64(0)
    for word in range(keys.shape[1]):
        mixed = (mixed ^ keys[count, word]) * np.uint64(0x9E3779B97F4A7C15)
        mixed ^= mixed >> np.uint64(32)
    slot = np.int64(mixed >> np.uint64(8)) & (len(table) - 1)
    while table[slot] != EMPTY:
        word = 0
        while word < keys.shape[1] and keys[table[slot], word] == keys[count, word]:
            word += 1
        if word == keys.shape[1]:
            return int(table[slot])
        slot = (slot + 1) & (len(table) - 1)
    table[slot] = count
    return count


@inline
def clear(table: Shorts) -> None:
    for slot in range(len(table)):
        table[slot] = EMPTY
