"""The figures that rosters are compared by, and the words for each."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from django.utils.formats import number_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling.choosing.summary import (
    BALANCE,
    CHANGES,
    COVER,
    FAIRNESS,
    PATTERNS,
    PREFERRED,
    REQUESTS,
    Summary,
    measure_of,
)
from solvers import Problem

Counted = Callable[[int], str]


@dataclass(frozen=True)
class Measure:
    key: str
    topic: str  # what she ranks: "Cover"
    label: str  # an axis or a column: "Shifts short"
    best: str  # a card's name, if no roster does better
    better: str  # a card's name, if it only beats the recommended one
    noun: Counted  # follows the figure
    more: Counted  # a count that is higher, with `{}` for the difference
    fewer: Counted
    meaning: str = ""

    @property
    def is_share(self) -> bool:
        """Refusals are counted, but shown as the share that is granted."""
        return self.key == REQUESTS

    def count(self, summary: Summary) -> float:
        return summary["counts"].get(self.key, 0)

    def value(self, summary: Summary) -> float:
        """A share is rounded down, so that it is never flattered."""
        if not self.is_share:
            return self.count(summary)
        asked = summary["requests"]
        return 1000 * (asked - self.count(summary)) // asked / 10 if asked else 100

    def figure(self, summary: Summary) -> tuple[str, str]:
        """The amount and the words after it: "92%" and "of requests granted"."""
        value = self.value(summary)
        amount = f"{math.floor(value)}%" if self.is_share else number(value)
        return amount, self.noun(_for_plural(value))

    def exactly(self, summary: Summary) -> str:
        return number(self.value(summary)) + ("%" if self.is_share else "")

    def change(self, by: float) -> str:
        words = self.more if by > 0 else self.fewer
        return words(_for_plural(abs(by))).format(number(abs(by)))


class Trade(NamedTuple):
    """What one roster gains and gives up against another."""

    gains: list[str]
    losses: list[str]


def measures_of(problem: Problem) -> list[Measure]:
    """Those that the ward has something to count for, whichever objectives were searched."""
    rules: dict[str, set[str]] = defaultdict(set)
    for source in dict.fromkeys(problem.sources()):
        if source.kind in ("demand", "request"):
            rules[COVER if source.kind == "demand" else REQUESTS] = set()
        elif source.weight:
            rules[measure_of(problem, source)].add(source.text)
    if any(cover.preferred is not None or cover.maximum is not None for cover in problem.covers):
        rules[PREFERRED] = set()
    usual = {measure.key: measure for measure in _usual_measures()}
    own = [_own_measure(key, texts) for key, texts in rules.items() if key not in usual]
    if own:
        usual[PATTERNS] = replace(
            usual[PATTERNS],
            label=_("Other soft rules broken"),
            noun=lambda n: ngettext("other soft rule broken", "other soft rules broken", n),
        )
    return [measure for key, measure in usual.items() if key in rules] + own


def trade(measures: Sequence[Measure], mine: Summary, other: Summary) -> Trade:
    changes: list[tuple[float, str]] = []
    for measure in measures:
        by = round(measure.count(mine) - measure.count(other), 2)
        nights = mine["nights_short"] - other["nights_short"] if measure.key == COVER else 0
        if nights:
            changes += _nights_and_days(nights, int(by) - nights)
        else:
            changes.append((by, measure.change(by)))
    return Trade([text for by, text in changes if by < 0], [text for by, text in changes if by > 0])


def number(value: float) -> str:
    return number_format(int(value) if value == int(value) else round(value, 2))


def _for_plural(value: float) -> int:
    return int(value) if value == int(value) else 2


def _nights_and_days(nights: int, days: int) -> list[tuple[float, str]]:
    """A night short is the harder to fill, so it is never netted off against a day."""
    n, d = abs(nights), abs(days)
    if nights > 0:
        of_nights = ngettext("{} more night short", "{} more nights short", n)
    else:
        of_nights = ngettext("{} fewer night short", "{} fewer nights short", n)
    if days > 0:
        of_days = ngettext("{} more day shift short", "{} more day shifts short", d)
    else:
        of_days = ngettext("{} fewer day shift short", "{} fewer day shifts short", d)
    return [(nights, of_nights.format(n)), (days, of_days.format(d))]


def _own_measure(key: str, rules: set[str]) -> Measure:
    """A rule, or a group of rules, that is an objective of its own."""
    name = next(iter(rules)) if len(rules) == 1 else key.replace("_", " ").capitalize()
    literal = name.replace("{", "{{").replace("}", "}}")
    return Measure(
        key,
        name,
        name,
        _("Best on “%s”") % name,
        _("Better on “%s”") % name,
        lambda n: ngettext("breach of “%s”", "breaches of “%s”", n) % name,
        lambda n: ngettext("{} more breach of “%s”", "{} more breaches of “%s”", n) % literal,
        lambda n: ngettext("{} fewer breach of “%s”", "{} fewer breaches of “%s”", n) % literal,
    )


def _usual_measures() -> list[Measure]:
    return [
        Measure(
            COVER,
            _("Cover"),
            _("Shifts short"),
            _("Best cover"),
            _("Better cover"),
            lambda n: ngettext("shift short", "shifts short", n),
            lambda n: ngettext("{} more shift short", "{} more shifts short", n),
            lambda n: ngettext("{} fewer shift short", "{} fewer shifts short", n),
            _("One for each nurse that a shift lacks, or lacks in a grade or a skill."),
        ),
        Measure(
            REQUESTS,
            _("Requests"),
            _("Requests granted"),
            _("Most requests granted"),
            _("More requests granted"),
            lambda n: _("of requests granted"),
            lambda n: ngettext("{} fewer request granted", "{} fewer requests granted", n),
            lambda n: ngettext("{} more request granted", "{} more requests granted", n),
            _("Each day's request counts once, whatever its priority. Leave is not a request."),
        ),
        Measure(
            FAIRNESS,
            _("Fairness"),
            _("Uneven shares"),
            _("Fairest"),
            _("Fairer"),
            lambda n: ngettext("uneven share", "uneven shares", n),
            lambda n: ngettext("{} more uneven share", "{} more uneven shares", n),
            lambda n: ngettext("{} fewer uneven share", "{} fewer uneven shares", n),
            _(
                "One for each night or weekend that a nurse has above or below her fair share, "
                "and for each refusal above it."
            ),
        ),
        Measure(
            PATTERNS,
            _("Working patterns"),
            _("Soft rules broken"),
            _("Kindest patterns"),
            _("Kinder patterns"),
            lambda n: ngettext("soft rule broken", "soft rules broken", n),
            lambda n: ngettext("{} more soft rule broken", "{} more soft rules broken", n),
            lambda n: ngettext("{} fewer soft rule broken", "{} fewer soft rules broken", n),
            _("Breaches of the working rules that may give way. A must is never counted here."),
        ),
        Measure(
            PREFERRED,
            _("Preferred staffing"),
            _("Shifts not as preferred"),
            _("Nearest to preferred"),
            _("Nearer to preferred"),
            lambda n: ngettext("shift not as preferred", "shifts not as preferred", n),
            lambda n: ngettext(
                "{} more shift not as preferred", "{} more shifts not as preferred", n
            ),
            lambda n: ngettext(
                "{} fewer shift not as preferred", "{} fewer shifts not as preferred", n
            ),
            _("Shifts that have enough nurses, but fewer or more than the ward would like."),
        ),
        Measure(
            BALANCE,
            _("Even cover"),
            _("Spread of spare nurses"),
            _("Most even cover"),
            _("More even cover"),
            lambda n: _("spread of spare nurses"),
            lambda n: _("Cover less even by {}"),
            lambda n: _("Cover more even by {}"),
            _("How far a shift's spare nurses typically lie from the average over all shifts."),
        ),
        Measure(
            CHANGES,
            _("Few changes"),
            _("Cells changed"),
            _("Fewest changes"),
            _("Fewer changes"),
            lambda n: ngettext("cell changed", "cells changed", n),
            lambda n: ngettext("{} more cell changed", "{} more cells changed", n),
            lambda n: ngettext("{} fewer cell changed", "{} fewer cells changed", n),
            _("Cells that differ from the roster that the search began from."),
        ),
    ]
