"""Rules about who a nurse is: her skills, her dates of employment, and her partners."""

import datetime as dt
from collections.abc import Iterator, Mapping

from solvers.document.fields import MINUTES_A_DAY
from solvers.formats.scheduling_period.clauses import Clause, Reading
from solvers.formats.scheduling_period.setting import Part, Setting
from solvers.formats.scheduling_period.staff import Employee

_ONE_DAY = dt.timedelta(1)


def read_rules(setting: Setting, staff: Mapping[str, Employee]) -> Iterator[Part]:
    yield from _skilled_shifts(setting, staff)
    yield from _partnerships(setting, staff)
    if weight := setting.weights.get("EmployeeAvailability", 0):
        for employee in staff.values():
            rule = {"kind": "never_work", "weight": weight, "nurse": employee.id}
            rule["shifts"] = setting.ids(setting.on)
            if employee.joins and employee.joins > setting.start:
                yield rule | {"last_day": employee.joins - _ONE_DAY}
            if employee.leaves and setting.day(employee.leaves) < setting.days - 1:
                yield rule | {"first_day": employee.leaves + _ONE_DAY}


def alternative_skill(clause: Clause) -> Iterator[Reading]:
    """A shift costs that needs a skill which is secondary to her. Cover by one costs nothing."""
    setting, secondary = clause.setting, clause.person.secondary_skills
    shifts = [shift for shift, skills in setting.skills_for.items() if skills & secondary]
    hers = [clause.rule("never_work", shifts=shifts)] if shifts else []
    skilled_cover = setting.root.all(
        "CoverRequirements", "DayOfWeekCover|DateSpecificCover", "Cover", "Skill"
    )
    needs = [len(skills) for skills in setting.skills_for.values()]
    is_ours = not skilled_cover and setting.weights.get("SkilledShifts") and max(needs) == 1
    if any(needs):
        yield Reading([clause.rule("secondary_skill")], instead=None if is_ours else hers)


def _skilled_shifts(setting: Setting, staff: Mapping[str, Employee]) -> Iterator[Part]:
    if not (weight := setting.weights.get("SkilledShifts", 0)):
        return
    for skill in setting.skills:
        if shifts := [shift for shift, needs in setting.skills_for.items() if needs == {skill}]:
            yield {"kind": "skill_required", "weight": weight, "skill": skill, "shifts": shifts}
    # A shift that needs several skills costs once, however many of them she lacks.
    several = {shift: needs for shift, needs in setting.skills_for.items() if len(needs) > 1}
    for employee in staff.values():
        has = {*employee.skills, *employee.secondary_skills}
        if shifts := [shift for shift, needs in several.items() if not needs <= has]:
            yield {"kind": "never_work", "weight": weight, "nurse": employee.id, "shifts": shifts}


def _partnerships(setting: Setting, staff: Mapping[str, Employee]) -> Iterator[Part]:
    """Each holds one way. The second of a tutorship is the pupil."""
    spans = [setting.span(shift) for shift in setting.shift_types]
    overlap_overnight = any(end - MINUTES_A_DAY > start for _, end in spans for start, _ in spans)
    rules = {}
    for node in setting.root.all("Partnerships", "Partnership"):
        apart = node.need("@Type").among({"Tutorship": False, "Separation": True}, "partnership")
        first, second = (node.need(f"Employee{n}ID").among(staff, "employee").id for n in (1, 2))
        if weight := setting.weights.get("WorkSeparately" if apart else "Tutorship", 0):
            if apart and overlap_overnight:
                raise node.error("a separation is not supported where a night overlaps a morning")
            kind, nurse, other = (
                ("keep_apart", first, second) if apart else ("work_together", second, first)
            )
            rule = {"kind": kind, "weight": weight, "nurse": nurse, "other": other}
            rules[kind, nurse, other] = rule | {"by_times": True}
    yield from rules.values()
