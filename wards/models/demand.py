"""How many nurses a ward needs on its shifts."""

from collections.abc import Iterable

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from solvers.document import demand
from solvers.errors import Fault
from wards.models.parts import Part, foreign_rows, key_of
from wards.models.shifts import unknown_shifts
from wards.models.staff import Grade, Skill


class Demand(Part):
    """One line of demand: for some weekdays, for one date in their place, or for every day."""

    ward = models.ForeignKey("wards.Ward", models.CASCADE)
    shifts = models.JSONField(_("shifts"), default=list, help_text=_("Keys of shift types."))
    grade = models.ForeignKey(Grade, models.RESTRICT, null=True, blank=True)
    exact_grade = models.BooleanField(_("a higher grade does not stand in"), default=False)
    skill = models.ForeignKey(Skill, models.RESTRICT, null=True, blank=True)
    weekdays = models.JSONField(_("weekdays"), default=list, blank=True)
    date = models.DateField(_("date"), null=True, blank=True)
    minimum = models.PositiveSmallIntegerField(_("minimum"), default=0)
    preferred = models.PositiveSmallIntegerField(_("preferred"), null=True, blank=True)
    maximum = models.PositiveSmallIntegerField(_("maximum"), null=True, blank=True)
    weights = models.JSONField(
        default=dict, blank=True, help_text=_("The costs that differ from the usual ones.")
    )

    class Meta:
        default_related_name = "demand"
        verbose_name = _("line of demand")
        verbose_name_plural = _("demand")
        ordering = ["pk"]
        indexes = [models.Index(fields=["ward", "date"])]
        constraints = [
            models.CheckConstraint(
                condition=(Q(preferred=None) | Q(preferred__gte=F("minimum")))
                & (Q(maximum=None) | Q(maximum__gte=F("minimum")))
                & (Q(preferred=None) | Q(maximum=None) | Q(maximum__gte=F("preferred"))),
                name="demand_levels_rise",
            )
        ]

    def __str__(self) -> str:
        return f"{self.minimum} on {', '.join(self.shifts)}"

    def to_part(self) -> demand.Demand:
        return demand.Demand(
            shifts=self.shifts,
            grade=key_of(self.grade),
            exact_grade=self.exact_grade,
            skill=key_of(self.skill),
            weekdays=self.weekdays,
            date=self.date,
            minimum=self.minimum,
            preferred=self.preferred,
            maximum=self.maximum,
            weights=self.weights,
        )

    def unknown_names(self) -> Iterable[Fault]:
        yield from foreign_rows(self.ward_id, grade=self.grade, skill=self.skill)
        yield from unknown_shifts(self.ward_id, self.shifts)
