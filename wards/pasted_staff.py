"""Adds many nurses from a pasted list: a name on each line, then grade, contract and skills."""

import csv
import re
from collections.abc import Mapping
from itertools import chain
from typing import NamedTuple
from unicodedata import normalize

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max
from django.utils.text import slugify
from django.utils.translation import gettext as _

from solvers import limits, words
from solvers.sheets.cells import is_error
from solvers.sheets.headings import WHO, plain
from solvers.sheets.hours import read_hours
from solvers.sheets.names import proper_name
from wards.changes import record_many
from wards.editing import free_key, require_room
from wards.models import Contract, Grade, Nurse, Skill, Topic, User, Ward

Detail = Grade | Contract | Skill

_LONGEST_LINE = 2_000
_BULLET = re.compile(r"^\s*(?:[*•·]\s*|(?:-|\d{1,4}[.)])\s+)")


class Pasted(NamedTuple):
    added: list[Nurse]
    skipped: list[str]  # names that the ward has already


@transaction.atomic
def add_pasted(
    ward: Ward, text: str, user: User, grade: Grade | None = None, contract: Contract | None = None
) -> Pasted:
    """All are added or none is. `grade` and `contract` are for the lines that give none."""
    lines = _lines(text)
    ward.lock()
    known = _details(ward)
    names = {_plain(proper_name(nurse.label)) for nurse in ward.nurses.all()}
    keys = set(ward.nurses.values_list("key", flat=True))
    position = ward.nurses.aggregate(last=Max("position"))["last"] or 0
    pasted, skills, errors = Pasted([], []), [], []
    for number, line in lines:
        written, *cells = _cells(_BULLET.sub("", line), known)
        name = proper_name(written)
        if number == lines[0][0] and plain(written) in WHO["name"]:
            continue
        if _plain(name) in names:
            pasted.skipped.append(written)
            continue
        key = free_key(slugify(name) or "nurse", keys)
        nurse = Nurse(ward=ward, key=key, name=name, position=position + number)
        try:
            skills.append(_fill_in(nurse, cells, known))
            nurse.clean_fields(exclude=["ward", "grade", "contract"])
        except ValidationError as error:
            place = _("Line %d: ") % number
            errors += [place + message for message in error.messages]
        nurse.grade, nurse.contract = nurse.grade or grade, nurse.contract or contract
        pasted.added.append(nurse)
        names.add(_plain(name))
        keys.add(key)
    if errors:
        raise ValidationError(errors)

    require_room(ward, Nurse, len(pasted.added))
    Nurse.objects.bulk_create(pasted.added)
    link = Nurse.skills.through
    link.objects.bulk_create(
        link(nurse=nurse, skill=skill)
        for nurse, hers in zip(pasted.added, skills, strict=True)
        for skill in hers
    )
    record_many(ward, user, Topic.NURSES, [(_("Added to the ward."), n) for n in pasted.added])
    return pasted


def _lines(text: str) -> list[tuple[int, str]]:
    """Those with anything on them, and their numbers."""
    numbered = enumerate(normalize("NFC", text.removeprefix("\ufeff")).splitlines(), 1)
    lines = [(number, line) for number, line in numbered if re.search(r"[^\s;,]", line)]
    if len(lines) > limits.NURSES + 1:
        raise ValidationError(_("A ward can have at most %d nurses.") % limits.NURSES)
    for number, line in lines:
        place = _("Line %d: ") % number
        if len(line) > _LONGEST_LINE:
            raise ValidationError(place + _("It is too long to be one nurse."))
        if line.count('"') % 2:  # as a spreadsheet copies a cell that has a line break in it
            raise ValidationError(place + _("A quotation mark is not closed on this line."))
    return lines


def _plain(text: str) -> str:
    return " ".join(normalize("NFKC", text).casefold().split())


def _meaning(cell: str) -> str:
    """The same for all the ways of writing a name, or a number of hours."""
    try:
        return words.number(read_hours(_plain(cell)))
    except ValueError:
        return _plain(cell)


def _details(ward: Ward) -> dict[str, Detail]:
    """What a cell may say. A contract also goes by its hours, if no other has the same."""
    contracts = list(ward.contracts.all())
    hours = [contract.hours_per_week for contract in contracts]
    rows: list[Detail] = [*ward.skills.all(), *contracts, *ward.grades.all()]
    known: dict[str, Detail] = {
        words.number(contract.hours_per_week): contract
        for contract in contracts
        if contract.hours_per_week is not None and hours.count(contract.hours_per_week) == 1
    }
    return known | {_meaning(r.key): r for r in rows} | {_meaning(r.label): r for r in rows}


def _cells(line: str, known: Mapping[str, Detail]) -> list[str]:
    """Tabs or semicolons part the cells. Else commas do, except the one in "Surname, First"."""
    delimiter = next((mark for mark in "\t;" if mark in line), ",")
    name, *others = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    if delimiter == "," and len(others) == 1 and _is_a_first_name(others[0], known):
        name, others = f"{name}, {others[0]}", []
    parted = ([cell] if _meaning(cell) in known else re.split("[,;]", cell) for cell in others)
    return [" ".join(cell.split()) for cell in [name, *chain.from_iterable(parted)]]


def _is_a_first_name(cell: str, known: Mapping[str, Detail]) -> bool:
    return cell.strip()[:1].isalpha() and _meaning(cell) not in known


def _fill_in(nurse: Nurse, cells: list[str], known: Mapping[str, Detail]) -> set[Skill]:
    """Set her grade and contract, and return her skills."""
    if not nurse.name:
        raise ValidationError(_("The name is missing."))
    if failed := next(filter(is_error, [nurse.name.upper(), *cells]), None):
        raise ValidationError(_("“%s” is from a formula that has failed.") % failed)
    skills = set()
    for cell in filter(None, cells):
        match known.get(_meaning(cell)):
            case Skill() as skill:
                skills.add(skill)
            case Grade() as grade if nurse.grade is None:
                nurse.grade = grade
            case Contract() as contract if nurse.contract in (None, contract):
                nurse.contract = contract
            case None:
                text = _("The ward has no grade, contract or skill “%s”. Add it first.")
                raise ValidationError(text % cell[:50])
            case _:
                raise ValidationError(_("A nurse has one grade and one contract."))
    return skills
