"""Who works with whom, who may work what, and set patterns of work."""

from typing import TYPE_CHECKING, ClassVar, Literal

from pydantic import Field

from solvers.document.demand import CoverWeights
from solvers.document.fields import Weight
from solvers.primitives import OFF, Cover, Finding, Pair, Values
from solvers.rules.base import Lowered, Rule, Strength
from solvers.rules.blanks import Cycle, Day, NurseId, SkillId, SomeShifts
from solvers.words import _

if TYPE_CHECKING:
    from solvers.document.ward import WardDocument
    from solvers.lowering.scope import Scope


class _PairRule(Rule):
    topic = _("People")
    together: ClassVar[bool]
    other: NurseId
    by_times: bool = Field(False, description="Whether shifts are compared by their times.")

    def lower(self, scope: "Scope") -> Lowered:
        other = [nurse.id for nurse in scope.ward.nurses].index(self.other)
        if other != scope.diary.index:
            days = frozenset(day for day in scope.held if day >= 0)
            for value in sorted(scope.any_shift):
                shifts = frozenset({value}), self._same_as(value, scope)
                yield Pair(scope.source, scope.diary.index, other, days, *shifts, self.together)

    def _same_as(self, value: int, scope: "Scope") -> Values:
        """By their times, a mentor's shift must span hers, and any overlap is a meeting."""
        if not self.by_times or value not in scope.spans:
            return frozenset({value})
        start, end = scope.spans[value]
        return frozenset(
            other
            for other, (first, last) in scope.spans.items()
            if (first <= start and end <= last if self.together else first < end and start < last)
        )


class WorkTogether(_PairRule):
    """One way, as for a student and her mentor: the mentor may work without the student."""

    kind: Literal["work_together"] = "work_together"
    template = _("Work only on the same shift as {other}")
    together = True

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        text = _("works {shift} without {other}")
        return text.format(shift=found.shifts[0], other=self.filled("other", ward))


class KeepApart(_PairRule):
    kind: Literal["keep_apart"] = "keep_apart"
    template = _("Never work on the same shift as {other}")
    together = False

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        text = _("works {shift} with {other}")
        return text.format(shift=found.shifts[0], other=self.filled("other", ward))


class NeverWork(Rule):
    kind: Literal["never_work"] = "never_work"
    topic = _("People")
    template = _("No {shifts} shifts")
    shifts: SomeShifts

    def lower(self, scope: "Scope") -> Lowered:
        yield scope.forbid(scope.pattern(scope.values(self.shifts)))

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        return _("works {shift}").format(shift=found.shifts[0])


class SkillRequired(Rule):
    kind: Literal["skill_required"] = "skill_required"
    topic = _("People")
    template = _("Only nurses with the skill {skill} work {shifts} shifts")
    skill: SkillId
    shifts: SomeShifts

    def lower(self, scope: "Scope") -> Lowered:
        if self.skill not in scope.nurse.skills + scope.nurse.secondary_skills:
            yield scope.forbid(scope.pattern(scope.values(self.shifts)))

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        return _("works {shift} without the skill for it").format(shift=found.shifts[0])


class SecondarySkill(Rule):
    """A secondary skill counts as the skill. This rule puts a price on relying on it."""

    kind: Literal["secondary_skill"] = "secondary_skill"
    topic = _("People")
    template = _("Do not rely on a nurse's secondary skill")
    weight: Strength | Weight = "nice"

    def lower(self, scope: "Scope") -> Lowered:
        secondary = set(scope.nurse.secondary_skills) - set(scope.nurse.skills)
        needs = (rule for rule in scope.ward.rules if isinstance(rule, SkillRequired))
        if shifts := [shift for rule in needs if rule.skill in secondary for shift in rule.shifts]:
            yield scope.forbid(scope.pattern(scope.values(shifts)))

    def lower_cover(self, cover: Cover, ward: "WardDocument", skill: str | None) -> Cover | None:
        """Asks for the line again, this time of the nurses whose main skill it is."""
        date = ward.date(cover.day)
        reluctant = {
            index
            for index, nurse in enumerate(ward.nurses)
            if skill in nurse.secondary_skills and skill not in nurse.skills
            if self.nurse in (None, nurse.id) and self.contract in (None, nurse.contract_on(date))
        }
        if not cover.nurses & reluctant:
            return None
        weights = cover.weights  # cover gives way, so a must is as dear as being short
        price = max(weights.below_minimum, weights.below_preferred)
        return cover._replace(
            nurses=cover.nurses - reluctant,
            minimum=cover.wanted,
            preferred=None,
            maximum=None,
            weights=CoverWeights(below_minimum=price if self.cost is None else self.cost),
            qualification=_("{skill} as a main skill").format(skill=cover.qualification),
        )

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        return _("works {shift} on a secondary skill").format(shift=found.shifts[0])


class CyclicPattern(Rule):
    """Counts from its own date, so that it keeps its place from one period to the next."""

    kind: Literal["cyclic_pattern"] = "cyclic_pattern"
    topic = _("People")
    template = _("Repeat the pattern {cycle}, counting from {anchor}")
    cycle: Cycle
    anchor: Day

    def lower(self, scope: "Scope") -> Lowered:
        for day in range(scope.ward.days):
            shift = self.cycle[(scope.ward.date(day) - self.anchor).days % len(self.cycle)]
            wanted = scope.values([shift]) if shift else {OFF}
            yield from scope.cells([day], (scope.any_shift | {OFF}) - wanted)

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        return _("has {shift}, which is not her pattern").format(shift=found.shifts[0])
