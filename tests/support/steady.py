"""The `wardrota` command, with searches that are timed by the processor and not by the wall.

A busy machine can hold a process up for all of a short search, which then has only its first
roster to show. Timed so, a search does as much work on a busy machine as on a quiet one.
"""

import sys
import time
from types import SimpleNamespace

from wardrota.cli import main

PROCESSOR_CLOCK = SimpleNamespace(monotonic=time.process_time)
STEADY_WARDROTA = [sys.executable, "-m", "tests.support.steady"]

if __name__ == "__main__":
    from solvers import search

    search.time = PROCESSOR_CLOCK
    sys.exit(main())
