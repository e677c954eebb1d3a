"""Nurses, and the grades, skills and contracts that they have."""

import datetime as dt
from collections.abc import Iterable
from typing import Self

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from solvers.document import staff
from solvers.errors import Fault
from wards.models.parts import Keyed, Named, foreign_rows, in_order, key_of


class Grade(Named):
    """The highest grade has the first position, and may stand in for those after it."""

    class Meta(Keyed.Meta):
        default_related_name = "grades"
        verbose_name = _("grade")

    def to_part(self) -> staff.Qualification:
        return staff.Qualification(id=self.key, name=self.name)


class Skill(Named):
    class Meta(Keyed.Meta):
        default_related_name = "skills"
        verbose_name = _("skill")

    def to_part(self) -> staff.Qualification:
        return staff.Qualification(id=self.key, name=self.name)


class Contract(Named):
    hours_per_week = models.FloatField(_("hours a week"), null=True, blank=True)

    class Meta(Keyed.Meta):
        default_related_name = "contracts"
        verbose_name = _("contract")

    def to_part(self) -> staff.Contract:
        return staff.Contract(id=self.key, name=self.name, hours_per_week=self.hours_per_week)


class NurseQuerySet(models.QuerySet["Nurse"]):
    def employed(self, first: dt.date, last: dt.date) -> Self:
        """Those who are on the ward on any day from `first` to `last`."""
        return self.filter(
            Q(first_day=None) | Q(first_day__lte=last), Q(last_day=None) | Q(last_day__gte=first)
        )

    def in_full(self) -> Self:
        """With all that `to_part` reads, in a fixed number of queries."""
        changes = models.Prefetch("contract_changes", ContractChange.objects.select_related())
        return self.select_related("grade", "contract").prefetch_related(
            "skills", "secondary_skills", changes
        )


class Nurse(Named):
    """A row of the roster. She is retired by giving her a last day, so old rosters stay whole."""

    grade = models.ForeignKey(
        Grade, models.RESTRICT, null=True, blank=True, verbose_name=_("grade")
    )
    skills = models.ManyToManyField(Skill, blank=True, verbose_name=_("skills"))
    secondary_skills = models.ManyToManyField(
        Skill, blank=True, related_name="secondary_nurses", verbose_name=_("secondary skills")
    )
    contract = models.ForeignKey(
        Contract, models.RESTRICT, null=True, blank=True, verbose_name=_("contract")
    )
    first_day = models.DateField(_("joins on"), null=True, blank=True)
    last_day = models.DateField(_("last day"), null=True, blank=True)

    objects = NurseQuerySet.as_manager()

    class Meta(Keyed.Meta):
        default_related_name = "nurses"
        verbose_name = _("nurse")
        constraints = [
            *Keyed.Meta.constraints,
            in_order("first_day", "last_day", "nurse_joins_before_she_leaves"),
        ]

    def employed_on(self, date: dt.date) -> bool:
        return (self.first_day or date) <= date <= (self.last_day or date)

    def to_part(self) -> staff.Nurse:
        """Without her history, which depends on the period."""
        saved = self.pk is not None
        changes = self.contract_changes.all() if saved else ()
        return staff.Nurse(
            id=self.key,
            name=self.name,
            grade=key_of(self.grade),
            skills=tuple(skill.key for skill in self.skills.all()) if saved else (),
            secondary_skills=tuple(s.key for s in self.secondary_skills.all()) if saved else (),
            contract=key_of(self.contract),
            contract_changes=tuple(change.to_part() for change in changes),
            first_day=self.first_day,
            last_day=self.last_day,
        )

    def unknown_names(self) -> Iterable[Fault]:
        return foreign_rows(self.ward_id, grade=self.grade, contract=self.contract)


class ContractChange(models.Model):
    nurse = models.ForeignKey(Nurse, models.CASCADE, related_name="contract_changes")
    date = models.DateField(_("from"))
    contract = models.ForeignKey(
        Contract, models.RESTRICT, related_name="changes", verbose_name=_("new contract")
    )

    class Meta:
        ordering = ["date"]
        constraints = [
            models.UniqueConstraint(fields=["nurse", "date"], name="one_contract_change_a_day")
        ]

    def __str__(self) -> str:
        return f"{self.contract} from {self.date}"

    def to_part(self) -> staff.ContractChange:
        return staff.ContractChange(date=self.date, contract=self.contract.key)
