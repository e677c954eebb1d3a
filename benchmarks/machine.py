"""What the machine was like during a measurement. A virtual one changes speed by the minute."""

import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from statistics import mean
from threading import Event

_SECONDS_BETWEEN_SUMS = 0.5


@contextmanager
def reporting_speed(spell: str) -> Iterator[None]:
    """Prints the processor time of a fixed sum, and the share that the host gave to others."""
    ended, before = Event(), _ticks()
    with ThreadPoolExecutor(1) as thread:
        sums = thread.submit(_time_sums, ended)
        try:
            yield
        finally:
            ended.set()
    ticks = [now - then for now, then in zip(_ticks(), before, strict=True)]
    print(
        f"{spell}: a fixed sum took {1000 * mean(sums.result()):.2f} ms,",
        f"and the host took {ticks[-1] / sum(ticks):.0%} of the time\n",
    )


def _time_sums(ended: Event) -> list[float]:
    seconds: list[float] = []
    while not (seconds and ended.wait(_SECONDS_BETWEEN_SUMS)):
        began = time.thread_time()
        sum(number * number for number in range(50_000))
        seconds.append(time.thread_time() - began)
    return seconds


def _ticks() -> list[int]:
    """Linux's count of processor time by its use. The last is what the host has taken."""
    return [int(ticks) for ticks in Path("/proc/stat").read_text().split()[1:9]]
