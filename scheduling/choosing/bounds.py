"""What a search has proved about every possible roster, in a manager's words."""

import math
from collections.abc import Mapping, Sequence

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling.choosing.entries import Entry
from scheduling.choosing.measures import Measure
from solvers.problem import TOTAL

SHIFTS_SHORT = "shifts_short"

# A wider gap says more about the bound than about the roster.
_WIDEST_PERCENT = 10
_ROUNDING = 1e-6


def bound_sentences(
    bounds: Mapping[str, float], entries: Sequence[Entry], measures: Sequence[Measure]
) -> list[str]:
    """A bound speaks only of rosters that keep every hard rule."""
    sentences = []
    if (short := math.ceil(bounds.get(SHIFTS_SHORT, 0) - _ROUNDING)) > 0:
        text = ngettext(
            "No roster can leave fewer than %d shift short.",
            "No roster can leave fewer than %d shifts short.",
            short,
        )
        sentences.append(text % short)
    if not (legal := [entry for entry in entries if not entry.hard]):
        return sentences
    gap = _gap(min(entry.penalty for entry in legal), bounds.get(TOTAL))
    if gap == 0:
        sentences.append(_("By the ward's weights, no roster can beat the best one here."))
    elif gap:
        text = _("By the ward's weights, the best one here is within %d%% of the best possible.")
        sentences.append(text % gap)
    for measure in measures:
        best = min(entry.objectives.get(measure.key, 0) for entry in legal)
        gap = _gap(best, bounds.get(measure.key)) if best else None
        if gap == 0:
            sentences.append(_("%s: no roster can do better than the best here.") % measure.topic)
        elif gap:
            text = _("%(topic)s: the best here is within %(gap)d%% of the best possible.")
            sentences.append(text % {"topic": measure.topic, "gap": gap})
    return sentences


def _gap(best: float, bound: float | None) -> int | None:
    """In per cent of the bound and rounded up, or None if it is not worth saying."""
    if bound is not None and best <= bound + _ROUNDING:
        return 0
    if bound is None or bound <= 0:
        return None
    percent = max(math.ceil(100 * (best - bound) / bound - _ROUNDING), 1)
    return percent if percent <= _WIDEST_PERCENT else None
