"""Saves cells of the request grid: all of one nurse's dated requests on one day."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import pydantic
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from solvers.document import requests as parts
from solvers.document.validation import faults_of
from wards import requests
from wards.export import shift_types_of
from wards.models import Nurse, Request, User, Ward
from wards.models.parts import refusal
from wards.notation import Fields, Notation

MOST_IN_A_CELL = 8
LONGEST_CELL = 20_000  # characters; room for that many requests, each with a full note

_CONTENT = {"kind", "shifts", "priority", "start", "end", "minutes", "label", "note"}
_VALUE = pydantic.TypeAdapter(list[Fields])


class CellChange(pydantic.BaseModel):
    """`value` is the cell's exact new content; without it, `text` is read."""

    nurse: str
    date: dt.date
    text: str = ""
    value: str | None = None
    was: str = pydantic.Field(description="The value that the writer saw there.")


class Refusal(NamedTuple):
    nurse: str
    date: dt.date
    reason: str
    stale: bool = False


class _StaleError(Exception):
    """Someone else has changed the cell since the writer saw it."""


def content_of(part: parts.Request) -> Fields:
    """What a request asks for, as the fields of its row."""
    return {**part.model_dump(include=_CONTENT), "shifts": list(part.shifts)}


def cell_value(held: Iterable[parts.Request]) -> str:
    """The exact content of a cell, the same whatever order its requests were stored in."""
    each = sorted(part.model_dump_json(include=_CONTENT, exclude_defaults=True) for part in held)
    return f"[{','.join(each)}]" if each else ""


@transaction.atomic
def save_cells(ward: Ward, user: User | None, changes: Sequence[CellChange]) -> list[Refusal]:
    """Save each cell that is valid and not stale, and say why the others were left."""
    if not changes:
        return []
    ward.lock()
    notation = Notation(shift_types_of(ward))
    nurses = {nurse.key: nurse for nurse in ward.nurses.all()}
    dates = [change.date for change in changes]
    stored: dict[tuple[str, dt.date | None], list[Request]] = defaultdict(list)
    rows = ward.requests.filter(date__range=(min(dates), max(dates))).select_related("nurse")
    for row in rows.filter(nurse__key__in=nurses.keys() & {change.nurse for change in changes}):
        stored[row.nurse.key, row.date].append(row)

    refusals, added, removed, approved = [], [], [], []
    for (key, date), change in {(c.nurse, c.date): c for c in changes}.items():
        held = [row for row in stored[key, date] if row.state == Request.State.APPROVED]
        asked = [row for row in stored[key, date] if row.state == Request.State.PENDING]
        try:
            wanted = _wanted(change, nurses.get(key), held, notation)
            if any(row.pk is None and row.kind == Request.Kind.LEAVE for row in wanted):
                requests.require_approver(ward, user, asked)
        except ValidationError as error:
            refusals.append(Refusal(key, date, " ".join(error.messages)))
            continue
        except _StaleError:
            refusals.append(Refusal(key, date, _changed_meanwhile(held, notation), stale=True))
            continue
        removed += [row for row in held if row not in wanted]
        for row in (row for row in wanted if row.pk is None):
            if row.kind == Request.Kind.LEAVE and asked:
                approved += asked  # entering the leave that she asked for is saying yes to it
            else:
                added.append(row)
    if removed:
        requests.remove_requests(ward, user, removed)
    if approved:
        requests.decide_leave(ward, user, approved, approve=True)
    if added:
        requests.add_requests(ward, user, added)
    return refusals


def _wanted(
    change: CellChange, nurse: Nurse | None, held: list[Request], notation: Notation
) -> list[Request]:
    """The rows that the cell should hold: those of `held` that stay, and unsaved new ones."""
    if nurse is None:
        raise ValidationError(_("She is no longer on the ward. Reload the page."))
    wanted = []
    for fields in _read(change, notation):
        row = Request(ward_id=nurse.ward_id, nurse=nurse, date=change.date, **fields)
        requests.validate(row)
        if change.value is None:
            _keep_what_text_cannot_say(row, held, notation)
        same = (old for old in held if cell_value([old.to_part()]) == cell_value([row.to_part()]))
        wanted.append(next(same, row))
    if len({requests.subject(row) for row in wanted}) < len(wanted):
        raise ValidationError(_("The same request is there twice."))
    now = cell_value(row.to_part() for row in held)
    # A write that is sent again, because its answer was lost, finds its own value and is no clash.
    if now not in (change.was, cell_value(row.to_part() for row in wanted)):
        raise _StaleError
    return wanted


def _read(change: CellChange, notation: Notation) -> list[Fields]:
    if len(change.value or change.text) > LONGEST_CELL:
        raise ValidationError(_("This is too long for one day."))
    if change.value is None:
        found = notation.read(change.text)
    else:
        try:
            found = _VALUE.validate_json(change.value or "[]")
        except pydantic.ValidationError:
            raise ValidationError(_("This is not a list of requests.")) from None
    if len(found) > MOST_IN_A_CELL:
        raise ValidationError(_("A day takes at most %d requests.") % MOST_IN_A_CELL)
    return [_checked(fields, change) for fields in found]


def _checked(fields: Fields, change: CellChange) -> Fields:
    """With the document's own types, so that nothing odd reaches a model's field."""
    try:
        part = parts.Request.model_validate({**fields, "nurse": change.nurse, "date": change.date})
    except pydantic.ValidationError as error:
        raise refusal(faults_of(error), ()) from None
    return content_of(part)


def _keep_what_text_cannot_say(row: Request, held: list[Request], notation: Notation) -> None:
    """Retyping a request, or changing its priority, does not lose its note or exact figures."""
    for old in held:
        if requests.subject(old) == requests.subject(row):
            if old.label == row.label:  # the note on sick leave does not pass to annual leave
                row.note = row.note or old.note
            if notation.write([old.to_part()]) == notation.write([row.to_part()]):
                row.priority, row.minutes, row.label = old.priority, old.minutes, old.label


def _changed_meanwhile(held: list[Request], notation: Notation) -> str:
    if not held:
        return _("Someone else has cleared this day meanwhile.")
    facts = {
        "who": max(held, key=lambda row: row.updated_at).made_by or _("Someone else"),
        "what": notation.write(row.to_part() for row in held),
    }
    return _("%(who)s has changed this day to “%(what)s” meanwhile.") % facts
