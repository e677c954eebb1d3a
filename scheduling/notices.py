"""Mail about rosters and swaps. It goes once the change is saved, so no fault can undo that."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from django.conf import settings
from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling.models import Roster
from scheduling.versions import Difference, Plan, differences
from wards import mail
from wards.changes import record
from wards.models import Member, Topic

# The manager is waiting, and a server that is down would take its time-out for every nurse.
MOST_FAILURES_IN_A_ROW = 3


def mail_nurses(roster: Roster, changes: Sequence[Difference]) -> None:
    """Each nurse gets her own shifts from a first version, and after that only her changes."""
    if not mail.is_set_up():
        return
    ward, is_first = roster.period.ward, roster.version == 1
    if is_first:
        plan = Plan.of(roster.document, roster.cells)
        changes = differences(plan._replace(cells={}), plan)
    hers = defaultdict(list)
    for change in changes:
        hers[change.nurse].append(change)
    members = ward.members.filter(nurse__key__in=list(hers), user__is_active=True)
    addresses = list(members.values_list("user__email", "nurse__key"))
    subject = _("%(ward)s: your shifts for %(period)s")
    if not is_first:
        subject = _("%(ward)s: your shifts have changed")
    subject %= {"ward": ward.name, "period": roster.period}
    context = {"roster": roster, "is_first": is_first, "link": _link(reverse("my-shifts"))}
    sent = failures = 0
    for address, nurse in addresses:
        if mail.send(address, subject, "mail/roster.txt", context | {"changes": hers[nurse]}):
            sent, failures = sent + 1, 0
        elif (failures := failures + 1) == MOST_FAILURES_IN_A_ROW:
            break
    if untold := len(addresses) - sent:
        text = ngettext(
            "Mail about %(roster)s could not be sent to %(count)d nurse.",
            "Mail about %(roster)s could not be sent to %(count)d nurses.",
            untold,
        )
        record(ward, None, Topic.ROSTERS, text % {"roster": roster, "count": untold})


def mail_about_swap(members: Iterable[Member], subject: str, lines: list[str], path: str) -> None:
    def send() -> None:
        context = {"subject": subject, "lines": lines, "link": _link(path)}
        for member in members:
            mail.send(member.user.email, subject, "mail/swap.txt", context)

    if mail.is_set_up():
        transaction.on_commit(send, robust=True)


def _link(path: str) -> str:
    return settings.PUBLIC_URL + path if settings.PUBLIC_URL else ""
