"""The custom pattern rule, which is the count primitive in a ward's terms."""

from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from solvers import limits, words
from solvers.document.fields import Date, Frozen, Id, Weekday
from solvers.primitives import FREE, Days, Finding, Pattern, Values
from solvers.rules.base import Lowered, Rule
from solvers.rules.blanks import LargeNumber, Per, Text
from solvers.words import _, ngettext

if TYPE_CHECKING:
    from solvers.document.ward import WardDocument
    from solvers.lowering.scope import Scope

_MOST_PATTERNS = 1_000


class Step(Frozen):
    """One day of a pattern, where no single word says it."""

    shifts: tuple[Id, ...] = ()
    off: bool = Field(False, description="Whether a day off or leave matches too.")


class CustomSequence(Frozen):
    steps: tuple[Literal["on", "off", "any"] | Step, ...] = Field(
        min_length=1, max_length=limits.PATTERN_DAYS
    )
    weekdays: tuple[Weekday, ...] = Field((), description="If given, it starts only on these.")
    dates: tuple[Date, ...] = Field((), description="If given, it starts only on these.")
    points: Annotated[int, Field(ge=1, le=10_000)] = Field(1, description="What a match counts as.")

    def lower(self, scope: "Scope") -> Pattern:
        on: Days | None = scope.almanac.on_weekdays(self.weekdays) if self.weekdays else None
        if self.dates:
            dated = frozenset(map(scope.ward.day, self.dates))
            on = dated if on is None else on & dated
        steps = (self._values(step, scope) for step in self.steps)
        return scope.pattern(*steps, on=on, weight=self.points)

    @staticmethod
    def _values(step: str | Step, scope: "Scope") -> Values:
        if isinstance(step, str):
            return {"on": scope.working, "off": FREE, "any": scope.anything}[step]
        shifts = scope.values(step.shifts) if step.shifts else frozenset()
        return shifts | FREE if step.off else shifts


class CustomPattern(Rule):
    """Holds the matches of some sequences of days between two bounds. By default, to none."""

    kind: Literal["pattern"] = "pattern"
    topic = _("Custom")
    template = "{label}"
    label: Text
    patterns: tuple[CustomSequence, ...] = Field(min_length=1, max_length=_MOST_PATTERNS)
    minimum: LargeNumber = 0
    maximum: LargeNumber | None = 0
    per: Per = "period"
    squared: bool = Field(False, description="Whether the excess is squared.")
    step: int = Field(1, ge=1, le=1_000_000, description="Each started step of the excess costs.")
    in_minutes: bool = Field(False, description="Whether points are minutes, to be told as hours.")

    @model_validator(mode="after")
    def _can_be_kept(self) -> Self:
        if self.maximum is not None and self.minimum > self.maximum:
            raise ValueError("the minimum is above the maximum")
        return self

    def lower(self, scope: "Scope") -> Lowered:
        patterns = [sequence.lower(scope) for sequence in self.patterns]
        for window in scope.windows(self.per):
            # In the period, a match may begin in her history. Elsewhere it lies in the window.
            inside = [self._within(pattern, window.days) for pattern in patterns]
            most = None if self.maximum is None else window.most(self.maximum)
            least = window.least(self.minimum)
            yield scope.count(
                *inside, minimum=least, maximum=most, squared=self.squared, step=self.step
            )

    def _within(self, pattern: Pattern, days: Days) -> Pattern:
        last = len(pattern.steps) - 1
        starts = (day for day in pattern.starts if day + last in days)
        if self.per != "period":
            starts = (day for day in starts if day in days)
        return pattern._replace(starts=frozenset(starts))

    def mentions(self) -> Iterator[tuple[str, str, Collection[str | None]]]:
        yield from super().mentions()
        for index, sequence in enumerate(self.patterns):
            steps = (step for step in sequence.steps if isinstance(step, Step))
            yield f"patterns[{index}]", "shift type", [s for step in steps for s in step.shifts]

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        if self.in_minutes:
            return _("has {hours}").format(hours=words.hours(found.total))
        if self.maximum == 0 and not self.squared and self.step == 1:
            return _("has {shifts}").format(shifts=_(", then ").join(found.shifts))
        text = ngettext("has the pattern {} time", "has the pattern {} times", found.total)
        return text.format(found.total)
