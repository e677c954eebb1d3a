"""Where a period stands among the four steps, and what comes next."""

from dataclasses import dataclass
from typing import Any

from django.db.models import Case, Exists, OuterRef, QuerySet, When
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from scheduling.models import Candidate, Draft, Period, Roster, Run
from wards.statements import statement

STEPS = {
    "requests": _("Requests"),
    "generate": _("Generate"),
    "choose": _("Choose"),
    "publish": _("Publish"),
}


@dataclass(frozen=True)
class Stage:
    """How far a period has come: the step that it is at, and the action that moves it on."""

    step: str
    steps_done: int
    status: StrOrPromise
    tone: str
    next_step: str
    next_action: StrOrPromise


COLLECTING = Stage("requests", 0, _("Collecting requests"), "", "generate", _("Generate rosters"))
SEARCHING = Stage("generate", 1, _("Generating"), "info", "generate", _("Watch the search"))
CHOOSING = Stage("choose", 2, _("Ready to choose"), "info", "choose", _("Choose a roster"))
DRAFTED = Stage("choose", 3, _("Draft"), "warn", "publish", _("Go on to publish"))
PUBLISHED = Stage("publish", 4, _("Published"), "good", "publish", _("See the roster"))
_STAGES = COLLECTING, SEARCHING, CHOOSING, DRAFTED, PUBLISHED


def stages(periods: QuerySet[Period]) -> dict[int, Stage]:
    """The stage of each period, by its id, in one query."""
    return {pk: _STAGES[number] for pk, number in _stage_numbers(periods)}


def stage_of(period: Period) -> Stage:
    [(_pk, number)] = _stage_number(period.pk)
    return _STAGES[number]


def step_url(period: Period, step: str) -> str:
    return reverse(f"period-{step}", args=[period.pk])


@statement
def _stage_number(period: int) -> QuerySet[Any]:
    return _stage_numbers(Period.objects.filter(pk=period))


def _stage_numbers(periods: QuerySet[Period]) -> QuerySet[Any]:
    """A period is at the first of these stages whose sign it shows."""
    this = OuterRef("pk")
    unfinished = [Run.State.QUEUED, Run.State.RUNNING]
    signs = {
        PUBLISHED: Roster.objects.filter(period=this),
        DRAFTED: Draft.objects.filter(period=this),
        SEARCHING: Run.objects.filter(
            period=this, purpose=Run.Purpose.GENERATE, state__in=unfinished
        ),
        CHOOSING: Candidate.objects.filter(run__period=this),
    }
    cases = (When(Exists(sign), then=_STAGES.index(stage)) for stage, sign in signs.items())
    return periods.values_list("pk", Case(*cases, default=_STAGES.index(COLLECTING)))
