"""The kinds of shift that a ward works."""

from collections.abc import Iterable

from django.db import models
from django.utils.translation import gettext_lazy as _

from solvers.document import shifts
from solvers.errors import Fault
from wards.models.parts import Keyed, Named


class ShiftType(Named):
    code = models.CharField(_("letter"), max_length=8, blank=True)
    start = models.TimeField(_("starts"), null=True, blank=True)
    end = models.TimeField(_("ends"), null=True, blank=True)
    minutes = models.PositiveSmallIntegerField(_("paid minutes"), null=True, blank=True)
    night = models.BooleanField(_("counts as a night"), null=True, blank=True)
    colour = models.CharField(_("colour"), max_length=7, blank=True)
    assignable = models.BooleanField(_("may be given to anyone"), default=True)

    class Meta(Keyed.Meta):
        default_related_name = "shift_types"
        verbose_name = _("shift type")
        constraints = [
            *Keyed.Meta.constraints,
            models.CheckConstraint(
                condition=models.Q(start__isnull=False, end__isnull=False)
                | models.Q(start__isnull=True, end__isnull=True, minutes__isnull=False),
                name="shift_type_has_a_length",
            ),
        ]

    @property
    def letter(self) -> str:
        """What stands for it in a grid."""
        return self.code or self.key

    def to_part(self) -> shifts.ShiftType:
        return shifts.ShiftType(
            id=self.key,
            name=self.name,
            code=self.code,
            start=self.start,
            end=self.end,
            minutes=self.minutes,
            night=self.night,
            colour=self.colour,
            assignable=self.assignable,
        )


def unknown_shifts(ward_id: int, keys: list[str]) -> Iterable[Fault]:
    if not keys:
        return []
    known = set(ShiftType.objects.filter(ward=ward_id).values_list("key", flat=True))
    return [Fault("shifts", f"there is no shift type {key!r}") for key in keys if key not in known]
