"""Fields that several forms use."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from solvers import words
from solvers.sheets.hours import read_hours
from wards.models.parts import Weekday
from wards.widgets import DatePicker


class DayField(forms.DateField):
    widget = DatePicker

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and not 1900 <= value.year <= 2200:
            raise forms.ValidationError(_("The year must be from 1900 to 2200."))


class HoursField(forms.FloatField):
    """Takes 37.5, 37,5 and 37:30 alike."""

    default_error_messages = {"invalid": _("Give hours such as 7.5 or 7:30.")}

    def __init__(self, **options: Any) -> None:
        widget = forms.TextInput({"inputmode": "decimal", "class": "short"})
        super().__init__(widget=widget, **{"min_value": 0, **options})

    def prepare_value(self, value: Any) -> Any:
        return words.number(value) if isinstance(value, float) else value

    def to_python(self, value: Any) -> Any:
        if not isinstance(value, str) or not value.strip():
            return None
        try:
            return read_hours(value)
        except ValueError:
            raise forms.ValidationError(self.error_messages["invalid"]) from None

    def has_changed(self, initial: Any, data: Any) -> bool:
        """What is shown is rounded, and must not count as an edit."""
        return data != self.prepare_value(initial) and super().has_changed(initial, data)


class Chips(forms.CheckboxSelectMultiple):
    """Tick boxes that sit side by side, inside a sentence too."""

    def __init__(self) -> None:
        super().__init__({"class": "chips"})


def weekdays_field(**options: Any) -> forms.MultipleChoiceField:
    choices = [(day.value, str(day.label)[:3]) for day in Weekday]
    return forms.MultipleChoiceField(choices=choices, widget=Chips, **options)


def offer(field: forms.Field, rows: Iterable[Any]) -> None:
    """Limit a field of models to one ward's rows."""
    assert isinstance(field, forms.ModelChoiceField)
    field.queryset = rows  # type: ignore[assignment]
    if field.empty_label is not None:
        field.empty_label = _("None")
