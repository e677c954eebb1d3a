"""Forgets who a former nurse was, and keeps the shifts that her row of each roster holds.

This is the one thing that rewrites published rosters. Their cells and their scores stay the same.
"""

import re
import secrets
from typing import Any

from axes.utils import reset as forget_failures
from django.contrib.admin.models import LogEntry
from django.contrib.contenttypes.models import ContentType
from django.core.exceptions import ValidationError
from django.db import connection, transaction
from django.db.models import Model, QuerySet
from django.utils.translation import gettext as _

from scheduling.models import BankShift, Draft, Roster, Run, Swap
from wards.changes import record
from wards.members import remove_member
from wards.models import Member, Nurse, Topic

SHORTEST_NAME = 4  # to replace in sentences; an id such as "A" or "12" would match other things


class Disguise:
    """Swaps one nurse's key and names for meaningless ones, in stored JSON and in sentences."""

    def __init__(self, nurse: Nurse) -> None:
        self.old_key = nurse.key
        self.key = f"former-{secrets.token_hex(4)}"
        self.name = _("Former nurse %d") % nurse.pk
        self.names = {nurse.name}  # grows by any other that she has gone by
        self._rule_keys: dict[str, str] = {}

    def rows(self, by_nurse: dict[str, Any] | None) -> dict[str, Any] | None:
        return by_nurse and {self.key if k == self.old_key else k: v for k, v in by_nurse.items()}

    def entry(self, entry: dict[str, Any]) -> dict[str, Any]:
        """A pin, a request or a rule."""
        hers = {field: self.key for field in ("nurse", "other") if entry.get(field) == self.old_key}
        if hers and "id" in entry:
            hers["id"] = self.rule_key(entry["id"])
        private = ("label", "note") if hers else ()
        return {field: value for field, value in (entry | hers).items() if field not in private}

    def rule_key(self, key: str) -> str:
        """A rule about her is often named after her."""
        return self._rule_keys.setdefault(key, f"{self.key}-{len(self._rule_keys) + 1}")

    def document(self, document: dict[str, Any]) -> dict[str, Any]:
        for nurse in document["nurses"]:
            if nurse["id"] == self.old_key:
                self.names.add(nurse.get("name", ""))
                nurse.update(id=self.key, name=self.name)
        for part in document.keys() & {"pins", "requests", "rules"}:
            document[part] = [self.entry(entry) for entry in document[part]]
        for request in document.get("requests", ()):
            if "note" in request:
                request["note"] = self.text(request["note"], most=500)
        if "baseline" in document:
            document["baseline"] = self.rows(document["baseline"])
        return document

    def text(self, text: str, most: int | None = None) -> str:
        names = sorted(self.names, key=len, reverse=True)
        forms = [f"(?i:{re.escape(name)})" for name in names if len(name) >= SHORTEST_NAME]
        forms += [re.escape(self.old_key)] if len(self.old_key) >= SHORTEST_NAME else []
        if not forms:
            return text
        return re.sub(rf"(?<!\w)({'|'.join(forms)})(?!\w)", self.name, text)[:most]


def check_has_left(nurse: Nurse) -> None:
    if nurse.last_day is None or nurse.last_day >= nurse.ward.today():
        raise ValidationError(_("She has not left: her last day must be in the past."))


@transaction.atomic
def anonymise(nurse: Nurse) -> str:
    """Returns the name that she goes by from now on."""
    ward = nurse.ward
    ward.lock()
    check_has_left(nurse)
    disguise = Disguise(nurse)
    _close_account(nurse, disguise)
    _rewrite_rosters(nurse, disguise)
    _rewrite_rules(nurse, disguise)
    _forget_spreadsheets(nurse, disguise)
    nurse.requests.update(label="", note="")
    nurse.changes.all().delete()
    Nurse.objects.filter(pk=nurse.pk).update(key=disguise.key, name=disguise.name)
    _rewrite_text(ward.changes.all(), "summary", disguise)
    _rewrite_text(ward.requests.all(), "note", disguise)
    _rewrite_text(Roster.objects.filter(period__ward=ward), "reason", disguise)
    _rewrite_text(Swap.objects.filter(period__ward=ward), "answer", disguise)
    _rewrite_text(BankShift.objects.filter(period__ward=ward), "name", disguise)
    for entry in _operators_log(ward):
        if disguise.text(message := entry.get_change_message()) != message:
            entry.delete()
    record(ward, None, Topic.NURSES, _("Anonymised."), nurse)
    transaction.on_commit(_wipe_free_space, robust=True)
    return disguise.name


def _close_account(nurse: Nurse, disguise: Disguise) -> None:
    """Her account goes too, unless she still needs it for another ward or as an operator."""
    disguise.names.update(nurse.invitations.values_list("email", flat=True))
    nurse.invitations.all().delete()
    if member := Member.objects.filter(nurse=nurse).first():
        user = member.user
        disguise.names |= {user.name, user.email}
        remove_member(member, None)
        if not (user.is_staff or user.memberships.exists()):
            forget_failures(username=user.email)
            _operators_log(user).delete()
            user.delete()


def _operators_log(row: Model) -> QuerySet[LogEntry]:
    """What the Django admin has noted of changes to it."""
    sort = ContentType.objects.get_for_model(row)
    return LogEntry.objects.filter(content_type=sort, object_id=str(row.pk))


def _rewrite_rosters(nurse: Nurse, disguise: Disguise) -> None:
    for period in nurse.ward.periods.all():
        for run in period.runs.only("snapshot", "period"):  # working papers, so simply deleted
            if any(row["id"] == nurse.key for row in run.snapshot["nurses"]):
                Run.objects.filter(pk=run.pk).delete()
        for roster in period.rosters.all():
            period.rosters.filter(pk=roster.pk).update(
                cells=disguise.rows(roster.cells),
                tallies=disguise.rows(roster.tallies),
                snapshot=disguise.document(roster.snapshot),
            )
        for draft in Draft.objects.filter(period=period):
            draft.cells = disguise.rows(draft.cells)
            draft.pins = disguise.rows(draft.pins)
            draft.revision += 1
            draft.save()
        period.pins = [disguise.entry(pin) for pin in period.pins]
        period.baseline = disguise.rows(period.baseline)
        period.save()


def _rewrite_rules(nurse: Nurse, disguise: Disguise) -> None:
    for rule in nurse.ward.rules.all():
        if rule.nurse_id == nurse.pk or rule.parameters.get("other") == nurse.key:
            nurse.ward.rules.filter(pk=rule.pk).update(
                key=disguise.rule_key(rule.key), parameters=disguise.entry(rule.parameters)
            )


def _forget_spreadsheets(nurse: Nurse, disguise: Disguise) -> None:
    """Any file that waits to be imported may name her, and so may what sheets have called her."""
    nurse.ward.uploads.all().delete()
    for alias in nurse.ward.aliases.filter(question__startswith="nurse:"):
        if alias.answer == nurse.key or disguise.text(alias.question) != alias.question:
            alias.delete()


def _rewrite_text(rows: QuerySet[Any], field: str, disguise: Disguise) -> None:
    most = rows.model._meta.get_field(field).max_length
    for pk, text in rows.exclude(**{field: ""}).values_list("pk", field):
        if (changed := disguise.text(text, most)) != text:
            rows.filter(pk=pk).update(**{field: changed})


def _wipe_free_space() -> None:
    """Old text stays readable in SQLite's file and in its log until they are written again."""
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("VACUUM")
            cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)")
