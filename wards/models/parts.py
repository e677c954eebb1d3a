"""What the rows that go into a ward document have in common.

The document's classes are the one place that knows what is valid, so a row checks itself by
turning into its part of the document.
"""

from collections.abc import Collection, Iterable
from typing import Any

import pydantic
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from solvers.document.validation import faults_of
from solvers.errors import Fault

KEY_LENGTH = 64


class Weekday(models.TextChoices):
    MON = "mon", _("Monday")
    TUE = "tue", _("Tuesday")
    WED = "wed", _("Wednesday")
    THU = "thu", _("Thursday")
    FRI = "fri", _("Friday")
    SAT = "sat", _("Saturday")
    SUN = "sun", _("Sunday")


class WeightField(models.CharField):
    """A word such as "must", or an exact weight, which comes back as an int."""

    def from_db_value(self, value: str | None, *_: object) -> str | int | None:
        return self.to_python(value)

    def to_python(self, value: Any) -> str | int | None:
        text = super().to_python(value)
        return int(text) if text and text.isdecimal() else text

    def get_prep_value(self, value: Any) -> str | None:
        return None if value is None else str(value)

    def run_validators(self, value: Any) -> None:
        super().run_validators(str(value))


def in_order(first: str, last: str, name: str) -> models.CheckConstraint:
    """A constraint that a range of dates, open at either end, does not run backwards."""
    return models.CheckConstraint(
        condition=models.Q(**{f"{last}__gte": models.F(first)})
        | models.Q(**{f"{first}__isnull": True})
        | models.Q(**{f"{last}__isnull": True}),
        name=name,
        violation_error_message=_("The last day cannot be before the first."),
    )


def refusal(faults: Iterable[Fault], fields: Collection[str]) -> ValidationError:
    """Faults as Django's error, each filed under its field where that is one of `fields`."""
    errors: dict[str, list[str]] = {}
    for fault in faults:
        field = fault.place.partition("[")[0]
        place, text = (field, fault.cause) if field in fields else (NON_FIELD_ERRORS, str(fault))
        errors.setdefault(place, []).append(f"{capfirst(text)}.")
    return ValidationError(errors)


class Part(models.Model):
    """A row that has a counterpart in the ward document."""

    class Meta:
        abstract = True

    def to_part(self) -> pydantic.BaseModel:
        raise NotImplementedError

    def full_clean(
        self,
        exclude: Iterable[str] | None = None,
        validate_unique: bool = True,
        validate_constraints: bool = True,
    ) -> None:
        """Constraints come last and alone, since most repeat a check that has better words."""
        super().full_clean(exclude, validate_unique, validate_constraints=False)
        if validate_constraints:
            self.validate_constraints(set(exclude or ()))

    def clean_fields(self, exclude: Collection[str] | None = None) -> None:
        """Check each field, then the row as the document would. Forms get here too."""
        super().clean_fields(exclude)
        shown = {field.name for field in self._meta.fields} - set(exclude or ())
        try:
            self.to_part()
        except pydantic.ValidationError as error:
            raise refusal(faults_of(error), shown) from None
        if faults := list(self.unknown_names()):
            raise refusal(faults, shown)

    def unknown_names(self) -> Iterable[Fault]:
        """A fault for each thing that the row names and its ward does not have."""
        return ()


class Keyed(Part):
    """A row that a document names. Stored rosters and rules use its key, so a key never changes."""

    ward = models.ForeignKey("wards.Ward", models.CASCADE)
    key = models.CharField(_("id"), max_length=KEY_LENGTH)
    position = models.PositiveIntegerField(default=0)

    class Meta:
        abstract = True
        ordering = ["position", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["ward", "key"],
                name="one_%(class)s_for_a_key",
                violation_error_message=_("The ward already uses this id."),
            ),
            models.CheckConstraint(condition=~models.Q(key=""), name="%(class)s_has_a_key"),
        ]


class Named(Keyed):
    name = models.CharField(_("name"), max_length=200, blank=True)

    class Meta(Keyed.Meta):
        abstract = True

    def __str__(self) -> str:
        return self.label

    @property
    def label(self) -> str:
        return self.name or self.key


def foreign_rows(ward_id: int, **rows: Keyed | None) -> list[Fault]:
    """A fault for each field whose row is another ward's."""
    return [
        Fault(field, "it belongs to another ward")
        for field, row in rows.items()
        if row is not None and row.ward_id != ward_id
    ]


def key_of(row: Keyed | None) -> str | None:
    return None if row is None else row.key
