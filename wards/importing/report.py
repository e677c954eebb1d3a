"""What an import changed, or would change."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from django.utils.translation import gettext as _

Action = Literal["add", "change", "remove"]


class Difference(NamedTuple):
    """`part` is a field of the document, such as `nurses`, and `id` says which entry of it."""

    action: Action
    part: str
    id: str
    fields: tuple[str, ...] = ()


@dataclass
class Report:
    changes: list[Difference] = field(default_factory=list)
    kept: list[str] = field(default_factory=list)  # why something was not pruned, as sentences

    def note(self, action: Action, part: str, id: object, fields: Iterable[str] = ()) -> None:
        self.changes.append(Difference(action, part, str(id), tuple(fields)))

    def summary(self) -> str:
        counts = Counter(change.action for change in self.changes)
        return _("%(add)d added, %(change)d changed, %(remove)d removed") % counts
