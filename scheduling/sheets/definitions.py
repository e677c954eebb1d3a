"""The grades, skills and contracts that a sheet names, and those that it would add."""

from typing import Generic, TypeVar

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from scheduling.sheets.plan import Line
from solvers.sheets.cells import Cell, fold
from solvers.sheets.names import Vocabulary
from solvers.sheets.reading import NEW, Reading
from wards.models import Contract, Grade, Skill, Ward

D = TypeVar("D", Grade, Skill, Contract)


class Definitions(Generic[D]):
    def __init__(self, model: type[D], ward: Ward, reading: Reading, *, may_add: bool) -> None:
        self.model: type[D] = model
        self.ward, self.reading, self.may_add = ward, reading, may_add
        self.rows: dict[str, D] = {row.key: row for row in model.objects.filter(ward=ward)}
        names = {key: row.label for key, row in self.rows.items()}
        self.vocabulary = Vocabulary(str(model._meta.model_name), names, reading)
        self.added: dict[str, D] = {}
        self.lines: list[Line] = []

    def find(self, cell: Cell, **fields: object) -> D | None:
        """None if the cell is empty, ignored or still a question. A new one is given `fields`."""
        key = self.vocabulary.find(cell, may_be_new=self.may_add) if cell.text else None
        if key != NEW:
            return self.rows.get(key or "")
        if fold(cell.text) not in self.added:
            row = self.added[fold(cell.text)] = self.model(ward=self.ward, name=cell.text, **fields)
            try:
                row._meta.get_field("name").run_validators(cell.text)
            except ValidationError as error:
                self.reading.fault(cell.place, " ".join(error.messages))
            what = _("A new %s") % row._meta.verbose_name
            self.lines.append(Line("add", cell.place, cell.text, "", what))
        return self.added[fold(cell.text)]

    def find_all(self, cell: Cell) -> list[D]:
        found = (self.find(item) for item in self.vocabulary.split(cell))
        return list({id(row): row for row in found if row}.values())
