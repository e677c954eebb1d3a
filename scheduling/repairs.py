"""Searching for the fewest changes that cover a published roster's open shifts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling import runs
from scheduling.mending import OpenShift, Standing
from scheduling.models import Candidate, Period, Run
from scheduling.rechecking import Cells, fit, setbacks
from scheduling.versions import Difference, Plan, differences
from solvers import Violation, WardDocument, check
from solvers.checker import worsened
from solvers.document.demand import Demand
from solvers.document.requests import Pin
from wards.models import User

OBJECTIVES = ("changes", "cover")
MOST_OFFERS = 4


def start_repair(
    period: Period, user: User | None, *, seconds: float | None = None, seed: int | None = None
) -> Run:
    """Queue the search. Raises ValidationError if nothing is published, or nothing is ahead."""
    standing = Standing(period)
    if standing.clock.today >= period.days:
        raise ValidationError(_("This period is over, so there is nothing left to repair."))
    return runs.start_run(
        period,
        user=user,
        purpose=Run.Purpose.REPAIR,
        document=repair_document(standing),
        objectives=OBJECTIVES,
        seconds=seconds,
        seed=seed,
        initial=[standing.cells],
        context={"version": standing.roster.version},
    )


def repair_document(standing: Standing) -> WardDocument:
    """The ward with the roster as its baseline, and all that has already happened held fast."""
    document, today = standing.document, standing.clock.today
    held = _held_cells(standing)
    pins = [Pin(nurse=n, date=document.date(day), shift=standing.cells[n][day]) for n, day in held]
    ended = [key for key in standing.shift_types if standing.clock.has_ended(today, key)]
    date = document.date(today)
    too_late = [
        {"kind": "never_work", "shifts": ended, "nurse": nurse, "first_day": date, "last_day": date}
        for nurse in standing.cells
        if ended and today >= 0 and (nurse, today) not in held
    ]
    return document.replace(
        pins=pins,
        baseline=standing.cells,
        rules=[*document.rules, *too_late],
        demand=list(_heads_first(document.demand)),
    )


def _heads_first(demand: Sequence[Demand]) -> Iterator[Demand]:
    """A shift's smaller lines of demand weigh a little less than its largest.

    Moving a trained nurse from one shift to another can meet two lines and fail one. That must
    not beat calling someone in, for it leaves as many nurses missing.
    """
    largest = {frozenset(line.shifts): line for line in sorted(demand, key=lambda d: d.minimum)}
    for line in demand:
        weight, main = line.weights.below_minimum, largest[frozenset(line.shifts)]
        if line.subject != main.subject and (most := main.weights.below_minimum):
            weight = min(weight, most - most // 10)
        weights = line.weights.model_copy(update={"below_minimum": weight})
        yield line.model_copy(update={"weights": weights})


def _held_cells(standing: Standing) -> dict[tuple[str, int], None]:
    """The past; and the whole row of a nurse for whom a manager has already overruled a must."""
    document = standing.document
    exempt = {violation.nurse for violation in standing.overruled}
    pinned = {(pin.nurse, document.day(pin.date)) for pin in document.pins}
    return dict.fromkeys(
        (nurse, day)
        for nurse, row in standing.cells.items()
        for day, shift in enumerate(row)
        if day < standing.clock.today
        or (shift and standing.clock.has_begun(day, shift))
        or nurse in exempt
        or (nurse, day) in pinned
    )


@dataclass(frozen=True)
class Offer:
    candidate: Candidate | None  # None for leaving the others' shifts as they are
    changes: list[Difference]
    open_shifts: list[OpenShift]
    broken: list[Violation]  # less those that a manager has already overruled
    drawbacks: list[Violation]
    penalty: float

    @property
    def short(self) -> int:
        return sum(shift.nurses for shift in self.open_shifts)

    def __str__(self) -> str:
        count = len(self.changes)
        changes = ngettext("%d change", "%d changes", count) % count if count else _("No changes")
        cover = _("%d short") % self.short if self.short else _("fully covered")
        return f"{changes}, {cover}"


def offers(run: Run, standing: Standing) -> list[Offer]:
    """A few repairs, fewest changes first. Each further change has to buy cover or a rule."""
    found = [_offer(standing, None, standing.cells), *_searched(run, standing)]
    kept: list[Offer] = []
    for offer in sorted(found, key=lambda o: (len(o.changes), len(o.broken), o.short, o.penalty)):
        if not any(o.short <= offer.short and len(o.broken) <= len(offer.broken) for o in kept):
            kept.append(offer)
    if len(kept) <= MOST_OFFERS:
        return kept
    return [kept[round(n * (len(kept) - 1) / (MOST_OFFERS - 1))] for n in range(MOST_OFFERS)]


def _searched(run: Run, standing: Standing) -> Iterator[Offer]:
    for candidate in runs.archive(run):
        offer = _offer(standing, candidate, fit(candidate.cells, standing.document))
        if not any(_is_too_late(standing, change) for change in offer.changes):
            yield offer


def _is_too_late(standing: Standing, change: Difference) -> bool:
    """Time goes on after a search."""
    day = standing.document.day(change.date)
    if change.before and standing.clock.has_begun(day, change.before.id):
        return True
    return change.after is not None and standing.clock.has_ended(day, change.after.id)


def _offer(standing: Standing, candidate: Candidate | None, cells: Cells) -> Offer:
    document, score = standing.document, check(standing.problem, cells)
    changes = differences(Plan.of(document, standing.cells), Plan.of(document, cells))
    moved = dict.fromkeys(change.nurse for change in changes)
    later = [v for nurse in moved for v in standing.sequel.broken_by(nurse, cells[nurse])]
    return Offer(
        candidate,
        changes,
        standing.open_shifts_in(score),
        broken=worsened(standing.overruled, (v for v in score.violations if v.hard)) + later,
        drawbacks=setbacks(standing.score.violations, score.violations),
        penalty=score.penalty,
    )
