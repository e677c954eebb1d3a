"""Previews a spreadsheet, or imports all of it or nothing."""

import hashlib
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from scheduling.models import Alias, Period, SheetKind, Upload
from scheduling.sheets.demand import plan_demand
from scheduling.sheets.plan import Line, Plan
from scheduling.sheets.requests import plan_requests
from scheduling.sheets.roster import plan_roster
from scheduling.sheets.staff import plan_staff
from solvers.sheets.cells import Place, Sheet
from solvers.sheets.files import read_sheets
from solvers.sheets.reading import NEW, Reading, Span
from wards.changes import record
from wards.models import Role, Topic, User, Ward

_PLANNERS: dict[str, Callable[[Ward, Sequence[Sheet], Reading], Plan]] = {
    SheetKind.STAFF: plan_staff,
    SheetKind.DEMAND: plan_demand,
    SheetKind.REQUESTS: plan_requests,
    SheetKind.ROSTER: plan_roster,
}

_MOST_HELD = 8  # for one user in one ward


def hold(
    ward: Ward, user: User, kind: str, content: bytes, period: Period | None, name: str = ""
) -> Upload:
    """Keep a file while it is previewed. Her oldest makes way, if she has abandoned many."""
    upload = ward.uploads.create(user=user, kind=kind, content=content, period=period, name=name)
    hers = ward.uploads.filter(user=user).order_by("-pk").values_list("pk", flat=True)
    ward.uploads.filter(pk__in=list(hers[_MOST_HELD:])).delete()
    return upload


def least_role(kind: str) -> Role:
    """The same as for entering it by hand."""
    return Role.SENIOR if kind == SheetKind.REQUESTS else Role.MANAGER


@dataclass
class Outcome:
    reading: Reading
    lines: list[Line] = field(default_factory=list)
    saved: bool = False

    @property
    def counts(self) -> dict[str, int]:
        found = Counter(line.action for line in self.lines)
        return {action: found[action] for action in ("add", "change", "remove", "same")}

    @property
    def changes(self) -> list[Line]:
        return [line for line in self.lines if line.action != "same"]

    @property
    def summary(self) -> str:
        return _("%(add)d added, %(change)d changed, %(remove)d removed") % self.counts

    @property
    def digest(self) -> str:
        """Differs if the import would now do anything other than it would have."""
        return hashlib.sha256(repr(self.changes).encode()).hexdigest()


@dataclass
class SheetImport:
    """`answers` are to the questions of an earlier preview, by their ids."""

    ward: Ward
    kind: str
    content: bytes
    period: Period | None = None
    answers: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, upload: Upload) -> "SheetImport":
        return cls(upload.ward, upload.kind, bytes(upload.content), upload.period, upload.answers)

    def preview(self) -> Outcome:
        outcome, sheets = self._read()
        if sheets is not None:
            self._plan(outcome, sheets)
        return outcome

    def save(self, user: User, previewed: str | None = None) -> Outcome:
        """Saves nothing if there is a fault, a question, or another digest than `previewed`."""
        outcome, sheets = self._read()
        if sheets is None:
            return outcome
        try:
            with transaction.atomic():
                self.ward.lock()
                plan = self._plan(outcome, sheets)
                if not (plan and outcome.reading.is_clear and previewed in (None, outcome.digest)):
                    return outcome
                plan.save(user)
                self._remember(outcome.reading)
                if outcome.changes:
                    words = {"kind": SheetKind(self.kind).label, "counts": outcome.summary}
                    summary = _("Imported a spreadsheet. %(kind)s: %(counts)s.") % words
                    record(self.ward, user, Topic.IMPORTS, summary)
        except ValidationError as error:
            outcome.reading.fault(Place(), " ".join(error.messages))
        else:
            outcome.saved = True
        return outcome

    def _read(self) -> tuple[Outcome, list[Sheet] | None]:
        remembered = dict(self.ward.aliases.values_list("question", "answer"))
        period = Span(self.period.start, self.period.end) if self.period else None
        reading = Reading(self.ward.today(), period, remembered | dict(self.answers))
        names = list(self.ward.nurses.values_list("name", flat=True))
        with reading.until_stuck():
            return Outcome(reading), read_sheets(self.content, reading, names)
        return Outcome(reading), None

    def _plan(self, outcome: Outcome, sheets: list[Sheet]) -> Plan | None:
        reading = outcome.reading
        with reading.until_stuck():
            plan = _PLANNERS[self.kind](self.ward, sheets, reading)
            outcome.lines = plan.lines
            if reading.is_clear and not plan.lines:
                reading.fault(Place(), _("there is nothing to import under the header"))
            return plan
        return None

    def _remember(self, reading: Reading) -> None:
        """What is new has just been added to the ward, and is known by its name from now on."""
        aliases = [
            Alias(ward=self.ward, question=question.id, answer=question.answer)
            for question in reading.answered.values()
            if ":" in question.id and question.answer and question.answer != NEW
        ]
        Alias.objects.bulk_create(
            aliases,
            update_conflicts=True,
            unique_fields=["ward", "question"],
            update_fields=["answer"],
        )


@transaction.atomic
def forget(alias: Alias, user: User) -> None:
    """The next sheet with this word in it asks again."""
    record(alias.ward, user, Topic.IMPORTS, _("Forgot what a word in spreadsheets means."))
    alias.delete()
