"""The form for any rule, made from the rule's class: its sentence, with a field in each blank."""

from collections.abc import Iterator
from string import Formatter
from typing import Any, get_args

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from solvers import limits, rules
from solvers.rules.base import STRENGTH_WEIGHTS
from solvers.rules.blanks import Blank, Sort
from wards.forms.blanks import field_for
from wards.forms.fields import Chips, DayField
from wards.models import Rule, Ward
from wards.rules import STRENGTHS, vocabulary

_EXACT = "exact"


def scope_choices(ward: Ward) -> list[Any]:
    """Whom a rule can be for. A value is the name of the rule's field, a colon, and an id."""
    groups = [
        (_("Those on a contract"), [(f"contract:{c.key}", c.label) for c in ward.contracts.all()]),
        (_("One nurse"), [(f"nurse:{n.key}", n.label) for n in ward.nurses.all()]),
    ]
    return [group for group in groups if group[1]]


def sentence_parts(template: str) -> Iterator[tuple[str, str | None]]:
    """Each stretch of words with the blank after it, if any. Counted things are in the plural."""
    for literal, name, forms_of_word, _conversion in Formatter().parse(template):
        yield (literal + forms_of_word.split("|")[-1], None) if forms_of_word else (literal, name)


def _sorts(kind: type[rules.Rule]) -> dict[str, Sort]:
    """The rule's blanks, with those that may also be left empty."""
    optional = {
        name: mark.sort
        for name, info in kind.model_fields.items()
        for side in get_args(info.annotation)
        for mark in getattr(side, "__metadata__", ())
        if isinstance(mark, Blank)
    }
    return optional | kind.blanks()


class RuleForm(forms.Form):
    strength = forms.ChoiceField(label=_("How much it matters"))
    weight = forms.IntegerField(
        label=_("Exact weight"),
        required=False,
        min_value=0,
        max_value=limits.WEIGHT,
        help_text=_("What each breach costs. Important is %(important)d, nice to have %(nice)d.")
        % STRENGTH_WEIGHTS,
    )
    scope = forms.ChoiceField(label=_("For"), required=False)
    first_day = DayField(label=_("From (optional)"), required=False)
    last_day = DayField(label=_("Until (optional)"), required=False)
    objective = forms.CharField(
        label=_("Objective"),
        max_length=64,
        required=False,
        help_text=_("Rules with the same name here are traded off as an objective of their own."),
    )

    def __init__(self, data: Any, ward: Ward, kind: str, row: Rule | None = None) -> None:
        self.kind = rules.RULES[kind]
        infos = self.kind.model_fields
        held = {name: info.default for name, info in infos.items() if not info.is_required()}
        held |= dict(row.to_part()) if row else {}
        exact = isinstance(held["weight"], int)
        shown = {
            "strength": _EXACT if exact else held["weight"],
            "weight": held["weight"] if exact else None,
            "scope": next((f"{f}:{held[f]}" for f in ("contract", "nurse") if held[f]), ""),
        }
        super().__init__(data, initial=held | shown)
        further = {_EXACT: _("weight %d") % held["weight"]} if exact else {}
        self.fields["strength"].choices = STRENGTHS | further  # type: ignore[attr-defined]
        self.fields["scope"].choices = [("", _("Everyone")), *scope_choices(ward)]  # type: ignore[attr-defined]

        self.words, self.marked = vocabulary(ward), _sorts(self.kind)
        self.parameters = [name for name in infos if name not in rules.Rule.model_fields]
        for name in self.parameters:
            self.fields[name] = field_for(name, self.marked.get(name), infos[name], self.words)

    def sentence(self) -> list[tuple[str, forms.BoundField | None]]:
        parts = sentence_parts(self.kind.template)
        return [(text, self[name] if name else None) for text, name in parts]

    def blanks(self) -> list[forms.BoundField]:
        return [field for _text, field in self.sentence() if field is not None]

    def beside_the_sentence(self) -> list[forms.BoundField]:
        """The blanks that its sentence has no place for."""
        said = {name for _text, name in sentence_parts(self.kind.template)}
        return [self[n] for n in self.parameters if n in self.marked and n not in said]

    def advanced(self) -> list[forms.BoundField]:
        unmarked = [n for n in self.parameters if n not in self.marked and n != "patterns"]
        return [self[name] for name in ["weight", "objective", *unmarked]]

    def advanced_is_wanted(self) -> bool:
        in_use = self["weight"].value() or self["objective"].value()
        return bool(in_use) or any(field.errors for field in self.advanced())

    def shifts_may_be_empty(self) -> bool:
        fields = (self.fields[name] for name in self.parameters)
        return any(isinstance(field.widget, Chips) and not field.required for field in fields)

    def stated(self) -> dict[str, Any]:
        """The rule as a ward document would have it."""
        given = self.cleaned_data
        stated = {name: given[name] for name in [*self.parameters, "first_day", "last_day"]}
        for name in self.parameters:  # hours are shown rounded
            if isinstance(stated[name], float) and name not in self.changed_data:
                stated[name] = self.initial[name]
        stated |= {"kind": self.initial["kind"], "objective": given["objective"] or None}
        if given["scope"]:
            field, _colon, key = given["scope"].partition(":")
            stated[field] = key
        typed = "weight" in self.changed_data and given["weight"] is not None
        stated["weight"] = given["weight" if typed or given["strength"] == _EXACT else "strength"]
        return stated

    def clean(self) -> None:
        given = self.cleaned_data
        if given.get("strength") == _EXACT and given.get("weight", 0) is None:
            self.add_error("weight", _("Give a weight, or choose must, important or nice to have."))


class RuleFilter(forms.Form):
    """Narrows the list. What it does not understand, it ignores."""

    q = forms.CharField(label=_("Find"), required=False, widget=forms.SearchInput)
    scope = forms.ChoiceField(
        label=_("For"), required=False, widget=forms.Select({"data-submits": True})
    )

    def __init__(self, data: Any, ward: Ward) -> None:
        super().__init__(data)
        choices = [("", _("Anyone")), ("ward:", _("The whole ward")), *scope_choices(ward)]
        self.fields["scope"].choices = choices  # type: ignore[attr-defined]
        self.is_valid()

    def narrow(self, rows: QuerySet[Rule]) -> QuerySet[Rule]:
        field, _colon, key = self.cleaned_data.get("scope", "").partition(":")
        if field == "ward":
            return rows.filter(contract=None, nurse=None)
        return rows.filter(**{f"{field}__key": key}) if field else rows

    def finds(self, *texts: str) -> bool:
        text = " ".join(texts).casefold()
        return all(word in text for word in self.cleaned_data.get("q", "").casefold().split())
