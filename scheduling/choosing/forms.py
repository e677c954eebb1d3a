"""The manager's priorities and filters. They travel in the address, so a link keeps them."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from scheduling.choosing.measures import Measure
from scheduling.choosing.preference import MOST_IMPORTANT, USUAL_IMPORTANCE, Method, Preference

METHODS = [
    (Method.WEIGHTS, _("The ward's weights")),
    (Method.ORDER, _("My order")),
    (Method.IMPORTANCE, _("Importance")),
]
NORMS = [
    ("1", _("Best in total")),
    ("2", _("A compromise")),
    ("inf", _("No weak spot")),
]


class PreferenceForm(forms.Form):
    """A value that makes no sense, such as a half-typed limit, counts as not given."""

    by = forms.ChoiceField(choices=METHODS, required=False)
    p = forms.ChoiceField(choices=NORMS, required=False)
    no_night_short = forms.BooleanField(required=False)

    def __init__(self, measures: Sequence[Measure], query: QueryDict) -> None:
        super().__init__(query)
        self.measures = measures
        keys = [(measure.key, measure.key) for measure in measures]
        self.fields["order"] = forms.MultipleChoiceField(choices=keys, required=False)
        for measure in measures:
            self.fields[f"limit-{measure.key}"] = forms.FloatField(min_value=0, required=False)
            self.fields[f"importance-{measure.key}"] = forms.IntegerField(
                min_value=0, max_value=MOST_IMPORTANT, required=False
            )
        self.full_clean()

    @property
    def preference(self) -> Preference:
        given = self.cleaned_data
        return Preference(
            Method(given.get("by") or Method.WEIGHTS),
            given.get("order", ()),
            self._by_measure("importance"),
            float(given.get("p") or 2),
            self._by_measure("limit"),
            given["no_night_short"],
        )

    @property
    def rows(self) -> list[dict[str, Any]]:
        """What a template needs to draw each measure's controls."""
        chosen = self.preference
        return [
            {
                "measure": measure,
                "importance": chosen.importance.get(measure.key, USUAL_IMPORTANCE),
                "limit": f"{chosen.limits[measure.key]:g}" if measure.key in chosen.limits else "",
            }
            for measure in self.measures
        ]

    @property
    def ordered(self) -> list[Measure]:
        return self.preference.ordered(self.measures)

    @property
    def query(self) -> str:
        """What she has set, for links that should remember it: "?by=order&...", or nothing."""
        kept = QueryDict(mutable=True)
        for name, value in self.cleaned_data.items():
            if value not in (None, "", []) and value is not False:
                kept.setlist(name, self.data.getlist(name))  # type: ignore[attr-defined]
        return f"?{kept.urlencode()}" if kept else ""

    def _by_measure(self, what: str) -> dict[str, float]:
        given = ((m.key, self.cleaned_data.get(f"{what}-{m.key}")) for m in self.measures)
        return {key: value for key, value in given if value is not None}
