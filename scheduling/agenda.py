"""A nurse's published days, and who is on with her. It tells nothing else about anyone."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass

from django.db.models import QuerySet
from django.utils import timezone

from scheduling.models import Roster
from solvers.document.shifts import ShiftType
from wards.colours import swatches
from wards.models import Nurse, Request, Ward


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


def current_rosters(nurse: Nurse, first: dt.date, last: dt.date) -> QuerySet[Roster]:
    rosters = Roster.objects.current(nurse.ward, first, last)
    return rosters.select_related("period__ward").order_by("period__start")


def agenda(nurse: Nurse, first: dt.date, last: dt.date) -> dict[dt.date, Entry | None]:
    """Each published day from `first` to `last`, in order. None is a day off."""
    fixed = nurse.requests.between(first, last).approved()
    fixed = fixed.filter(kind__in=[Request.Kind.LEAVE, Request.Kind.DUTY])
    absences = sorted(fixed, key=lambda row: row.date is None)  # a dated one comes first
    days: dict[dt.date, Entry | None] = {}
    for roster in current_rosters(nurse, first, last):
        if nurse.key in roster.cells:
            shifts = {entry.date: entry for entry in _shifts(nurse, roster)}
            for date in roster.period.dates:
                if first <= date <= last:
                    days[date] = shifts.get(date) or _absence(nurse, absences, date)
    return days


def _shifts(nurse: Nurse, roster: Roster) -> Iterator[Entry]:
    document = roster.document
    types = {shift.id: shift for shift in document.shift_types}
    colours = swatches(document.shift_types)
    others = [(n.label, roster.cells[n.id]) for n in document.nurses if n.id != nurse.key]
    together = {
        key: {other.id for other in types.values() if work_together(types[key], other)}
        for key in set(roster.cells[nurse.key]) - {None}
    }
    for day, key in enumerate(roster.cells[nurse.key]):
        if key is None:
            continue
        shift = types[key]
        yield Entry(
            date=document.date(day),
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
