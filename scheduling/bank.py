"""Open shifts that go to the bank or an agency."""

from django.db import transaction
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from scheduling.mending import Standing
from scheduling.models import BankShift, Period
from solvers import WardDocument
from solvers.sheets.csv_files import write_csv
from wards.changes import record
from wards.models import Topic, User


@transaction.atomic
def fill_shift(
    period: Period, user: User | None, key: str, *, supplier: str, name: str = ""
) -> BankShift:
    """Book one nurse for the open shift with this key, which is then one nurse less short."""
    period.ward.lock()
    shift = Standing(period).open_shift(key)
    booking = BankShift(
        period=period,
        date=shift.date,
        shift=shift.shift.id,
        grade=shift.vacancy.grade or "",
        skills=list(shift.vacancy.skills),
        supplier=supplier,
        name=" ".join(name.split()),
        filled_by=user,
    )
    booking.full_clean()
    booking.save()
    facts = {"shift": shift, "supplier": booking.get_supplier_display()}
    record(period.ward, user, Topic.ROSTERS, _("Filled %(shift)s (%(supplier)s).") % facts)
    return booking


@transaction.atomic
def cancel_booking(booking: BankShift, user: User | None) -> None:
    facts = {"supplier": booking.get_supplier_display(), "date": date_format(booking.date, "D j M")}
    summary = _("Cancelled a booking for %(date)s (%(supplier)s).") % facts
    record(booking.period.ward, user, Topic.ROSTERS, summary)
    booking.delete()


def bookings(period: Period, document: WardDocument) -> list[tuple[BankShift, str, str]]:
    """Each with the name of its shift, and the grade and skills that were asked for."""
    names = {shift.id: shift.label for shift in document.shift_types}
    return [
        (booking, names.get(booking.shift, booking.shift), booking.vacancy.qualification(document))
        for booking in period.bank_shifts.all()
    ]


def open_shifts_csv(standing: Standing) -> bytes:
    """To send outside the ward, so it names nobody."""
    header = [_("Ward"), _("Date"), _("Shift"), _("Start"), _("End"), _("Needs"), _("Nurses")]
    rows = [
        [
            standing.period.ward.name,
            open_.date.isoformat(),
            open_.shift.label,
            *(f"{time:%H:%M}" if time else "" for time in (open_.shift.start, open_.shift.end)),
            open_.qualification,
            str(open_.nurses),
        ]
        for open_ in standing.open_shifts
    ]
    return write_csv([header, *rows])
