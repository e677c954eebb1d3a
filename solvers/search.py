"""What an engine is given: the problem, its limits, a seed, and an archive to fill."""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from threading import Event

from solvers.archive import Archive
from solvers.flatten import channel_names, flatten
from solvers.kernels.layout import Grid
from solvers.problem import Problem
from solvers.result import Candidate, Result, Stop
from solvers.rowgraph.optimiser import Graphs

_REPORT_SECONDS = 0.2


class Search:
    def __init__(
        self,
        problem: Problem,
        stop: Stop,
        seed: int,
        threads: int,
        initial: Sequence[Grid],
        progress: Callable[[Result], None] | None,
    ) -> None:
        self._began = time.monotonic()
        self.problem, self.stop, self.seed, self.threads = problem, stop, seed, threads
        self.initial = initial
        self.arrays = flatten(problem)
        self.channels = {name: at for at, name in enumerate(channel_names(problem))}
        self.graphs = Graphs(problem, self.arrays)
        self.archive = Archive(problem)
        self.bounds: dict[str, float] = {}
        self._progress = progress
        self._ended = Event()
        self._most_spent = 0.0
        self._candidates: dict[bytes, Candidate] = {}

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    def spent(self, iterations: float = 0) -> float:
        """The part of the limit that a thread has used. At 1 it must hand in what it has."""
        by_time = self.seconds / self.stop.seconds if self.stop.seconds else 0
        by_count = iterations / self.stop.iterations if self.stop.iterations else 0
        spent = 1.0 if self._ended.is_set() else min(max(by_time, by_count), 1.0)
        self._most_spent = max(self._most_spent, spent)
        return spent

    def end(self) -> None:
        """Tell every thread to stop, as when the best roster has been proved."""
        self._ended.set()

    def on_each_thread(self, work: Callable[[int], None]) -> None:
        """Run `work(thread)` on each thread, while this one reports and watches for a stop."""
        with ThreadPoolExecutor(self.threads, thread_name_prefix="search") as pool:
            running = {pool.submit(work, thread) for thread in range(self.threads)}
            try:
                while running:
                    done, running = wait(running, _REPORT_SECONDS, FIRST_EXCEPTION)
                    for future in done:
                        future.result()
                    if self.stop.cancelled and self.stop.cancelled():
                        self.end()
                    elif running and self._progress:
                        self._progress(self.result())
            except BaseException:
                self.end()
                raise

    def result(self) -> Result:
        """The archive as it stands. A roster that stays in it keeps its candidate and its score."""
        grids = {entry.grid.tobytes(): entry.grid for entry in self.archive.entries}
        self._candidates = {
            cells: self._candidates.get(cells) or Candidate(self.problem, grid)
            for cells, grid in grids.items()
        }
        spent = max(self.spent(), self._most_spent)
        return Result(tuple(self._candidates.values()), dict(self.bounds), self.seconds, spent)
