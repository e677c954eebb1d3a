"""One type of integer for kernels. Numba compiles a function again for each type that it meets."""

from collections.abc import Callable
from typing import Any

import numpy as np

whole: Callable[[Any], int] = np.int64  # type: ignore[assignment]
