"""What is written in a cell, read in the request grid's notation or as the ward has explained."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache

import pydantic
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from solvers.document.requests import Request
from solvers.sheets.cells import Cell, Place, fold, quoted
from solvers.sheets.reading import SKIP, Reading, about
from wards.models import Ward
from wards.notation import Notation
from wards.request_cells import MOST_IN_A_CELL

Meaning = Sequence[Request]  # each with a stand-in for its nurse and day

_LONGEST = 2_000
_LONGEST_ANSWER = 200


class Codes:
    """`suits` says whether a meaning will do in this kind of sheet. One that will not is asked."""

    def __init__(
        self, ward: Ward, reading: Reading, suits: Callable[["Codes", Meaning], bool]
    ) -> None:
        self.shift_types = [row.to_part() for row in ward.shift_types.all()]
        self.names = {shift.id: shift.label for shift in self.shift_types}
        self.notation = Notation(self.shift_types)
        self.day_off = self.notation.spell("day_off")
        self.reading, self._suits = reading, suits
        self.read = cache(self._read)
        self._meant: dict[str, Meaning | None] = {}

    def is_code(self, text: str) -> bool:
        """Not so for a figure that only looks like hours, such as the 3-4 of a row of totals."""
        meaning = self.read(text) or self.read(self.reading.answers.get(about("code", text), ""))
        return bool(meaning) and (meaning[0].kind != "hours" or len(text) > len("3-4"))

    def meaning(self, cell: Cell) -> Meaning | None:
        """Empty if the ward ignores it, and None while it is a question."""
        if cell.text not in self._meant:
            found = self.read(cell.text)
            self._meant[cell.text] = found if self._will_do(found) else self._ask(cell)
        return self._meant[cell.text]

    def _will_do(self, meaning: Meaning) -> bool:
        return bool(meaning) and self._suits(self, meaning)

    def _read(self, text: str) -> Meaning:
        try:
            found = self.notation.read(text) if len(text) <= _LONGEST else []
            parts = [Request(nurse="-", weekday="mon", **fields) for fields in found]
        except (ValidationError, pydantic.ValidationError):
            return []
        return parts if len(parts) <= MOST_IN_A_CELL else []

    def _ask(self, cell: Cell) -> Meaning | None:
        if len(cell.text) > _LONGEST:
            self.reading.fault(cell.place, _("this is too long for one day"))
            return None
        id, question = about("code", cell.text), _("What does %s mean?") % quoted(cell.text)
        if not cell.text:
            id, question = "every_row", _("The list has no column of codes. What is each row for?")
        place = cell.place if cell.text else Place(cell.place.sheet)
        answer = self.reading.ask(id, question, place, self._choices(cell.text, id))
        return None if answer is None else [] if answer == SKIP else self.read(answer)

    def _choices(self, text: str, id: str) -> Mapping[str, str]:
        """The usual meanings. Any other in the notation is taken too, if it is given."""
        choices = {code: self.names[key] for key, code in self.notation.codes.items()}
        choices[self.day_off] = _("Day off")
        choices |= {name: name for name in (_("Annual leave"), _("Sick leave"))}
        choices["study day"] = _("Study day")
        if len(text) <= _LONGEST_ANSWER - len("leave ") and text[:1].isalpha():
            choices[f"leave {text}"] = _("Leave, called %s") % quoted(text)
        choices[self.notation.spell("day_on")] = _("Any shift")
        choices |= {f"-{c}": _("Not %s") % self.names[k] for k, c in self.notation.codes.items()}
        if len(given := self.reading.answers.get(id, "")) <= _LONGEST_ANSWER:
            choices.setdefault(given, given)
        suited = {
            value: label for value, label in choices.items() if self._will_do(self.read(value))
        }
        return suited | {SKIP: _("Nothing: ignore it")}


def is_dash(text: str) -> bool:
    return len(text) <= len("---") and set(fold(text)) == {"-"}
