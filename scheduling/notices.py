"""Mail about rosters and swaps. It goes once the change is saved, so no fault can undo that."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import connection, transaction
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling.models import Roster
from scheduling.versions import Difference, Plan, differences
from wards import mail
from wards.changes import record
from wards.models import Member, Topic, Ward

WAIT_SECONDS = 2  # for which a page waits to learn whether its mail went
# A server that is down would take its time-out for every nurse.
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
    messages = [
        mail.compose(address, subject, "mail/roster.txt", context | {"changes": hers[nurse]})
        for address, nurse in addresses
    ]
    facts = {"number": roster.version, "period": roster.period}
    roster.mail_warning = _post(ward, _("version %(number)d for %(period)s") % facts, messages)


def mail_about_swap(
    ward: Ward, members: Iterable[Member], subject: str, lines: list[str], path: str
) -> None:
    def send() -> None:
        context = {"subject": subject, "lines": lines, "link": _link(path)}
        messages = [mail.compose(m.user.email, subject, "mail/swap.txt", context) for m in members]
        _post(ward, _("a swap"), messages)

    if mail.is_set_up():
        transaction.on_commit(send, robust=True)


def _post(ward: Ward, about: str, messages: Sequence[EmailMessage]) -> str:
    """Send on a thread of its own, and wait a moment. Returns a warning, unless all has gone.

    The warning goes into the history too, and so does the outcome of mail that took longer.
    """

    def note(sentence: str) -> str:
        record(ward, None, Topic.ROSTERS, sentence)
        return sentence

    def note_later() -> None:
        with closing(connection):
            note(_outcome(about, sending.result()))

    thread = ThreadPoolExecutor(1, thread_name_prefix="mail")
    sending = thread.submit(_deliver, messages)
    try:
        untold = sending.result(WAIT_SECONDS)
    except TimeoutError:
        warning = note(_("Mail about %s is still being sent.") % about)
        thread.submit(note_later)
        return warning + " " + _("History will say whether it went.")
    finally:
        thread.shutdown(wait=False)
    return note(_outcome(about, untold)) if untold else ""


def _deliver(messages: Sequence[EmailMessage]) -> int:
    """Returns how many did not go."""
    sent = failures = 0
    for message in messages:
        if mail.deliver(message):
            sent, failures = sent + 1, 0
        elif (failures := failures + 1) == MOST_FAILURES_IN_A_ROW:
            break
    return len(messages) - sent


def _outcome(about: str, untold: int) -> str:
    if not untold:
        return _("Mail about %s has been sent.") % about
    text = ngettext(
        "Mail about %(about)s could not be sent to %(count)d person.",
        "Mail about %(about)s could not be sent to %(count)d people.",
        untold,
    )
    return text % {"about": about, "count": untold}


def _link(path: str) -> str:
    return settings.PUBLIC_URL + path if settings.PUBLIC_URL else ""
