"""The primitives as flat arrays. Every ward has the same types, so one compilation serves all.

A nurse's row is a bit mask for each set of values that a pattern mentions. A row of more than 64
days is cut into tiles that overlap by the longest pattern, so that each match lies in one word.
History is folded into the patterns beforehand: the arrays begin at day 0.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Bools = NDArray[np.bool_]
Bytes = NDArray[np.uint8]
Indices = NDArray[np.uint32]  # unsigned, which spares Numba a test for counting from the end
Shorts = NDArray[np.int32]
Ints = NDArray[np.int64]
Words = NDArray[np.uint64]
Floats = NDArray[np.float64]
Records = NDArray[np.void]
Grid = Bytes  # [nurse, day]: 0 for off, or a shift type's number

WORD = 64
UNBOUNDED = 2**30

# Costs are summed by channel: these two, and then one for each part of the score.
HARD = 0
REFUSED = 1  # the number of refused requests

CELL = np.dtype([("set", "u4"), ("channel", "u4"), ("weight", "f8")])
COUNT = np.dtype(
    [
        ("credit", "i4"),
        ("minimum", "i4"),
        ("maximum", "i4"),
        ("unit", "i4"),
        ("squared", "u2"),
        ("channel", "u2"),
        ("nurse", "u4"),
        ("weight", "f8"),
    ]
)
# The terms of one count that start in one tile. `days` and `sets` say which changes concern it.
PIECE = np.dtype(
    [
        ("days", "u8"),
        ("sets", "u8"),
        ("count", "u4"),
        ("first", "u4"),
        ("stop", "u4"),
        ("tile", "u4"),
    ]
)
TERM = np.dtype([("starts", "u8"), ("weight", "i8"), ("first", "u4"), ("stop", "u4")])
STEP = np.dtype([("set", "u4"), ("offset", "u4")])
COVER = np.dtype(
    [
        ("day", "i4"),
        ("set", "u4"),
        ("group", "u4"),
        ("channel", "u4"),
        ("minimum", "i4"),
        ("preferred", "i4"),
        ("maximum", "i4"),
        ("wanted", "i4"),
        ("below_minimum", "i4"),
        ("below_preferred", "i4"),
        ("above_preferred", "i4"),
        ("above_maximum", "i4"),
        ("balanced", "i4"),
    ]
)
PAIR = np.dtype(
    [
        ("nurse", "u4"),
        ("other", "u4"),
        ("set", "u4"),
        ("others_set", "u4"),
        ("together", "u4"),
        ("channel", "u4"),
        ("weight", "f8"),
    ]
)


class Arrays(NamedTuple):
    """Each `*_from` array says where an owner's entries begin, and so where the last one's end."""

    allowed: Bools  # [nurse, day, value]: no hard rule bans it by itself
    rest: Bytes  # [nurse, day]: the row of `member` that patterns see where she has no shift
    member: Words  # [value, set]: all ones if the set has the value; leave and duty come last
    member_bits: Words  # [value]: a bit for each of the first 63 sets; the rest share the last bit
    cells: Records
    cells_from: Indices  # [nurse * days + day]
    counts: Records
    counts_from: Indices  # [nurse]
    pieces: Records
    pieces_from: Indices  # [nurse * tiles + tile]
    terms: Records
    steps: Records
    covers: Records
    lines: Indices  # the covers that a shift counts toward
    lines_from: Indices  # [day * values + value]
    qualified: Bools  # [nurse, group]
    team: Indices  # [nurse]: nurses of a team count toward the same covers
    pairs: Records
    pair_days: Bools  # [pair, day]
    ties: Indices  # the pairs that a nurse is in, on either side
    ties_from: Indices  # [nurse]
    tiles: int
    stride: int  # days from the start of one tile to the start of the next
    channels: int
    balance_channel: int
    balance_weight: float  # 0 where balance is not measured
    balanced_lines: int
