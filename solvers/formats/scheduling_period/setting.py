"""What the rest of a file refers to: its dates, shift types, groups, skills and weights."""

import calendar
import datetime as dt
import re
from collections.abc import Iterable
from typing import Any

from solvers import limits, words
from solvers.document.fields import MINUTES_A_DAY, WEEKDAYS
from solvers.document.shifts import ShiftType
from solvers.formats.scheduling_period.nodes import Node

Part = dict[str, Any]  # of a ward document, before it is validated
Choice = frozenset[str | None]  # what a day may hold: ids of shift types, and None for off

OFF: Choice = frozenset({None})

_DAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_MOST_FREE_MINUTES = 2 * MINUTES_A_DAY


class Setting:
    def __init__(self, root: Node) -> None:
        self.root = root
        self.start, last = root.need("StartDate").date(), root.need("EndDate")
        self.days = (last.date() - self.start).days + 1
        if not 1 <= self.days <= limits.DAYS:
            raise last.error(f"a period has from 1 to {limits.DAYS} days, not {self.days}")
        for node in root.all("MetaInformation|@OrganisationID"):
            node.skip()

        skills = by_id(root.all("Skills", "Skill"))
        self.skills = {id: node.words("Label|Name") for id, node in skills.items()}
        shifts = by_id(root.need("ShiftTypes").all("Shift"))
        self.shift_types = {id: _shift_type(id, node) for id, node in shifts.items()}
        self.skills_for = {id: self.skills_in(node) for id, node in shifts.items()}
        self.free_before = {id: _free(node, "FreeTimeBefore") for id, node in shifts.items()}
        self.free_after = {id: _free(node, "FreeTimeAfter") for id, node in shifts.items()}

        self.on: Choice = frozenset(shifts)
        self.any: Choice = self.on | OFF
        self.nights: Choice = frozenset(s.id for s in self.shift_types.values() if s.is_night)
        self.groups: dict[str, Choice] = {}
        for id, node in by_id(root.all("ShiftGroups", "ShiftGroup")).items():
            node.words("Label|Name")
            self.groups[id] = self.listed(node)

        self.public_holidays = []
        for node in root.all("BankHolidays", "BankHoliday"):
            node.words("@ID|Name")
            self.public_holidays.append(node.need("Date").date())
        # A weight alone asks for nothing, so one for an unknown rule does no harm.
        tables = root.all("MasterWeights|CoverWeights")
        self.weights = {node.tag: node.whole() for table in tables for node in table.children}
        for table in tables:
            table.skip()

    def date(self, day: int) -> dt.date:
        return self.start + dt.timedelta(day)

    def day(self, date: dt.date) -> int:
        return (date - self.start).days

    def date_in(self, node: Node) -> dt.date:
        """The format gives either a date or a day of the period, counted from 0."""
        when = node.need("Date|Day")
        return when.date() if when.tag == "Date" else self.date(when.whole(limits.DAYS))

    def first(self, weekday: int) -> int:
        return (weekday - self.start.weekday()) % 7

    @property
    def saturdays(self) -> range:
        """Of each weekend with a day in the period. The first may be day -1."""
        return range(self.first(calendar.SUNDAY) - 1, self.days, 7)

    @property
    def weeks(self) -> list[range]:
        """The format counts weeks from the first day of the period, whatever its weekday."""
        return [range(day, min(day + 7, self.days)) for day in range(0, self.days, 7)]

    def span(self, shift: str) -> tuple[int, int]:
        """Its start and end, in minutes from the midnight before it."""
        return self.shift_types[shift].span or (0, 0)

    def shift(self, node: Node) -> str:
        return node.among(self.shift_types, "shift type").id

    def shifts(self, node: Node) -> Choice:
        """The shift type, or the group of them, that a node names or lists."""
        if node.tag == "ShiftGroup" and node.children:
            return self.listed(node)
        if "Group" in node.tag:
            return node.among(self.groups, "shift group")
        return frozenset({self.shift(node)})

    def listed(self, group: Node) -> Choice:
        if not (members := group.all("Shift")):
            raise group.error("it needs <Shift>")
        return frozenset(map(self.shift, members))

    def skill(self, node: Node) -> str:
        node.among(self.skills, "skill")
        return node.text

    def skills_in(self, node: Node) -> frozenset[str]:
        return frozenset(map(self.skill, node.all("Skills", "Skill")))

    def ids(self, choice: Iterable[str | None]) -> list[str]:
        """In the file's order, so that the same file always gives the same document."""
        chosen = set(choice)
        return [id for id in self.shift_types if id in chosen]

    def names(self, choice: Choice) -> str:
        return words.either(self.shift_types[id].label for id in self.ids(choice))


def weekday(node: Node) -> str:
    return node.among(dict(zip(_DAY_NAMES, WEEKDAYS, strict=True)), "weekday")


def by_id(nodes: Iterable[Node]) -> dict[str, Node]:
    found: dict[str, Node] = {}
    for node in nodes:
        id = node.need("@ID").text
        if not 0 < len(id) <= 64 or not id.isprintable():
            raise node.error("an ID has from 1 to 64 printable characters")
        if found.setdefault(id, node) is not node:
            raise node.error(f"another one has the ID {id!r}")
    return found


def _shift_type(id: str, node: Node) -> ShiftType:
    start, end = node.need("StartTime").time(), node.need("EndTime").time()
    hours, code = node.find("HoursWorked"), node.words("Label")
    node.all("Colour|Color|TimeUnits")  # the ward's own palette is used, and no rule counts units
    name, description = node.words("Name"), node.words("Description")
    return ShiftType(
        id=id,
        name=re.sub(" [Ss]hift$", "", name or description),  # sentences add the word
        code="" if code == id else code[:8],
        start=start,
        end=end,
        minutes=round(hours.number(24) * 60) if hours else None,
        night=end < start,
        assignable=node.flag("AutoAllocate", True),
    )


def _free(shift: Node, tag: str) -> int:
    return round(node.number(_MOST_FREE_MINUTES)) if (node := shift.find(tag)) else 0
