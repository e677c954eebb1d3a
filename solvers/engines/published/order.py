"""A random order, for kernels."""

from typing import Any

from solvers.jit import inline
from solvers.kernels.bits import below
from solvers.kernels.layout import Words


@inline
def shuffle(rng: Words, items: Any) -> None:
    for place in range(1, len(items)):
        other = below(rng, place + 1)
        items[place], items[other] = items[other], items[place]
