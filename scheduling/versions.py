"""The versions of a period's roster, and the differences between them."""

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple, Self

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from scheduling.grid.table import shift_title
from scheduling.models import Period, Roster
from solvers import WardDocument
from solvers.document import fields
from solvers.document.shifts import ShiftType
from wards.models import Nurse, Ward
from wards.statements import statement

RECENT = dt.timedelta(weeks=4)


def current_roster(period: Period) -> Roster | None:
    return period.rosters.filter(is_current=True).first()


class Plan(NamedTuple):
    """Cells with the shift types that they meant: all that a nurse is told."""

    start: dt.date
    cells: fields.Roster
    shift_types: Sequence[ShiftType]

    @classmethod
    def of(cls, document: WardDocument, cells: fields.Roster) -> Self:
        return cls(document.start, cells, document.shift_types)

    def shifts(self, nurse: str) -> dict[dt.date, ShiftType]:
        types = {shift.id: shift for shift in self.shift_types}
        days = enumerate(self.cells.get(nurse, ()))
        return {self.start + dt.timedelta(day): types[key] for day, key in days if key}


class Version(NamedTuple):
    id: int
    period_id: int
    number: int
    published_at: dt.datetime
    plan: Plan


def versions_of(rosters: QuerySet[Roster]) -> Iterator[Version]:
    """In one query, and without reading each roster's whole ward document."""
    return _versions(_version_rows(rosters))


def _version_rows(rosters: QuerySet[Roster]) -> QuerySet[Any]:
    columns = "pk", "period", "version", "published_at", "period__start", "cells"
    return rosters.values_list(*columns, "snapshot__shift_types")


def _versions(rows: Iterable[Any]) -> Iterator[Version]:
    for pk, period, number, published_at, start, cells, shifts in rows:
        plan = Plan(start, cells, [ShiftType.model_validate(shift) for shift in shifts])
        yield Version(pk, period, number, published_at, plan)


class Difference(NamedTuple):
    nurse: str
    date: dt.date
    before: ShiftType | None
    after: ShiftType | None

    @property
    def was(self) -> str:
        return shift_title(self.before) if self.before else _("Off")

    @property
    def now(self) -> str:
        return shift_title(self.after) if self.after else _("Off")

    @property
    def briefly(self) -> tuple[str, str]:
        """Before and after, with the times only where they are what changed."""
        if self.before and self.after and self.before.id == self.after.id:
            return self.was, self.now
        was, now = (shift.label if shift else _("Off") for shift in (self.before, self.after))
        return was, now


def differences(old: Plan, new: Plan, nurse: str | None = None) -> list[Difference]:
    """For one nurse or for all. The same shift at other times is a difference too."""
    found = []
    alike = old.start == new.start and old.shift_types == new.shift_types
    for key in [nurse] if nurse else dict.fromkeys([*new.cells, *old.cells]):
        if alike and old.cells.get(key) == new.cells.get(key):
            continue
        before, after = old.shifts(key), new.shifts(key)
        for date in sorted(before.keys() | after.keys()):
            was, now = before.get(date), after.get(date)
            if not (was and now and (was.id, was.span) == (now.id, now.span)):
                found.append(Difference(key, date, was, now))
    return found


class News(NamedTuple):
    ward: Ward
    version: Version
    changes: list[Difference]


def changes_for(nurses: Iterable[Nurse]) -> list[News]:
    """What each later version changed for them, newest first, in periods that are recent."""
    found = []
    for nurse in nurses:
        ward = nurse.ward
        for old, new in pairwise(_versions(_revised(ward.pk, ward.today() - RECENT))):
            is_later = old.period_id == new.period_id
            if is_later and (hers := differences(old.plan, new.plan, nurse.key)):
                found.append(News(ward, new, hers))
    return sorted(found, key=lambda news: news.version.id, reverse=True)


@statement
def _revised(ward: int, since: dt.date) -> QuerySet[Any]:
    """The versions of the periods that have more than one."""
    rosters = Roster.objects.filter(period__ward=ward, period__end__gte=since)
    return _version_rows(rosters.exclude(version=1, is_current=True).order_by("period", "version"))


def by_nurse(
    found: Sequence[Difference], *documents: WardDocument
) -> list[tuple[str, list[Difference]]]:
    """Each nurse's name with her differences, in the order of the grid."""
    names = {nurse.id: nurse.label for document in documents for nurse in document.nurses}
    hers: dict[str, list[Difference]] = {key: [] for key in names}
    for difference in found:
        hers[difference.nurse].append(difference)
    return [(names[key], some) for key, some in hers.items() if some]
