"""Loads the demo ward, with a published period behind it and an account for each role."""

import datetime as dt
import json
import secrets
from typing import NamedTuple

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.documents import period_document
from scheduling.importing import create_ward, import_document
from scheduling.models import Roster
from solvers.samples.eye_ward import demo_ward, previous_period
from wards.changes import record
from wards.models import Member, Role, Topic, User

# The name, and her row of the roster if she works shifts.
_PEOPLE = {
    Role.MANAGER: ("Ruth Ashdown", None),
    Role.SENIOR: ("Amara Okafor", "amara"),
    Role.NURSE: ("Elena Marin", "elena"),
}
_WEEK = dt.timedelta(weeks=1)


class Account(NamedTuple):
    role: Role
    email: str
    password: str


def load_demo() -> list[Account]:
    """Make the demo unless it is there already, and say how to sign in to it."""
    emails = {role: f"{role}@demo.test" for role in _PEOPLE}
    kept = settings.HOME / "demo-passwords.json"
    with transaction.atomic():
        if not User.objects.filter(email__in=emails.values()).exists():
            passwords = {role: secrets.token_hex(6) for role in _PEOPLE}
            users = {
                role: User.objects.create_user(emails[role], passwords[role], name=name)
                for role, (name, _row) in _PEOPLE.items()
            }
            _make_ward(users)
            kept.touch(mode=0o600)
            # By its hash, so that a password that has been changed since is not shown as valid.
            kept.write_text(json.dumps({users[r].password: passwords[r] for r in users}))
    known = json.loads(kept.read_text()) if kept.exists() else {}
    hashes = dict(User.objects.filter(email__in=emails.values()).values_list("email", "password"))
    return [
        Account(role, email, known.get(hashes[email], _("(as you last set it)")))
        for role, email in emails.items()
        if email in hashes
    ]


def _make_ward(users: dict[Role, User]) -> None:
    """The published period is under way, and the next has a week or more left for requests."""
    today = timezone.localdate()
    start = today - dt.timedelta(today.weekday()) + 3 * _WEEK
    manager = users[Role.MANAGER]
    before, cells = previous_period(start)
    published = create_ward(before, manager, time_zone="Europe/London", country="GB-ENG")
    published.requests_open = False
    published.save()
    ward = published.ward
    snapshot = period_document(published).dump()
    roster = Roster.objects.create(
        period=published, cells=cells, snapshot=snapshot, published_by=manager
    )
    record(ward, manager, Topic.ROSTERS, _("Published %s.") % roster)

    import_document(ward, demo_ward(start), manager)
    ward.periods.filter(start=start).update(deadline=start - _WEEK)
    for role, (_name, row) in _PEOPLE.items():
        if row:
            nurse = ward.nurses.get(key=row)
            Member.objects.create(ward=ward, user=users[role], role=role, nurse=nurse)
            nurse.requests.update(made_by=users[role])  # so that she can withdraw them
