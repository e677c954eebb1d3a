"""Imports a whole ward document: all of it, or nothing."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from scheduling.documents import faults_as_refusals, period_document
from scheduling.history import histories_before
from scheduling.models import Period
from solvers.document.staff import History
from solvers.document.ward import WardDocument
from solvers.tallies import TOTALS
from wards.changes import record
from wards.importing.matching import BATCH, update
from wards.importing.report import Report
from wards.importing.ward import import_rows
from wards.models import Member, PastShift, PastTotals, Role, Topic, User, Ward


@transaction.atomic
def import_document(
    ward: Ward,
    document: WardDocument,
    user: User | None,
    *,
    dry_run: bool = False,
    prune: bool = False,
) -> Report:
    """Bring the ward into line with the document, and make its period if that is new.

    What the document leaves out stays, unless `prune` is set. Then its rules, demand and requests
    for the period are the only ones, and the nurses that it leaves out are retired.
    """
    ward.lock()
    working = Ward.objects.get(pk=ward.pk)  # the caller's copy must not keep a refused change
    period, period_changes = _import_period(working, document, prune)
    report = import_rows(working, document, user, prune)
    report.changes[:0] = period_changes.changes
    _import_history(working, document, report)
    with faults_as_refusals():
        period_document(period)
    if dry_run:
        transaction.set_rollback(True)
    elif report.changes:
        words = {"period": period, "summary": report.summary()}
        record(ward, user, Topic.IMPORTS, _("Imported %(period)s: %(summary)s.") % words)
        ward.refresh_from_db()
    return report


@transaction.atomic
def create_ward(document: WardDocument, user: User, **settings: str) -> Period:
    """A new ward with the user as its manager. `settings` are those that no document holds."""
    ward = Ward(name=document.name or _("New ward"), **settings)
    ward.full_clean()
    ward.save()
    Member.objects.create(ward=ward, user=user, role=Role.MANAGER)
    import_document(ward, document, user)
    return ward.periods.get()


def _import_period(ward: Ward, document: WardDocument, prune: bool) -> tuple[Period, Report]:
    report = Report()
    values = {"end": document.dates[-1]}
    cells = document.model_dump(mode="json", include={"pins", "baseline"})
    values |= {field: value for field, value in cells.items() if value or prune}
    period = ward.periods.filter(start=document.start).first()
    if period is None:
        period = Period(ward=ward, start=document.start, **values)
        report.note("add", "period", document.start)
    elif fields := update(period, values):
        if "end" in fields and (period.rosters.exists() or period.runs.exists()):
            raise ValidationError(
                _("The period from %s already has rosters, so its length cannot change.")
                % document.start
            )
        report.note("change", "period", document.start, fields)
    if report.changes:
        period.full_clean()
        period.save()
    return period, report


def _import_history(ward: Ward, document: WardDocument, report: Report) -> None:
    """Store what the document knows of the past, where the ward does not know it already."""
    known = histories_before(ward, document.start)
    nurses = dict(ward.nurses.values_list("key", "pk"))
    shift_types = dict(ward.shift_types.values_list("key", "pk"))
    shifts, balances = [], []
    for nurse in document.nurses:
        given, held = nurse.history, known.get(nurse.id, History())
        days = [
            PastShift(
                nurse_id=nurses[nurse.id],
                date=document.date(-back),
                shift_type_id=shift_types.get(shift or ""),
            )
            for back, shift in enumerate(reversed(given.shifts), start=1)
            if back > len(held.shifts) or held.shifts[-back] != shift
        ]
        totals, held_totals = (past.model_dump(include=set(TOTALS)) for past in (given, held))
        if not any(totals.values()):
            totals = held_totals  # a document that gives no totals does not wipe them
        if days or totals != held_totals:
            shifts += days
            balances.append(PastTotals(nurse_id=nurses[nurse.id], before=document.start, **totals))
            report.note("add" if held == History() else "change", "history", nurse.id)
    PastShift.objects.bulk_create(
        shifts,
        BATCH,
        update_conflicts=True,
        unique_fields=["nurse", "date"],
        update_fields=["shift_type", "imported_at"],
    )
    PastTotals.objects.bulk_create(
        balances,
        BATCH,
        update_conflicts=True,
        unique_fields=["nurse", "before"],
        update_fields=TOTALS,
    )
