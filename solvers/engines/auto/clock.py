"""One thread's sense of time."""

from solvers.search import Search

# An iteration is the work of trying one annealing move, which takes about this long.
SECONDS_AN_ITERATION = 1e-7


class Clock:
    """Under a limit of iterations it counts work in place of time, so that the search repeats."""

    def __init__(self, search: Search) -> None:
        self._search, self._iterations = search, 0.0
        self.limit = search.stop.seconds or (search.stop.iterations or 0) * SECONDS_AN_ITERATION

    def tick(self, iterations: float) -> None:
        self._iterations += iterations

    @property
    def now(self) -> float:
        return self._search.spent(self._iterations) * self.limit

    @property
    def left(self) -> float:
        return self.limit - self.now

    def after(self, seconds: float) -> float:
        return min(self.now + seconds, self.limit)
