"""Evening things out: between nurses, over past periods too, and between shifts."""

import math
from typing import TYPE_CHECKING, Literal, Self

from pydantic import model_validator

from solvers.document.fields import Weight
from solvers.primitives import Finding, Pattern
from solvers.rules.base import Lowered, Rule, Strength
from solvers.words import _, ngettext

if TYPE_CHECKING:
    from solvers.document.ward import WardDocument
    from solvers.lowering.scope import Scope


class _FairRule(Rule):
    """Charges the squared distance from her share, which may be rounded either way."""

    topic = _("Fairness")
    default_objective = "fairness"
    weight: Strength | Weight = "nice"

    @staticmethod
    def near(scope: "Scope", share: float | None, *patterns: Pattern) -> Lowered:
        if share is not None:
            least, most = math.floor(share), math.ceil(share)
            yield scope.count(*patterns, minimum=least, maximum=most, squared=True)


class FairNights(_FairRule):
    kind: Literal["fair_nights"] = "fair_nights"
    template = _("Share nights fairly, past rosters included")

    def lower(self, scope: "Scope") -> Lowered:
        nights = scope.each_day(scope.nights, scope.almanac.period)
        return self.near(scope, scope.shares.nights.get(scope.nurse.id), nights)

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        text = ngettext("works {} night, {}", "works {} nights, {}", found.total)
        return text.format(found.total, _("which is not her fair share"))


class FairWeekends(_FairRule):
    kind: Literal["fair_weekends"] = "fair_weekends"
    template = _("Share weekends fairly, past rosters included")

    def lower(self, scope: "Scope") -> Lowered:
        worked = scope.worked_weekends([day for day in scope.almanac.weekends if day >= 0])
        return self.near(scope, scope.shares.weekends.get(scope.nurse.id), *worked)

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        text = ngettext("works {} weekend, {}", "works {} weekends, {}", found.total)
        return text.format(found.total, _("which is not her fair share"))


class FairRefusals(_FairRule):
    kind: Literal["fair_refusals"] = "fair_refusals"
    template = _("Share refused requests fairly, past rosters included")

    def lower(self, scope: "Scope") -> Lowered:
        refused = (
            Pattern((wish.refused_by,), frozenset({wish.day}))
            for wish in scope.diary.wishes
            if wish.day in scope.held
        )
        most = math.ceil(scope.shares.refusals[scope.nurse.id])
        yield scope.count(*refused, maximum=most, squared=True)

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        text = ngettext("has {} request refused, {}", "has {} requests refused, {}", found.total)
        return text.format(found.total, _("more than her fair share"))


class Balance(Rule):
    """Costs its weight times the variance of surplus over the shifts of the period."""

    kind: Literal["balance"] = "balance"
    topic = _("Fairness")
    template = _("Spread spare and missing nurses evenly over the shifts")
    default_objective = "balance"
    weight: Strength | Weight = "important"

    @model_validator(mode="after")
    def _is_for_the_whole_ward(self) -> Self:
        if self.cost is None:
            raise ValueError("cover always gives way, so balance cannot be a must")
        if self.contract or self.nurse or self.first_day or self.last_day:
            raise ValueError("balance is measured over the whole ward and the whole period")
        return self
