"""Shift types, grades, skills and contracts."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from wards.forms.fields import HoursField
from wards.models import Contract, Grade, ShiftType, Skill
from wards.widgets import TimePicker

# One for each swatch of the grid, which draws a shift in the swatch nearest to its colour.
_COLOURS = {
    "": _("Automatic"),
    "#f9d98b": _("Amber"),
    "#a8dcf5": _("Sky"),
    "#aee5bb": _("Green"),
    "#f7b8d7": _("Pink"),
    "#d7bdf2": _("Violet"),
    "#fac2a1": _("Orange"),
    "#9fe3da": _("Teal"),
    "#d1e8a2": _("Lime"),
    "#b8c4f5": _("Blue"),
    "#f5b3b3": _("Red"),
}


class NamedForm(forms.ModelForm):
    """An imported row may have only an id. The form shows that as its name."""

    name = forms.CharField(label=_("Name"), max_length=200)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.initial["name"] = self.instance.label
        self._stand_in = not self.instance.key

    def full_clean(self) -> None:
        """A new row is given its key as it is saved, but cannot be checked without one."""
        if self._stand_in:
            self.instance.key = "new"
        super().full_clean()
        if self._stand_in:
            self.instance.key = ""


class ShiftTypeForm(NamedForm):
    code = forms.RegexField(
        r"^\w+$",
        label=_("Letter"),
        max_length=8,
        help_text=_("What is shown and typed in the grid."),
        error_messages={"invalid": _("Use letters or digits.")},
    )
    minutes = HoursField(
        label=_("Paid hours"),
        required=False,
        max_value=24,
        help_text=_("Leave it empty if the whole shift is paid."),
    )
    night = forms.NullBooleanField(label=_("Counts as a night"), required=False)
    colour = forms.ChoiceField(label=_("Colour"), required=False)

    class Meta:
        model = ShiftType
        fields = ["name", "code", "start", "end", "minutes", "night", "colour", "assignable"]
        widgets = {"start": TimePicker, "end": TimePicker}
        help_texts = {
            "end": _("An end before the start is on the next day."),
            "assignable": _("If not, it is worked only where it is entered as a must."),
        }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        shift, fields = self.instance, self.fields
        self.initial["minutes"] = None if shift.minutes is None else shift.minutes / 60
        if shift.pk:  # it may have been imported with no letter, or an odd one
            fields["code"] = forms.CharField(label=_("Letter"), max_length=8, required=False)
            self.initial["code"] = shift.letter if len(shift.letter) <= 8 else ""
        fields["colour"].choices = {shift.colour: _("As imported")} | _COLOURS  # type: ignore[attr-defined]
        nights = {"unknown": _("If it runs past midnight"), "true": _("Yes"), "false": _("No")}
        fields["night"].widget.choices = list(nights.items())

    def clean_code(self) -> str:
        return self.cleaned_data["code"] if "code" in self.changed_data else self.instance.code

    def clean_minutes(self) -> int | None:
        hours = self.cleaned_data["minutes"]
        return None if hours is None else round(hours * 60)


class GradeForm(NamedForm):
    class Meta:
        model = Grade
        fields = ["name"]


class SkillForm(NamedForm):
    class Meta:
        model = Skill
        fields = ["name"]


class ContractForm(NamedForm):
    hours_per_week = HoursField(
        label=_("Hours a week"),
        required=False,
        max_value=168,
        help_text=_("Sets how much she works, what a day of leave is worth, and her fair shares."),
    )

    class Meta:
        model = Contract
        fields = ["name", "hours_per_week"]
