"""Adjusting a roster by hand: starting a draft, changing its cells, pinning and regenerating.

Every write takes the ward's lock and changes only the cells that it names, so two people can work
on one draft at once.
"""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Sequence

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling import runs
from scheduling.documents import period_document, with_bank
from scheduling.models import Candidate, Draft, Period, Run
from scheduling.rechecking import fit
from solvers import WardDocument, words
from solvers.document.fields import Roster
from solvers.document.requests import Pin
from wards.changes import record, record_many
from wards.models import Topic, User
from wards.notation import Notation
from wards.request_cells import CellChange, Refusal

_DAY_OFF = ("", "-", ".", "off", "day off")


class DraftChange(CellChange):
    """A cell's value is a shift type's key, or "" for a day off."""

    swap: int | None = None  # the changes of one swap are saved together or not at all


def choose(candidate: Candidate, user: User | None, replaces: int | None = None) -> Draft:
    """Make a candidate the period's draft."""
    return start_draft(candidate.run.period, user, candidate.cells, candidate, replaces)


@transaction.atomic
def start_draft(
    period: Period,
    user: User | None,
    cells: Roster,
    candidate: Candidate | None = None,
    replaces: int | None = None,
) -> Draft:
    """`replaces` is the revision of the draft that she has agreed to give up, if there was one.

    Raises ValidationError, with the code `stale`, rather than lose work that she has not seen.
    Pins stay on the cells that do not change.
    """
    period.ward.lock()
    draft = Draft.objects.filter(period=period).first()
    if draft and draft.revision != replaces and draft.is_edited:
        text = _("Someone has changed the draft meanwhile. Look at it before you replace it.")
        raise ValidationError(text, code="stale")
    draft = draft or Draft(period=period, cells={})
    kept = {
        nurse: [day for day in days if _at(draft.cells, nurse, day) == _at(cells, nurse, day)]
        for nurse, days in draft.pins.items()
    }
    draft.pins = {nurse: days for nurse, days in kept.items() if days}
    draft.cells, draft.candidate = {nurse: list(row) for nurse, row in cells.items()}, candidate
    _save(draft)
    record(period.ward, user, Topic.ROSTERS, _("Started a draft for %s.") % period)
    return draft


@transaction.atomic
def discard(draft: Draft, user: User | None, revision: int | None) -> None:
    if _locked(draft).revision != revision:
        text = _("Someone has changed the draft meanwhile. Look at it before you discard it.")
        raise ValidationError(text, code="stale")
    record(draft.period.ward, user, Topic.ROSTERS, _("Discarded the draft for %s.") % draft.period)
    draft.delete()


@transaction.atomic
def edit(
    draft: Draft, user: User | None, document: WardDocument, changes: Sequence[DraftChange]
) -> list[Refusal]:
    """Save each change that is valid and not stale, and say why the others were left.

    A change that breaks a hard rule is saved: the manager is in charge, and the page says so.
    """
    cells = {nurse: list(row) for nurse, row in fit(_locked(draft).cells, document).items()}
    _require_cells(document, ((change.nurse, change.date) for change in changes))
    notation = Notation(document.shift_types)
    outcomes = [(change, _wanted(change, cells, document, notation)) for change in changes]
    spoilt = {change.swap for change, outcome in outcomes if isinstance(outcome, Refusal)} - {None}
    refusals, made = [], []
    for change, outcome in outcomes:
        day = document.day(change.date)
        if isinstance(outcome, Refusal):
            refusals.append(outcome)
        elif change.swap in spoilt:
            reason = _("The other side of the swap could not be saved.")
            refusals.append(Refusal(change.nurse, change.date, reason, stale=True))
        elif outcome != cells[change.nurse][day]:
            made.append((change.nurse, _in_words(document, day, cells[change.nurse][day], outcome)))
            cells[change.nurse][day] = outcome
    if made:
        draft.cells = {**draft.cells, **cells}
        _save(draft)
        ward = draft.period.ward
        nurses = {row.key: row for row in ward.nurses.filter(key__in={key for key, _text in made})}
        record_many(ward, user, Topic.ROSTERS, [(text, nurses.get(key)) for key, text in made])
    return refusals


@transaction.atomic
def set_pins(
    draft: Draft,
    user: User | None,
    document: WardDocument,
    cells: Sequence[tuple[str, dt.date]],
    *,
    pinned: bool,
) -> None:
    """A pinned cell keeps whatever it holds when the rest is regenerated."""
    _require_cells(document, cells)
    before = {(nurse, day) for nurse, days in _locked(draft).pins.items() for day in days}
    staff = {nurse.id for nurse in document.nurses}
    named = {(nurse, document.day(date)) for nurse, date in cells if nurse in staff}
    after = before | named if pinned else before - named
    if not (count := len(after ^ before)):
        return
    draft.pins = defaultdict(list)
    for nurse, day in sorted(after):
        draft.pins[nurse].append(day)
    _save(draft)
    if pinned:
        text = ngettext("Pinned %d cell of the draft.", "Pinned %d cells of the draft.", count)
    else:
        text = ngettext("Unpinned %d cell of the draft.", "Unpinned %d cells of the draft.", count)
    record(draft.period.ward, user, Topic.ROSTERS, text % count)


def pins_of(draft: Draft, document: WardDocument) -> list[Pin]:
    """Its own pins, and on other cells those that came with an imported ward."""
    cells = fit(draft.cells, document)
    pins = {(pin.nurse, pin.date): pin for pin in document.pins}
    for nurse in document.nurses:
        for day in draft.pins.get(nurse.id, ()):
            if day < document.days:
                date = document.date(day)
                pins[nurse.id, date] = Pin(nurse=nurse.id, date=date, shift=cells[nurse.id][day])
    return list(pins.values())


def regenerate(draft: Draft, user: User | None = None, key: str = "") -> Run:
    """Search again around the pins. The draft stays as it is until a result is chosen."""
    document = with_bank(draft.period, period_document(draft.period))
    return runs.start_run(
        draft.period,
        user=user,
        purpose=Run.Purpose.REGENERATE,
        document=document.replace(pins=pins_of(draft, document)),
        initial=[fit(draft.cells, document)],
        key=key,
    )


def _locked(draft: Draft) -> Draft:
    draft.period.ward.lock()
    try:
        draft.refresh_from_db(fields=["cells", "pins", "revision"])
    except Draft.DoesNotExist:
        text = _("The draft has been published or discarded meanwhile.")
        raise ValidationError(text, code="gone") from None
    return draft


def _save(draft: Draft) -> None:
    draft.revision += 1
    draft.save()


def _at(cells: Roster, nurse: str, day: int) -> str | None:
    row = cells.get(nurse, ())
    return row[day] if day < len(row) else None


def _require_cells(document: WardDocument, cells: Iterable[tuple[str, dt.date]]) -> None:
    if any(document.day(date) not in range(document.days) for _nurse, date in cells):
        raise ValidationError(_("A day lies outside this period."))


def _wanted(
    change: DraftChange, cells: Roster, document: WardDocument, notation: Notation
) -> str | Refusal | None:
    """The shift type's key, None for a day off, or why the cell stays as it is."""
    if change.nurse not in cells:
        return Refusal(change.nurse, change.date, _("She is no longer on the ward's staff."))
    if change.value is not None:
        shift, is_off = change.value if change.value in notation.codes else None, not change.value
    else:
        days_off = (*_DAY_OFF, notation.spell("day_off").casefold())
        shift, is_off = notation.shift(change.text), change.text.strip().casefold() in days_off
    if not (shift or is_off):
        text = _("That is not a shift. Type %s, or nothing for a day off.")
        return Refusal(change.nurse, change.date, text % words.either(notation.codes.values()))
    if shift and not any(
        n.id == change.nurse and n.employed_on(change.date) for n in document.nurses
    ):
        return Refusal(change.nurse, change.date, _("She is not on the ward's staff on that day."))
    held = cells[change.nurse][document.day(change.date)]
    if held not in (shift, change.was or None):
        text = _("Someone else has just changed this to %s.") % _name(document, held)
        return Refusal(change.nurse, change.date, text, stale=True)
    return shift


def _name(document: WardDocument, shift: str | None) -> str:
    return next((one.label for one in document.shift_types if one.id == shift), _("a day off"))


def _in_words(document: WardDocument, day: int, before: str | None, after: str | None) -> str:
    return _("Draft, %(date)s: %(after)s in place of %(before)s.") % {
        "date": words.date(document.date(day)),
        "after": _name(document, after),
        "before": _name(document, before),
    }
