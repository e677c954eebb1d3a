"""Adds, changes, orders and deletes the rows that set a ward up, and records each change."""

import datetime as dt
from collections.abc import Container, Mapping, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Field, Max, Model, QuerySet
from django.utils.text import get_text_list, slugify
from django.utils.translation import gettext as _

from solvers import limits
from wards.changes import record
from wards.models import Contract, Grade, Holiday, Nurse, Rule, ShiftType, Skill, Topic, User, Ward
from wards.models.parts import KEY_LENGTH, Keyed
from wards.usage import Deletable, uses_of

Definition = ShiftType | Grade | Skill | Contract

_LIMITS: dict[type[Keyed], int] = {
    ShiftType: limits.SHIFT_TYPES,
    Nurse: limits.NURSES,
    Rule: limits.RULES,
}
_ROOM_FOR_A_NUMBER = 8


@transaction.atomic
def save_ward(ward: Ward, user: User) -> None:
    ward.full_clean()
    if changed := differences(ward):
        ward.save()
        record(ward, user, Topic.SETTINGS, _("Changed the ward: %s.") % "; ".join(changed))


@transaction.atomic
def add_holiday(holiday: Holiday, user: User) -> None:
    holiday.ward.lock()
    holiday.full_clean()
    holiday.save()
    record(holiday.ward, user, Topic.SETTINGS, _("Added the holiday %s.") % holiday)


@transaction.atomic
def remove_holiday(holiday: Holiday, user: User) -> None:
    record(holiday.ward, user, Topic.SETTINGS, _("Removed the holiday %s.") % holiday)
    holiday.delete()


@transaction.atomic
def save_definition(row: Definition, user: User) -> None:
    """Add or change a shift type, grade, skill or contract. A new one with no key is given one."""
    row.ward.lock()
    if isinstance(row, ShiftType):
        _refuse_a_taken_letter(row)
    is_new = row.pk is None
    if is_new:
        admit(row, row.code if isinstance(row, ShiftType) and row.code else slugify(row.name))
    row.full_clean()
    changed = [] if is_new else differences(row)
    row.save()
    words = {"sort": row._meta.verbose_name, "name": row, "changes": "; ".join(changed)}
    if is_new:
        record(row.ward, user, Topic.SETTINGS, _("Added the %(sort)s %(name)s.") % words)
    elif changed:
        summary = _("Changed the %(sort)s %(name)s: %(changes)s.") % words
        record(row.ward, user, Topic.SETTINGS, summary)


@transaction.atomic
def delete_row(row: Deletable, user: User) -> None:
    """Refuses, and says why, if anything still needs the row."""
    row.ward.lock()
    words = {"sort": row._meta.verbose_name, "name": row}
    if uses := uses_of(row):
        text = _("%(name)s cannot be deleted, because of %(uses)s.")
        raise ValidationError(text % {**words, "uses": get_text_list([*uses], _("and"))})
    if isinstance(row, Nurse):
        record(row.ward, user, Topic.NURSES, _("Deleted a nurse who was on no roster."))
    else:
        record(row.ward, user, Topic.SETTINGS, _("Deleted the %(sort)s %(name)s.") % words)
    row.delete()


@transaction.atomic
def move_up(row: Definition, user: User) -> None:
    """Swap it with the one before it. A grade that moves up becomes the higher of the two."""
    row.ward.lock()
    rows: list[Any] = list(type(row).objects.filter(ward=row.ward))
    if (place := rows.index(row)) == 0:
        return
    words = {"sort": row._meta.verbose_name, "name": row, "other": rows[place - 1]}
    rows.insert(place - 1, rows.pop(place))
    for position, each in enumerate(rows):
        each.position = position
    type(row).objects.bulk_update(rows, ["position"])
    record(row.ward, user, Topic.SETTINGS, _("Put the %(sort)s %(name)s above %(other)s.") % words)


def admit(row: Keyed, stem: str) -> None:
    """Give a new row the last place, and a key if it has none. Hold the ward's lock."""
    others = type(row)._default_manager.filter(ward=row.ward)
    require_room(row.ward, type(row), 1)
    row.position = (others.aggregate(last=Max("position"))["last"] or 0) + 1
    if not row.key:
        taken = set(others.values_list("key", flat=True))
        row.key = free_key(stem or str(row._meta.model_name), taken)


def require_room(ward: Ward, model: type[Keyed], more: int) -> None:
    rows: QuerySet[Any] = model._default_manager.filter(ward=ward)
    if model is Nurse:
        rows = rows.exclude(last_day__lt=_long_ago(ward))
    if model in _LIMITS and rows.count() + more > _LIMITS[model]:
        words = {"limit": _LIMITS[model], "things": model._meta.verbose_name_plural}
        raise ValidationError(_("A ward can have at most %(limit)d %(things)s.") % words)


def require_room_for_nurses(ward: Ward, unsaved: Sequence[Nurse]) -> None:
    """A newcomer takes a place, and so does one whose new last day brings her back."""
    long_ago = _long_ago(ward)
    gone = set(ward.nurses.filter(last_day__lt=long_ago).values_list("pk", flat=True))
    back = [n for n in unsaved if n.pk in gone and (n.last_day is None or n.last_day >= long_ago)]
    if more := len(back) + sum(nurse.pk is None for nurse in unsaved):
        require_room(ward, Nurse, more)


def _long_ago(ward: Ward) -> dt.date:
    """A nurse who left before this day shares no period with a newcomer."""
    return ward.today() - dt.timedelta(limits.DAYS)


def free_key(stem: str, taken: Container[str]) -> str:
    key = stem = stem[: KEY_LENGTH - _ROOM_FOR_A_NUMBER]
    number = 1
    while key in taken:
        number += 1
        key = f"{stem}-{number}"
    return key


def differences(row: Model, unsaid: Container[str] = ()) -> list[str]:
    """How a row differs from its stored self, as phrases. `unsaid` fields show no values."""
    stored = type(row)._default_manager.get(pk=row.pk)
    if getattr(stored, "key", None) != getattr(row, "key", None):
        raise ValidationError(_("An id cannot change, because rosters and rules use it."))
    phrases = []
    for field in row._meta.fields:
        if field.value_from_object(stored) != field.value_from_object(row):
            old, new = _shown(stored, field), _shown(row, field)
            words = {"field": field.verbose_name, "old": old, "new": new}
            text = "%(field)s" if field.name in unsaid else _("%(field)s, %(old)s → %(new)s")
            phrases.append(text % words)
    return phrases


def _shown(row: Model, field: Field) -> str:
    value = getattr(row, field.name)
    choices: Mapping[object, object] = dict(field.flatchoices)
    match value:
        case None | "":
            return _("none")
        case bool():
            return _("yes") if value else _("no")
        case dt.time():
            return f"{value:%H:%M}"
        case list():
            return ", ".join(value)
        case _:
            return str(choices.get(value, value))


def _refuse_a_taken_letter(row: ShiftType) -> None:
    """A letter is typed into the grid, so a new one must tell the shift types apart."""
    letters = {other.pk: other.letter for other in row.ward.shift_types.all()}
    if letters.pop(row.pk, None) != row.letter and row.letter.casefold() in map(
        str.casefold, letters.values()
    ):
        raise ValidationError({"code": _("Another shift type has this letter.")})
