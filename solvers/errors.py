"""The one error that bad input raises."""

from collections.abc import Iterable
from typing import NamedTuple


class Fault(NamedTuple):
    """What is wrong, and where: a line of a file, or a path such as `nurses[3].contract`."""

    place: str
    cause: str

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause


class InputError(Exception):
    """Input that cannot be used. `faults` lists all that was found; the message is one line."""

    def __init__(self, place: str, cause: str, more: Iterable[Fault] = ()) -> None:
        self.faults = (Fault(place, cause), *more)
        others = len(self.faults) - 1
        super().__init__(f"{self.faults[0]}" + (f" (and {others} more)" if others else ""))

    @classmethod
    def of(cls, faults: Iterable[Fault]) -> "InputError":
        first, *more = faults
        return cls(*first, more)
