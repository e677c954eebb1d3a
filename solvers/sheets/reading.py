"""What is wrong, doubtful or worth a word in one reading of a file."""

import datetime as dt
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from solvers.errors import InputError
from solvers.sheets.cells import Cell, Place, fold, is_error

SKIP = "(skip)"
NEW = "(new)"

MOST_FAULTS = 1_000
MOST_QUESTIONS = 100  # open at a time; the rest come when these are answered
_LONGEST_SUBJECT = 200

# A value, and its label.
Choices = Mapping[str, str]


class CellFault(NamedTuple):
    place: Place
    cause: str

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if str(self.place) else self.cause


class Question(NamedTuple):
    """An id with a colon, such as `code:ld`, is about a word, and its answer is worth keeping."""

    id: str
    text: str
    place: Place
    choices: Choices
    answer: str | None = None


class Span(NamedTuple):
    first: dt.date
    last: dt.date

    def holds(self, date: dt.date) -> bool:
        return self.first <= date <= self.last


class Unanswered(Exception):
    """Nothing more can be read until a question is answered, or a fault is mended."""


class Unreadable(InputError):
    """A file that cannot be read on, at a place that is known."""

    def __init__(self, place: Place, cause: str) -> None:
        super().__init__(str(place), cause)
        self.place = place


@dataclass
class Reading:
    today: dt.date
    period: Span | None = None  # settles dates that would otherwise be asked about
    answers: Mapping[str, str] = field(default_factory=dict)
    faults: list[CellFault] = field(default_factory=list)
    unlisted_faults: int = 0
    questions: dict[str, Question] = field(default_factory=dict)
    answered: dict[str, Question] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    passed_over: list[Place] = field(default_factory=list)  # rows and columns that hold something

    @property
    def is_clear(self) -> bool:
        return not (self.faults or self.questions)

    @property
    def faults_in_order(self) -> list[CellFault]:
        """As they stand in the sheet, and each once, though a cell may stand for many days."""
        return sorted(
            dict.fromkeys(self.faults),
            key=lambda f: (f.place.sheet, f.place.row or 0, f.place.column or 0),
        )

    @contextmanager
    def until_stuck(self) -> Iterator[None]:
        """What ends a reading early is kept here, beside all that was found before it."""
        try:
            yield
        except Unreadable as error:
            self.faults.append(CellFault(error.place, error.faults[0].cause))
        except InputError as error:
            self.faults.append(CellFault(Place(), str(error)))
        except Unanswered:
            pass

    def fault(self, place: Place, cause: str) -> None:
        if len(self.faults) < MOST_FAULTS:
            self.faults.append(CellFault(place, cause))
        else:
            self.unlisted_faults += 1

    def are_sound(self, cells: Iterable[Cell]) -> bool:
        """Whether none holds an error. Each that does is a fault: nobody knows what it meant."""
        failed = [cell for cell in cells if is_error(cell.text)]
        for text, place in failed:
            self.fault(place, f"a formula has failed here, with {text}; mend it or clear the cell")
        return not failed

    def note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def ask(self, id: str, text: str, place: Place, choices: Choices) -> str | None:
        """The answer, if one of the choices has been given. Otherwise the question stays open."""
        if (answer := self.answers.get(id)) in choices:
            self.answered.setdefault(id, Question(id, text, place, choices, answer))
            return answer
        if len(self.questions) < MOST_QUESTIONS:
            self.questions.setdefault(id, Question(id, text, place, choices))
        return None


def about(sort: str, word: str) -> str:
    """The id of the question of what a word means."""
    return f"{sort}:{fold(word)[:_LONGEST_SUBJECT]}"
