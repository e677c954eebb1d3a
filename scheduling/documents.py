"""A period's ward document, and whether a run still describes it."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager

from django.core.exceptions import ValidationError

from scheduling.history import histories_before
from scheduling.models import Period, Run
from solvers import InputError
from solvers.document.ward import WardDocument
from solvers.vacancies import with_filled
from wards.export import ward_document

# Words for people. Correcting one of them does not change what a good roster is.
_WORDS = {
    "name": True,
    "shift_types": {"__all__": {"name", "code", "colour"}},
    "grades": {"__all__": {"name"}},
    "skills": {"__all__": {"name"}},
    "contracts": {"__all__": {"name"}},
    "nurses": {"__all__": {"name"}},
    "requests": {"__all__": {"label", "note"}},
}


def period_document(period: Period) -> WardDocument:
    """The ward as it stands now, for this period, with what came before it."""
    ward = period.ward
    document = ward_document(ward, period.start, period.end, histories_before(ward, period.start))
    return _with_imported_cells(document, period) if period.pins or period.baseline else document


def with_bank(period: Period, document: WardDocument) -> WardDocument:
    """Demand that the bank or an agency meets is no longer asked of the ward's own nurses."""
    return with_filled(document, (booking.vacancy for booking in period.bank_shifts.all()))


@contextmanager
def faults_as_refusals() -> Iterator[None]:
    """Rows that are each valid can still make a document that is not, such as one past a limit."""
    try:
        yield
    except InputError as error:
        raise ValidationError([str(fault) for fault in error.faults]) from None


def fingerprint(document: WardDocument) -> str:
    """Equal for two documents of the same ward unless a roster might score differently."""
    content = document.model_dump(mode="json", exclude_defaults=True, exclude=_WORDS)  # type: ignore[arg-type]
    for part in ("requests", "demand"):  # deleting an entry and typing it again changes nothing
        content[part] = sorted(map(repr, content.get(part, ())))
    return hashlib.sha256(repr(sorted(content.items())).encode()).hexdigest()


def is_stale(run: Run) -> bool:
    """Whether requests, rules, staff or history have changed since the run began."""
    return run.fingerprint != fingerprint(period_document(run.period))


def _with_imported_cells(document: WardDocument, period: Period) -> WardDocument:
    """Add the pins and baseline that an import brought, as far as they still fit the ward."""
    nurses = {nurse.id for nurse in document.nurses}
    shifts = {None, *(shift.id for shift in document.shift_types)}
    pins = [pin for pin in period.pins if pin["nurse"] in nurses and pin["shift"] in shifts]
    baseline = {
        nurse: row
        for nurse, row in (period.baseline or {}).items()
        if nurse in nurses and len(row) == document.days and shifts.issuperset(row)
    }
    return document.replace(pins=pins, baseline=baseline or None)
