"""Employees, and what the file says of their past."""

import datetime as dt
from collections.abc import Mapping
from typing import NamedTuple

from solvers import limits
from solvers.formats.scheduling_period.nodes import Node
from solvers.formats.scheduling_period.setting import Choice, Part, Setting, by_id

_TALLIES = (
    "PreviousConsecutiveWorkingDays",
    "PreviousConsecutiveFreeDays",
    "PreviousConsecutiveFreeDaysAndHoliday",
    "PreviousConsecutiveHolidayDaysOff",
    "PreviousConsecutiveWorkingWeekends",
    "PreviousFreeDaysAfterNightShift",
    "PreviousWorkingBankHolidays",
)
_FLAGS = (
    "PreviousConsecutiveFreeDaysAndHolidayIncludesAtLeastOneNonWorkingDay",
    "WeekendWorkedThreeWeeksAgo",
    "WeekendWorkedTwoWeeksAgo",
    "WeekendWorkedOneWeekAgo",
    "PreviousFridayWorked",
    "PreviousSaturdayWorked",
    "PreviousSundayWorked",
    "PreviousSaturdayRequestedHoliday",
    "PreviousSundayRequestedHoliday",
    "PreviousNightShift",
    "NightShiftThursday",
    "NightShiftFriday",
)
_DAY_TYPES = {name: name for name in ("WorkingDay", "NonWorkingDay", "HolidayNonWorkingDay")}
_MOST_OVERTIME_HOURS = 1_000


class Past(NamedTuple):
    """The format states the past twice: as days for patterns, and as these for every other rule."""

    tallies: frozenset[tuple[str | Choice, int]] = frozenset()  # by tag; a shift run by its shifts
    last_day: str | None = None  # its type, or None if the file gives her no history
    last_shift: str | None = None
    overtime_minutes: int = 0

    def tally(self, of: str | Choice) -> int:
        return dict(self.tallies).get(of, 0)


class Employee(NamedTuple):
    id: str
    name: str
    contracts: tuple[str, ...]  # version 3.0 allows several
    skills: tuple[str, ...]
    secondary_skills: tuple[str, ...]
    joins: dt.date | None
    leaves: dt.date | None
    previous: tuple[str | None, ...] = ()
    past: Past = Past()

    def nurse(self, setting: Setting) -> Part:
        # Inside this period her dates are a rule with a weight, as the format has it.
        last_day = self.leaves and max(self.leaves, setting.date(setting.days - 1))
        return {
            "id": self.id,
            "name": "" if self.name == self.id else self.name,
            "contract": contract_id(self.contracts),
            "skills": self.skills,
            "secondary_skills": self.secondary_skills,
            "last_day": last_day,
            "history": {"shifts": self.previous[-limits.HISTORY_DAYS :]},
        }


def contract_id(held: tuple[str, ...]) -> str | None:
    return "+".join(held) or None


def read_staff(setting: Setting) -> dict[str, Employee]:
    contracts = by_id(setting.root.all("Contracts", "Contract"))
    staff = {
        id: _employee(id, node, setting, contracts)
        for id, node in by_id(setting.root.need("Employees").all("Employee")).items()
    }
    for node in setting.root.all("SchedulingHistory", "EmployeeHistory"):
        employee = node.need("@EmployeeID").among(staff, "employee")
        previous = (_worked(day, setting) for day in node.all("PreviousAssignments", "Day"))
        staff[employee.id] = employee._replace(previous=tuple(previous), past=_past(node, setting))
    return staff


def _employee(id: str, node: Node, setting: Setting, contracts: Mapping[str, Node]) -> Employee:
    node.all("EmailAddress|PhoneNumber")
    if not node.flag("InRoster", True):
        raise node.need("InRoster").error("an employee who is not in the roster is not supported")
    for held in node.all("ContractID"):
        held.among(contracts, "contract")
    is_secondary: dict[str, bool] = {}
    for skill in node.all("Skills", "Skill"):
        sort = skill.find("@Type")
        secondary = sort and sort.among({"Primary": False, "Secondary": True}, "type of skill")
        is_secondary.setdefault(setting.skill(skill), bool(secondary))
    joins, leaves = node.find("EmploymentStartDate"), node.find("EmploymentEndDate")
    full_name = f"{node.words('FirstName')} {node.words('LastName')}".strip()[:200]
    return Employee(
        id,
        node.words("Name") or full_name,
        tuple(dict.fromkeys(held.text for held in node.all("ContractID"))),
        tuple(skill for skill, secondary in is_secondary.items() if not secondary),
        tuple(skill for skill, secondary in is_secondary.items() if secondary),
        joins.date() if joins else None,
        leaves.date() - dt.timedelta(1) if leaves else None,  # the format names her first day away
    )


def _past(node: Node, setting: Setting) -> Past:
    for unused in node.all("PreviousConsecutiveWorkingDaysAndHoliday|DaysSinceShifts"):
        unused.skip()  # no supported rule looks at these
    tallies: dict[str | Choice, int] = {}
    tallies |= {found.tag: found.whole(limits.DAYS) for found in node.all("|".join(_TALLIES))}
    tallies |= {found.tag: int(found.truth()) for found in node.all("|".join(_FLAGS))}
    for run in node.all(
        "PreviousConsecutiveShifts|PreviousConsecutiveShiftGroups",
        "PreviousConsecutiveShift|PreviousConsecutiveShiftGroup",
    ):
        shifts = setting.shifts(run.need("ShiftTypeID|ShiftGroupID"))
        tallies[shifts] = run.need("Count").whole(limits.DAYS)
    sort, shifts_node = node.find("LastDayType"), node.find("LastDayShifts")
    overtime = node.find("PreviousOvertime")
    hours = overtime.number(_MOST_OVERTIME_HOURS, -_MOST_OVERTIME_HOURS) if overtime else 0
    return Past(
        frozenset((of, tally) for of, tally in tallies.items() if tally),
        sort.among(_DAY_TYPES, "type of day") if sort else "NonWorkingDay",
        _worked(shifts_node, setting) if shifts_node else None,
        round(hours * 60),
    )


def _worked(day: Node, setting: Setting) -> str | None:
    shift = day.find("Shift")
    return setting.shift(shift) if shift and shift.text else None
