"""The table of demand, one row of it in full, and an exception to it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from solvers import limits
from solvers.document.demand import CoverWeights
from solvers.document.fields import WEEKDAYS
from wards.demand import Levels, Subject, WeeklyRow, Wording
from wards.forms.fields import Chips, DayField, offer
from wards.models import Grade, Skill, Ward
from wards.models.parts import Weekday

LEVELS = {"minimum": _("Minimum"), "preferred": _("Preferred"), "maximum": _("Maximum")}
_WEIGHTS = {
    "below_minimum": _("Each nurse below the minimum"),
    "below_preferred": _("Each below preferred"),
    "above_preferred": _("Each above preferred"),
    "above_maximum": _("Each above the maximum"),
}
_OUT_OF_ORDER = _("The minimum, preferred and maximum must be in rising order.")


def week_of(ward: Ward) -> list[Weekday]:
    first = WEEKDAYS.index(ward.first_weekday)
    return [Weekday(day) for day in WEEKDAYS[first:] + WEEKDAYS[:first]]


def _heads(label: Any, initial: int | None = None, in_table: bool = True) -> forms.IntegerField:
    widget = forms.NumberInput({"aria-label": label} if in_table else {})
    return forms.IntegerField(
        label=label,
        initial=initial,
        required=False,
        min_value=0,
        max_value=limits.NURSES,
        widget=widget,
    )


def _rises(levels: Levels) -> bool:
    given = [level for level in levels if level is not None]
    return given == sorted(given)


class TableForm(forms.Form):
    """Every row's minimums at once. The other levels are on the row's own page."""

    def __init__(self, data: Any, ward: Ward, rows: Sequence[WeeklyRow], wording: Wording) -> None:
        super().__init__(data)
        self.week, self.wording = week_of(ward), wording
        self.rows: dict[str, WeeklyRow] = {}
        for row in rows:
            token = row.subject.token
            while token in self.rows:
                token += "x"
            self.rows[token] = row
            for day in self.week:
                label = f"{wording.both(row.subject)}, {day.label}"
                field = _heads(label, row.week.get(day, Levels()).minimum)
                field.show_hidden_initial = True  # so that her save spares a colleague's edits
                self.fields[f"{token}-{day}"] = field

    def table(self) -> Iterator[dict[str, Any]]:
        for token, row in self.rows.items():
            yield {
                "row": row,
                "shifts": self.wording.shifts(row.subject),
                "who": self.wording.who(row.subject),
                "cells": [(self[f"{token}-{day}"], row.week.get(day)) for day in self.week],
            }

    def clean(self) -> None:
        self.edited: list[tuple[WeeklyRow, WeeklyRow]] = []
        for token, row in self.rows.items():
            week = dict(row.week)
            for day in WEEKDAYS:
                if (name := f"{token}-{day}") in self.changed_data and name in self.cleaned_data:
                    minimum = self.cleaned_data[name] or 0
                    week[day] = week.get(day, Levels())._replace(minimum=minimum)
                    if not _rises(week[day]):
                        self.add_error(name, _OUT_OF_ORDER)
            self.edited.append((row, replace(row, week=week)))


class RowForm(forms.Form):
    shifts = forms.MultipleChoiceField(
        label=_("Shift"), widget=Chips, help_text=_("With several, a nurse on any of them counts.")
    )
    grade = forms.ModelChoiceField(Grade.objects.none(), label=_("Grade"), required=False)
    skill = forms.ModelChoiceField(Skill.objects.none(), label=_("Skill"), required=False)
    exact_grade = forms.BooleanField(label=_("A higher grade does not stand in"), required=False)

    def __init__(self, data: Any, ward: Ward, row: WeeklyRow) -> None:
        weights = CoverWeights(**row.weights).model_dump()
        super().__init__(data, initial={**row.subject._asdict(), **weights})
        self.week = week_of(ward)
        self.fields["shifts"].choices = [(s.key, s.label) for s in ward.shift_types.all()]  # type: ignore[attr-defined]
        for name, rows in [("grade", ward.grades.all()), ("skill", ward.skills.all())]:
            offer(self.fields[name], rows)
            self.fields[name].empty_label = _("Any")  # type: ignore[attr-defined]
        for level, label in LEVELS.items():
            for day in self.week:
                held = getattr(row.week.get(day, Levels()), level)
                self.fields[f"{level}-{day}"] = _heads(f"{label}, {day.label}", held)
        for name, label in _WEIGHTS.items():
            self.fields[name] = forms.IntegerField(
                label=label, min_value=0, max_value=limits.WEIGHT
            )

    def table(self) -> list[tuple[Any, list[forms.BoundField]]]:
        return [(LEVELS[at], [self[f"{at}-{day}"] for day in self.week]) for at in LEVELS]

    def weights(self) -> list[forms.BoundField]:
        return [self[name] for name in _WEIGHTS]

    def clean(self) -> None:
        if self.errors:
            return
        given, week = self.cleaned_data, {}
        for day in WEEKDAYS:
            minimum, *others = (given[f"{level}-{day}"] for level in LEVELS)
            week[str(day)] = Levels(minimum or 0, *others)
            if not _rises(week[day]):
                self.add_error(f"minimum-{day}", _OUT_OF_ORDER)
        if set(week.values()) == {Levels()}:
            self.add_error(None, _("Give a number for at least one day."))
        exact = given["exact_grade"] and given["grade"] is not None
        subject = Subject(tuple(sorted(given["shifts"])), given["grade"], exact, given["skill"])
        weights = CoverWeights(**{name: given[name] for name in _WEIGHTS})
        self.row = WeeklyRow(subject, weights.model_dump(exclude_defaults=True), week)


class ExceptionForm(forms.Form):
    subject = forms.ChoiceField(label=_("Shift and nurses"))
    first = DayField(label=_("Date"))
    last = DayField(label=_("Until (optional)"), required=False)
    minimum = _heads(LEVELS["minimum"], in_table=False)
    preferred = _heads(LEVELS["preferred"], in_table=False)
    maximum = _heads(LEVELS["maximum"], in_table=False)

    def __init__(self, data: Any, subjects: Sequence[Subject], wording: Wording) -> None:
        super().__init__(data)
        self.subjects = {subject.token: subject for subject in subjects}
        self.fields["subject"].choices = [(t, wording.both(s)) for t, s in self.subjects.items()]  # type: ignore[attr-defined]
        self.fields["minimum"].required = True

    def stated(self) -> tuple[Subject, Any, Any, Levels]:
        given = self.cleaned_data
        levels = Levels(*(given[level] for level in LEVELS))
        return (
            self.subjects[given["subject"]],
            given["first"],
            given["last"] or given["first"],
            levels,
        )
