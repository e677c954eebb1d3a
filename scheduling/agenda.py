"""A nurse's published days, and who is on with her. It tells nothing else about anyone."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from scheduling.models import Roster
from scheduling.versions import Plan
from solvers.document import staff
from solvers.document.shifts import ShiftType
from wards.colours import swatches
from wards.models import Nurse, Request, Ward
from wards.statements import statement


@dataclass(frozen=True)
class Entry:
    """A shift, leave or a duty."""

    date: dt.date
    ward: Ward
    name: str
    letter: str
    swatch: str
    start: dt.time | None = None
    end: dt.time | None = None
    colleagues: tuple[str, ...] = ()

    @property
    def is_work(self) -> bool:
        return self.swatch != "leave"

    @property
    def is_over(self) -> bool:
        """By the ward's clock. One that ends in the morning, or has no times, lasts out its day."""
        ends_that_day = self.start and self.end and self.start < self.end
        end = self.end if ends_that_day and self.end else dt.time.max
        return dt.datetime.combine(self.date, end, self.ward.zone) < timezone.now()


@statement
def current_rosters(ward: int, first: dt.date, last: dt.date) -> QuerySet[Roster]:
    """To link to, so without what they hold."""
    rosters = Roster.objects.current(ward, first, last).order_by("period__start")
    return rosters.select_related("period__ward").defer("cells", "snapshot", "tallies")


def agenda(nurse: Nurse, first: dt.date, last: dt.date) -> dict[dt.date, Entry | None]:
    """Each published day from `first` to `last`, in order. None is a day off."""
    fixed = _absences(nurse.pk, first, last)
    absences = sorted(fixed, key=lambda row: row.date is None)  # a dated one comes first
    days: dict[dt.date, Entry | None] = {}
    for start, cells, types, nurses in _published(nurse.ward_id, first, last):
        if nurse.key in cells:
            plan = Plan(start, cells, [ShiftType.model_validate(shift) for shift in types])
            team = [staff.Nurse.model_validate(other) for other in nurses]
            shifts = {entry.date: entry for entry in _shifts(nurse, plan, team)}
            for date in (start + dt.timedelta(day) for day in range(len(cells[nurse.key]))):
                if first <= date <= last:
                    days[date] = shifts.get(date) or _absence(nurse, absences, date)
    return days


@statement
def _absences(nurse: int, first: dt.date, last: dt.date) -> QuerySet[Request]:
    hers = Request.objects.filter(nurse=nurse).between(first, last).approved()
    return hers.filter(kind__in=[Request.Kind.LEAVE, Request.Kind.DUTY]).select_related("nurse")


@statement
def _published(ward: int, first: dt.date, last: dt.date) -> QuerySet[Any]:
    """Without the rest of each ward document, which is most of it."""
    rosters = Roster.objects.current(ward, first, last).order_by("period__start")
    return rosters.values_list(
        "period__start", "cells", "snapshot__shift_types", "snapshot__nurses"
    )


def _shifts(nurse: Nurse, plan: Plan, team: list[staff.Nurse]) -> Iterator[Entry]:
    types = {shift.id: shift for shift in plan.shift_types}
    colours = swatches(plan.shift_types)
    others = [(other.label, plan.cells[other.id]) for other in team if other.id != nurse.key]
    together = {
        key: {other.id for other in types.values() if work_together(types[key], other)}
        for key in set(plan.cells[nurse.key])
        if key is not None
    }
    for day, key in enumerate(plan.cells[nurse.key]):
        if key is None:
            continue
        shift = types[key]
        yield Entry(
            date=plan.start + dt.timedelta(day),
            ward=nurse.ward,
            name=shift.label,
            letter=shift.code or shift.id,
            swatch=colours[key],
            start=shift.start,
            end=shift.end,
            colleagues=tuple(name for name, row in others if row[day] in together[key]),
        )


def work_together(one: ShiftType, other: ShiftType) -> bool:
    """Whether they share half of the shorter shift: a long day and an early do, a handover not."""
    if one.span is None or other.span is None:
        return one.id == other.id
    (start, end), (other_start, other_end) = one.span, other.span
    shared = min(end, other_end) - max(start, other_start)
    return 2 * shared >= min(end - start, other_end - other_start)


def _absence(nurse: Nurse, absences: list[Request], date: dt.date) -> Entry | None:
    for row in absences:
        if row.date == date or (row.date is None and row.to_part().stands_on(date)):
            name = row.label or row.get_kind_display()
            initials = "".join(word[0] for word in name.split()[:2]).upper()
            return Entry(date, nurse.ward, name, initials, row.kind, row.start, row.end)
    return None
