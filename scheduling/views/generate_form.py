"""The settings under "Advanced". An engine's options get their fields from its own model."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from scheduling import runs
from scheduling.models.runs import Queue
from solvers import InputError, Problem, words
from solvers.engines import ENGINES
from solvers.problem import TOTAL
from solvers.rules.base import Rule

_ALLOWED = runs.ALLOWANCES[Queue.SEARCHES]
_OBJECTIVES = {
    "cover": _("Cover"),
    "requests": _("Requests"),
    "patterns": _("Working patterns"),
    "fairness": _("Fairness"),
    "balance": _("Even cover"),
    TOTAL: _("Total penalty"),
}


class EngineFields(NamedTuple):
    name: str
    summary: str
    fields: list[forms.BoundField]


class GenerateForm(forms.Form):
    """Every field may be left out, so a bare POST generates with the defaults."""

    key = forms.CharField(max_length=200, required=False, widget=forms.HiddenInput)
    seconds = forms.FloatField(
        label=_("Seconds to search"),
        required=False,
        initial=_ALLOWED.usual_seconds,
        max_value=_ALLOWED.most_seconds,
    )
    seed = forms.IntegerField(
        label=_("Seed"), required=False, widget=forms.NumberInput({"placeholder": _("Any")})
    )
    objectives = forms.MultipleChoiceField(
        label=_("Objectives"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("The rosters show the trade-offs among these. With one, you get one roster."),
    )
    rules = forms.MultipleChoiceField(
        label=_("Rules as objectives of their own"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    engine = forms.ChoiceField(
        label=_("Engine"),
        required=False,
        choices=[(name, engine.title) for name, engine in ENGINES.items()],
    )

    def __init__(self, problem: Problem, data: QueryDict | None, key: str) -> None:
        super().__init__(data, initial={"key": key, "objectives": list(problem.objectives)})
        self._usual = problem.objectives
        names = dict.fromkeys([*problem.objectives, "balance", TOTAL])
        self.fields["objectives"].choices = [(n, _OBJECTIVES.get(n, n)) for n in names]  # type: ignore[attr-defined]
        self.fields["rules"].choices = list(_rule_choices(problem).items())  # type: ignore[attr-defined]
        for name, engine in ENGINES.items():
            for option, schema in engine.options.model_json_schema()["properties"].items():
                self.fields[f"{name}.{option}"] = _option_field(schema)

    @property
    def engines(self) -> Iterator[EngineFields]:
        for name, engine in ENGINES.items():
            fields = [self[f"{name}.{option}"] for option in engine.options.model_fields]
            yield EngineFields(name, engine.summary, fields)

    def settings(self) -> dict[str, Any]:
        """The arguments of `runs.start_run`."""
        given = self.cleaned_data
        objectives = [*(given["objectives"] or self._usual), *given["rules"]]
        return {
            "key": given["key"],
            "seconds": given["seconds"],
            "seed": given["seed"],
            "objectives": objectives,
            "engine": self._engine,
            "options": self._options,
        }

    def clean(self) -> None:
        try:
            ENGINES[self._engine].read_options(self._options)
        except InputError as error:
            for fault in error.faults:
                field = f"{self._engine}.{fault.place.removeprefix('option ')}"
                self.add_error(field if field in self.fields else "engine", fault.cause)

    @property
    def _engine(self) -> str:
        return self.cleaned_data.get("engine") or "auto"

    @property
    def _options(self) -> dict[str, Any]:
        """As typed: the engine's own model reads and checks them."""
        names = ENGINES[self._engine].options.model_fields
        given = ((name, self.cleaned_data.get(f"{self._engine}.{name}")) for name in names)
        return {name: value for name, value in given if value}


def _rule_choices(problem: Problem) -> dict[str, str]:
    """Each soft rule for the ward or a contract. A rule for one nurse is too small to trade."""
    ward = problem.ward
    contracts = {contract.id: contract.label for contract in ward.contracts}

    def label(rule: Rule) -> str:
        scope = [contracts[rule.contract]] if rule.contract else []
        if rule.first_day or rule.last_day:
            last = rule.last_day or ward.date(ward.days - 1)
            scope.append(words.dates(rule.first_day or ward.start, last))
        return rule.sentence(ward) + (f" ({', '.join(scope)})" if scope else "")

    return {
        rule.id: label(rule)
        for rule in ward.rules
        if rule.id and rule.cost and not rule.nurse and rule.id not in _OBJECTIVES
    }


def _option_field(schema: dict[str, Any]) -> forms.Field:
    """An empty field leaves the option at its default, which it shows."""
    label = schema["title"].capitalize()
    common = {"label": label, "help_text": schema.get("description"), "required": False}
    default = schema.get("default")
    if schema.get("type") == "boolean":
        answers = [("true", _("Yes")), ("false", _("No"))]
        return forms.ChoiceField(choices=answers, initial=str(default).lower(), **common)
    if "enum" in schema:
        return forms.ChoiceField(
            choices=[(v, v) for v in schema["enum"]], initial=default, **common
        )
    shown = "" if default in (None, [], {}) else default
    return forms.CharField(max_length=500, widget=forms.TextInput({"placeholder": shown}), **common)
