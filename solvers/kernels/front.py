"""The non-dominated rosters that one kernel has met since it last reported to the archive."""

from typing import NamedTuple

import numpy as np

from solvers.jit import inline, lean_kernel, subroutine
from solvers.kernels.layout import HARD, REFUSED, Bools, Bytes, Floats, Grid, Ints

# A point is a rank, the penalty, and then the objectives. A lower rank beats anything.
RANK, PENALTY, OBJECTIVES = 0, 1, 2

# In a rank, one broken hard rule outweighs any number of requests below the ward's floor.
RANK_OF_HARD = 1_000_000

# Balance is a fraction, and a running sum of fractions drifts.
TOLERANCE = 1e-6


class Front(NamedTuple):
    projection: Floats  # [coordinate, channel]: from costs to a point
    most_refused: float
    reach: Floats  # one number: how far above the lowest penalty a roster is still of use
    points: Floats  # [slot, coordinate]; the last slot holds the point on offer
    grids: Bytes  # [slot, nurse, day]
    is_used: Bools  # [slot]
    is_new: Bools  # [slot]: false for the archive's own points, whose grids are not here
    rival: Ints  # one number: the slot that beat the last offer, and will likely beat the next


@subroutine
def offer(front: Front, costs: Floats, grid: Grid) -> bool:
    """Keep a roster if nothing here is as good, and drop those that it beats."""
    slots, point = len(front.is_used), front.points[-1]
    for coordinate in range(len(point)):
        point[coordinate] = 0
        for channel in range(len(costs)):
            point[coordinate] += front.projection[coordinate, channel] * costs[channel]
    point[RANK] = costs[HARD] * RANK_OF_HARD + max(costs[REFUSED] - front.most_refused, 0)
    reach = front.reach[0]
    if front.is_used[front.rival[0]] and _beats(front.points[front.rival[0]], point, reach):
        return False
    for slot in range(slots):
        if front.is_used[slot] and _beats(front.points[slot], point, reach):
            front.rival[0] = slot
            return False
    home, dearest = -1, 0
    for slot in range(slots):
        if not front.is_used[slot] or _beats(point, front.points[slot], reach):
            front.is_used[slot], home = False, slot
        elif front.points[slot, PENALTY] > front.points[dearest, PENALTY]:
            dearest = slot
    if home < 0 and point[PENALTY] >= front.points[dearest, PENALTY]:
        return False
    home = dearest if home < 0 else home
    front.is_used[home] = front.is_new[home] = True
    for coordinate in range(len(point)):
        front.points[home, coordinate] = point[coordinate]
    for nurse in range(grid.shape[0]):
        for day in range(grid.shape[1]):
            front.grids[home, nurse, day] = grid[nurse, day]
    return True


@lean_kernel
def offer_state(front: Front, costs: Floats, grid: Grid) -> bool:
    """`offer`, for Python to call."""
    return offer(front, costs, grid)


@inline
def _beats(point: Floats, other: Floats, reach: float) -> bool:
    """Whether `other` adds nothing to `point`. Equal objectives go to the lower penalty."""
    if point[RANK] != other[RANK]:
        return bool(point[RANK] < other[RANK])
    if point[PENALTY] + reach < other[PENALTY]:
        return True
    is_better = False
    for objective in range(OBJECTIVES, len(point)):
        if point[objective] > other[objective] + TOLERANCE:
            return False
        is_better |= point[objective] < other[objective] - TOLERANCE
    return is_better or bool(point[PENALTY] <= other[PENALTY] + TOLERANCE)


def new_front(projection: Floats, most_refused: float, slots: int, shape: tuple[int, ...]) -> Front:
    return Front(
        projection,
        most_refused,
        reach=np.array([np.inf]),
        points=np.zeros((slots + 1, len(projection))),
        grids=np.zeros((slots, *shape), np.uint8),
        is_used=np.zeros(slots, bool),
        is_new=np.zeros(slots, bool),
        rival=np.zeros(1, np.int64),
    )
