"""A ward's working rules. The rule book says what each kind means and which parameters it has."""

from collections.abc import Iterable
from typing import Any

import pydantic
from django.db import models
from django.utils.translation import gettext_lazy as _

from solvers.errors import Fault
from solvers.rules import AnyRule
from wards.models.parts import Keyed, WeightField, foreign_rows, in_order, key_of
from wards.models.shifts import ShiftType
from wards.models.staff import Contract, Grade, Nurse, Skill

RULE_BOOK: pydantic.TypeAdapter[AnyRule] = pydantic.TypeAdapter(AnyRule)

_COLUMNS = ("kind", "weight", "first_day", "last_day")

# What a rule's `mentions` calls each sort of row.
SORTS: dict[str, type[ShiftType | Grade | Skill | Contract | Nurse]] = {
    "shift type": ShiftType,
    "grade": Grade,
    "skill": Skill,
    "contract": Contract,
    "nurse": Nurse,
}


class Rule(Keyed):
    """It holds for one nurse, for those on one contract, or, with neither, for the whole ward."""

    kind = models.CharField(_("kind"), max_length=64)
    weight = WeightField(_("weight"), max_length=16, default="must")
    contract = models.ForeignKey(Contract, models.RESTRICT, null=True, blank=True)
    nurse = models.ForeignKey(Nurse, models.CASCADE, null=True, blank=True)
    first_day = models.DateField(_("from"), null=True, blank=True)
    last_day = models.DateField(_("until"), null=True, blank=True)
    parameters = models.JSONField(default=dict, blank=True)

    class Meta(Keyed.Meta):
        default_related_name = "rules"
        verbose_name = _("rule")
        constraints = [
            *Keyed.Meta.constraints,
            in_order("first_day", "last_day", "rule_begins_before_it_ends"),
        ]

    def __str__(self) -> str:
        return self.key

    @staticmethod
    def values_of(rule: AnyRule) -> dict[str, Any]:
        """The fields of the row for a rule, but for its key and whom it is for."""
        columns = {name: getattr(rule, name) for name in _COLUMNS}
        apart = {*_COLUMNS, "id", "contract", "nurse"}
        stated = rule.model_dump(mode="json", exclude_defaults=True)
        return {**columns, "parameters": {k: v for k, v in stated.items() if k not in apart}}

    def to_part(self) -> AnyRule:
        return RULE_BOOK.validate_python(
            {
                **self.parameters,
                "kind": self.kind,
                "id": self.key,
                "weight": self.weight,
                "contract": key_of(self.contract),
                "nurse": key_of(self.nurse),
                "first_day": self.first_day,
                "last_day": self.last_day,
            }
        )

    def unknown_names(self) -> Iterable[Fault]:
        yield from foreign_rows(self.ward_id, contract=self.contract, nurse=self.nurse)
        for field, sort, ids in self.to_part().mentions():
            if keys := {key for key in ids if key is not None}:
                rows = SORTS[sort].objects.filter(ward=self.ward_id, key__in=keys)
                for key in sorted(keys - set(rows.values_list("key", flat=True))):
                    yield Fault(field, f"there is no {sort} {key!r}")
