"""A nurse's time on the ward: joining, changing and leaving."""

import datetime as dt
from collections.abc import Iterable

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.formats import date_format
from django.utils.text import slugify
from django.utils.translation import gettext as _

from wards.changes import record
from wards.editing import admit, differences, require_room_for_nurses
from wards.models import Contract, ContractChange, Nurse, Skill, Topic, User


@transaction.atomic
def save_nurse(
    nurse: Nurse,
    user: User,
    skills: Iterable[Skill] | None = None,
    secondary_skills: Iterable[Skill] | None = None,
) -> None:
    """Add or change a nurse. Skills that are not given stay as they are."""
    nurse.ward.lock()
    is_new = nurse.pk is None
    if is_new:
        admit(nurse, slugify(nurse.name))
    nurse.full_clean()
    require_room_for_nurses(nurse.ward, [nurse])
    changed = [] if is_new else differences(nurse, unsaid=["name"])
    nurse.save()
    for field, given in [("skills", skills), ("secondary_skills", secondary_skills)]:
        held = getattr(nurse, field)
        if given is None or (wanted := set(given)) == set(held.all()):
            continue
        if any(skill.ward_id != nurse.ward_id for skill in wanted):
            raise ValidationError({field: _("It belongs to another ward.")})
        held.set(wanted)
        names = ", ".join(sorted(map(str, wanted))) or _("none")
        changed.append(f"{Nurse._meta.get_field(field).verbose_name} → {names}")  # type: ignore[union-attr]
    if is_new:
        record(nurse.ward, user, Topic.NURSES, _("Added to the ward."), nurse)
    elif changed:
        record(nurse.ward, user, Topic.NURSES, _("Changed: %s.") % "; ".join(changed), nurse)


@transaction.atomic
def retire(nurse: Nurse, last_day: dt.date | None, user: User) -> None:
    """She is in no roster after that day, and stays in those before it. None brings her back."""
    nurse.ward.lock()
    nurse.last_day = last_day
    nurse.full_clean()
    require_room_for_nurses(nurse.ward, [nurse])
    nurse.save(update_fields=["last_day"])
    summary = _("Last day set to %s.") % date_format(last_day) if last_day else _("Brought back.")
    record(nurse.ward, user, Topic.NURSES, summary, nurse)


@transaction.atomic
def change_contract(nurse: Nurse, date: dt.date, contract: Contract, user: User) -> None:
    if contract.ward_id != nurse.ward_id:
        raise ValidationError({"contract": _("It belongs to another ward.")})
    nurse.ward.lock()
    change = nurse.contract_changes.filter(date=date).first() or ContractChange(nurse=nurse)
    change.date, change.contract = date, contract
    change.full_clean()
    change.save()
    words = {"contract": contract, "date": date_format(date)}
    summary = _("Moves to the contract %(contract)s on %(date)s.") % words
    record(nurse.ward, user, Topic.NURSES, summary, nurse)


@transaction.atomic
def cancel_contract_change(change: ContractChange, user: User) -> None:
    words = {"contract": change.contract, "date": date_format(change.date)}
    summary = _("No longer moves to the contract %(contract)s on %(date)s.") % words
    record(change.nurse.ward, user, Topic.NURSES, summary, change.nurse)
    change.delete()


def contract_on(nurse: Nurse, date: dt.date) -> Contract | None:
    made = [change for change in nurse.contract_changes.all() if change.date <= date]
    return made[-1].contract if made else nurse.contract
