"""Imports a staff list. An empty cell changes nothing, and nobody is removed."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from django.core.exceptions import ValidationError
from django.utils.text import slugify
from django.utils.translation import gettext as _

from scheduling.sheets.definitions import Definitions
from scheduling.sheets.plan import Action, Line, Plan, full_date
from solvers import words
from solvers.sheets.cells import Place, Sheet
from solvers.sheets.names import Directory, name_key, number_key, proper_name
from solvers.sheets.reading import NEW, Reading
from solvers.sheets.staff import Person, as_hours, read_staff
from wards.changes import record_many
from wards.editing import free_key, require_room_for_nurses, save_definition
from wards.importing.matching import save_all
from wards.models import Contract, Grade, Nurse, Skill, Topic, User, Ward
from wards.nurses import contract_on

_COLUMNS = {"key": "number"}  # where a field and its column have different names


@dataclass
class _Edit:
    nurse: Nurse
    skills: dict[str, list[Skill]] = field(default_factory=dict)  # by field, those that differ
    said: dict[str, str] = field(default_factory=dict)  # each new value, by field


def plan_staff(ward: Ward, sheets: Sequence[Sheet], reading: Reading) -> Plan:
    planner = _Planner(ward, reading)
    people = list(read_staff(sheets, reading))
    planner.keys |= {person.who.number for person in people}  # no name may be made into one
    for person in people:
        planner.take(person)
    try:
        require_room_for_nurses(ward, [edit.nurse for edit in planner.edits])
    except ValidationError as error:
        reading.fault(Place(), " ".join(error.messages))
    made = planner.grades.lines + planner.skills.lines + planner.contracts.lines
    return Plan(made + planner.lines, planner.save)


class _Planner:
    def __init__(self, ward: Ward, reading: Reading) -> None:
        self.ward, self.reading = ward, reading
        self.nurses = {nurse.key: nurse for nurse in ward.nurses.in_full()}
        self.directory = Directory({k: nurse.label for k, nurse in self.nurses.items()}, reading)
        self.grades = Definitions(Grade, ward, reading, may_add=True)
        self.skills = Definitions(Skill, ward, reading, may_add=True)
        self.contracts = Definitions(Contract, ward, reading, may_add=True)
        self.keys = set(self.nurses)
        self.position = max((nurse.position for nurse in self.nurses.values()), default=0)
        self.seen: dict[object, Place] = {}
        self.edits: list[_Edit] = []
        self.lines: list[Line] = []

    def take(self, person: Person) -> None:
        if (nurse := self._nurse(person)) is None:
            return
        edit, cells = _Edit(nurse), person.cells
        values: dict[str, object] = {
            "grade": self.grades.find(cells["grade"]),
            "contract": self._contract(person, nurse),
            "first_day": person.first_day,
            "last_day": person.last_day,
        }
        if self._is_renamed(person, nurse):
            values = {"name": proper_name(person.who.name), **values}
        for name, value in values.items():
            if value is not None and value != getattr(nurse, name):
                setattr(nurse, name, value)
                edit.said[name] = full_date(value) if name.endswith("day") else str(value)  # type: ignore[arg-type]
        for name in ("skills", "secondary_skills"):
            skills = self.skills.find_all(cells[name])
            held = {skill.pk for skill in getattr(nurse, name).all()} if nurse.pk else set()
            if skills and {skill.pk for skill in skills} != held:
                edit.skills[name] = skills
                edit.said[name] = ", ".join(map(str, skills))
        self._check(person, nurse)
        action: Action = "add" if nurse.pk is None else "change" if edit.said else "same"
        if action != "same":
            self.edits.append(edit)
        who = f"{nurse} ({nurse.key})" if person.who.number and nurse.name else str(nurse)
        self.lines.append(Line(action, person.who.place, who, "", _phrases(edit.said)))

    def _nurse(self, person: Person) -> Nurse | None:
        who = person.who
        if not str(who):
            self.reading.fault(who.place, _("the name is missing"))
            return None
        defined = (self.grades, self.skills, self.contracts)
        if not self.directory.knows(who) and any(d.vocabulary.get(who.name) for d in defined):
            self.reading.passed_over.append(who.place._replace(column=None))  # a legend's row
            return None
        if (key := self.directory.find(who, may_be_new=True)) is None:
            return None
        identity = key if key != NEW else (number_key(who.number) or name_key(who.name),)
        if (first := self.seen.setdefault(identity, who.place)) != who.place:
            cause = _("she is in %s too; namesakes each need a staff number of their own")
            self.reading.fault(who.place, cause % str(first._replace(column=None)))
            return None
        if key != NEW:
            return self.nurses[key]
        key = who.number or free_key(slugify(proper_name(who.name)) or "nurse", self.keys)
        self.keys.add(key)
        self.position += 1
        return Nurse(ward=self.ward, key=key, name=proper_name(who.name), position=self.position)

    def _is_renamed(self, person: Person, nurse: Nurse) -> bool:
        """Only her staff number can show that a new name is hers."""
        who = person.who
        by_number = number_key(who.number) == number_key(nurse.key)
        return bool(who.name) and by_number and name_key(who.name) != name_key(nurse.label)

    def _contract(self, person: Person, nurse: Nurse) -> Contract | None:
        """By its name, or by its hours if only one contract has them."""
        cell, hours, contracts = person.cells["contract"], person.hours, self.contracts
        if hours is None and not contracts.vocabulary.get(cell.text):
            hours = as_hours(cell.text)
            cell = cell if hours is None else cell._replace(text="")

        def fits(contract: Contract | None) -> bool:
            stated = contract and contract.hours_per_week
            return contract is not None and hours in (None, stated and round(stated, 2))

        if cell.text:
            found = contracts.find(cell, hours_per_week=hours)
            if found and found.hours_per_week is not None and not fits(found):
                name = f"{cell.text} {words.number(hours or 0)}"  # such as "Part time 22.5"
                found = contracts.find(cell._replace(text=name), hours_per_week=hours)
        elif hours is None or fits(nurse.contract):
            return None
        elif len(alike := list(filter(fits, contracts.rows.values()))) == 1:
            found = alike[0]
        else:
            place = person.cells["hours" if person.hours is not None else "contract"].place
            name = _("%s hours") % words.number(hours)
            found = contracts.find(cell._replace(text=name, place=place), hours_per_week=hours)
        # The list shows the contract that she is on today, which may not be her first.
        now = contract_on(nurse, self.reading.today) if nurse.pk else None
        if found and now and now != nurse.contract and found not in (now, nurse.contract):
            cause = _("she has changed her contract before, so change it on her own page")
            self.reading.fault(cell.place, cause)
        return None if found == now else found

    def _check(self, person: Person, nurse: Nurse) -> None:
        """Her links are left out, as some may not have been saved yet."""
        fields = {name: getattr(nurse, name) for name in ("key", "name", "first_day", "last_day")}
        try:
            Nurse(ward=self.ward, **fields).clean_fields(exclude=["ward"])
        except ValidationError as error:
            for name, messages in error.message_dict.items():
                cell = person.cells.get(_COLUMNS.get(name, name), person.cells["last_day"])
                self.reading.fault(cell.place, " ".join(messages))

    def save(self, user: User) -> None:
        for definitions in (self.grades, self.skills, self.contracts):
            for row in definitions.added.values():
                save_definition(row, user)
        history = [(_history(edit), edit.nurse) for edit in self.edits]
        save_all(Nurse, [edit.nurse for edit in self.edits])
        for name in ("skills", "secondary_skills"):
            link = getattr(Nurse, name).through
            given = {edit.nurse: edit.skills[name] for edit in self.edits if name in edit.skills}
            link.objects.filter(nurse__in=given).delete()
            link.objects.bulk_create(
                link(nurse=nurse, skill=skill) for nurse, hers in given.items() for skill in hers
            )
        record_many(self.ward, user, Topic.NURSES, history)


def _phrases(said: dict[str, str]) -> str:
    field_of = Nurse._meta.get_field
    return "; ".join(f"{field_of(name).verbose_name} → {value}" for name, value in said.items())  # type: ignore[union-attr]


def _history(edit: _Edit) -> str:
    """The history never holds a name, so that she can be forgotten."""
    if edit.nurse.pk is None:
        return _("Added to the ward.")
    said = {name: "…" if name == "name" else value for name, value in edit.said.items()}
    return _("Changed: %s.") % _phrases(said)
