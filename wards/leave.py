"""Leave as people think of it, in spells, and what a nurse may do about her own."""

import datetime as dt
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from wards.models import Nurse, Request, User
from wards.requests import add_leave, remove_requests

LONGEST_ASKED = 92  # days at a time; longer leave is arranged with the manager, who enters it
FURTHEST_AHEAD = dt.timedelta(days=2 * 366)


@dataclass
class Spell:
    """Days of leave that follow each other and are alike. A row is stored for each day."""

    first: dt.date
    last: dt.date
    rows: list[Request]

    @property
    def leave(self) -> Request:
        """Stands for all its days."""
        return self.rows[0]

    @property
    def ids(self) -> str:
        """A form names the days that it showed, so that nothing unseen is ever decided."""
        return ",".join(str(row.pk) for row in self.rows)


def spells(requests: QuerySet[Request]) -> list[Spell]:
    """The dated leave among the requests, earliest first."""
    found: list[Spell] = []
    latest: dict[tuple[object, ...], Spell] = {}
    rows = requests.filter(kind=Request.Kind.LEAVE).select_related("nurse", "ward")
    for row in rows.order_by("date", "pk"):
        if row.date is None:
            continue
        likeness = row.nurse_id, row.state, row.label, row.note, row.made_by_id
        spell = latest.get(likeness)
        if spell and (row.date - spell.last).days <= 1:
            spell.last = row.date
            spell.rows.append(row)
        else:
            latest[likeness] = Spell(row.date, row.date, [row])
            found.append(latest[likeness])
    return found


def waiting_days(requests: QuerySet[Request], ids: str) -> list[Request]:
    """The rows that a spell's `ids` name, if all are among `requests` and still wait."""
    wanted = ids.split(",")[:1000]
    numbers = [int(pk) for pk in wanted if pk.isdecimal() and len(pk) < 18]
    rows = requests.filter(pk__in=numbers, state=Request.State.PENDING).select_related("nurse")
    if len(rows) != len(wanted):
        raise ValidationError(_("This leave has been decided or withdrawn meanwhile."))
    return list(rows)


def ask_for_leave(
    nurse: Nurse, user: User, first: dt.date, last: dt.date, *, label: str, note: str = ""
) -> list[Request]:
    """No search sees it until a manager approves. It has no deadline and uses no allowance."""
    today = nurse.ward.today()
    if first < today:
        raise ValidationError({"first": _("This day has passed.")})
    if last > today + FURTHEST_AHEAD:
        raise ValidationError({"last": _("You can ask up to two years ahead.")})
    if (last - first).days >= LONGEST_ASKED:
        raise ValidationError({"last": _("Ask for at most %d days at a time.") % LONGEST_ASKED})
    return add_leave(nurse, user, first, last, label=label, note=note, state=Request.State.PENDING)


@transaction.atomic
def withdraw_leave(nurse: Nurse, user: User, ids: str) -> None:
    """Only while it waits. The ward plans around approved leave, so a senior nurse removes that."""
    nurse.ward.lock()
    remove_requests(nurse.ward, user, waiting_days(nurse.requests.all(), ids))
