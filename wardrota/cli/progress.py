"""Shows on a terminal how a search is going. Anywhere else it says nothing."""

import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

from solvers import Result, words


def preparing() -> AbstractContextManager[object]:
    message = "Preparing the engine. The first time it is compiled, which is not search time."
    return Console(stderr=True).status(message) if sys.stderr.isatty() else nullcontext()


@contextmanager
def searching() -> Iterator[Callable[[Result], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    columns = "Searching", BarColumn(20), TimeElapsedColumn(), TextColumn("{task.description}")
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Ctrl-C stops", total=1)

        def show(result: Result) -> None:
            bar.update(task, completed=result.spent, description=_standing(result))

        yield show


def _standing(result: Result) -> str:
    if not result.candidates:
        return "Ctrl-C stops"
    best = words.number(result.candidates[0].score.penalty)
    return f"{len(result.candidates)} found, best {best}; Ctrl-C keeps them"
