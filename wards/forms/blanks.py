"""A form field for each parameter of a rule, chosen by its type in the rule book."""

import re
from typing import Any, Literal, get_args, get_origin

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from pydantic.fields import FieldInfo

from solvers.document.ward import WardDocument
from solvers.rules.blanks import WINDOWS, Sort
from wards.forms.fields import Chips, DayField, HoursField, weekdays_field
from wards.pattern_text import PatternText

_ROLLING = "rolling"

# What stands in a blank before it is filled.
PROMPTS: dict[Sort, Any] = {
    "number": _("number"),
    "numbers": _("these lengths"),
    "hours": _("number"),
    "shifts": _("type"),
    "cycle": _("of shifts"),
    "window": _("a week…"),
    "weekdays": _("weekday"),
    "date": _("a date"),
    "nurse": _("another nurse"),
    "skill": _("name"),
}

# What a screen reader calls a blank.
_LABELS: dict[Sort, Any] = {
    "numbers": _("Lengths, such as 2, 3"),
    "window": _("Counted"),
    "cycle": _("Pattern, such as E E L L - - -"),
    "date": _("Date"),
    "nurse": _("Other nurse"),
    "text": _("Name of the rule"),
}


def field_for(name: str, sort: Sort | None, info: FieldInfo, words: WardDocument) -> forms.Field:
    """The rule book checks the values. A field only has to get them from the browser."""
    required = info.is_required() or (info.default not in (None, (), "", False))
    options: dict[str, Any] = {
        "label": (sort and _LABELS.get(sort)) or capfirst(name.replace("_", " ")),
        "required": required and type(None) not in get_args(info.annotation),
    }
    match sort:
        case "number":
            return forms.IntegerField(min_value=0, **options)
        case "numbers":
            return NumbersField(**options)
        case "hours":
            return HoursField(**options)
        case "shifts":
            shifts = [(shift.id, shift.label) for shift in words.shift_types]
            options["required"] = any(getattr(mark, "min_length", 0) for mark in info.metadata)
            return forms.MultipleChoiceField(choices=shifts, widget=Chips, **options)
        case "cycle":
            return CycleField(PatternText(words.shift_types), **options)
        case "window":
            return WindowField(**options)
        case "weekdays":
            return weekdays_field(**options)
        case "date":
            return DayField(**options)
        case "nurse" | "skill":
            named = words.nurses if sort == "nurse" else words.skills
            choices = [("", _("choose…")), *((each.id, each.label) for each in named)]
            return forms.ChoiceField(choices=choices, **options)
        case "text":
            return forms.CharField(
                max_length=200, widget=forms.TextInput({"placeholder": options["label"]}), **options
            )
    return _unmarked(name, info, words, {**options, "help_text": info.description or ""})


def _unmarked(name: str, info: FieldInfo, words: WardDocument, options: Any) -> forms.Field:
    """For a parameter that no sentence shows."""
    kinds = {info.annotation, *get_args(info.annotation)}
    if name == "patterns":
        return SequencesField(PatternText(words.shift_types), label=_("Days in a row"))
    if info.annotation is bool:
        return forms.BooleanField(**{**options, "required": False})
    if get_origin(info.annotation) is Literal:
        choices = [(word, word.replace("_", " ")) for word in get_args(info.annotation)]
        return forms.ChoiceField(choices=choices, **options)
    if int in kinds or any(get_args(kind)[:1] == (int,) for kind in kinds):
        return forms.IntegerField(**options)
    raise TypeError(f"the rule editor has no field for the parameter {name!r}")


class NumbersField(forms.Field):
    def prepare_value(self, value: Any) -> Any:
        return ", ".join(map(str, value)) if isinstance(value, tuple) else value

    def to_python(self, value: Any) -> tuple[int, ...]:
        numbers = re.findall(r"[^\s,;]+", value or "")
        if not all(re.fullmatch(r"[0-9]{1,9}|or", number) for number in numbers):
            raise forms.ValidationError(_("Give whole numbers, such as 2, 3."))
        return tuple(int(number) for number in numbers if number != "or")


class CycleField(forms.CharField):
    def __init__(self, notation: PatternText, **options: Any) -> None:
        widget = forms.TextInput({"class": "long", "placeholder": "E E L L - - -"})
        super().__init__(widget=widget, **options)
        self.notation = notation

    def prepare_value(self, value: Any) -> Any:
        return self.notation.write_cycle(value) if isinstance(value, tuple) else value

    def clean(self, value: Any) -> list[str | None]:
        return self.notation.read_cycle(super().clean(value))


class SequencesField(forms.CharField):
    def __init__(self, notation: PatternText, **options: Any) -> None:
        super().__init__(widget=forms.Textarea({"rows": 5, "spellcheck": "false"}), **options)
        self.notation = notation

    def prepare_value(self, value: Any) -> Any:
        return self.notation.write_sequences(value) if isinstance(value, tuple) else value

    def clean(self, value: Any) -> list[dict[str, Any]]:
        return self.notation.read_sequences(super().clean(value))


class _WindowWidget(forms.MultiWidget):
    template_name = "rules/window.html"
    use_fieldset = False

    def __init__(self) -> None:
        choices = [*WINDOWS.items(), (_ROLLING, _("in any"))]
        super().__init__([forms.Select(choices=choices), forms.NumberInput({"min": 1})])

    def id_for_label(self, id_: str) -> str:
        return f"{id_}_0"

    def decompress(self, value: str | int | None) -> list[str | int | None]:
        return [_ROLLING, value] if isinstance(value, int) else [value, 7]


class WindowField(forms.Field):
    """A named stretch such as a week, or any so many days in a row."""

    widget = _WindowWidget

    def to_python(self, value: Any) -> Any:
        name, days = value
        return forms.IntegerField().clean(days) if name == _ROLLING else name
