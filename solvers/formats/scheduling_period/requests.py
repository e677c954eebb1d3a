"""Requests, and the cells that a file settles in advance."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Mapping

from solvers.formats.scheduling_period.nodes import Node
from solvers.formats.scheduling_period.setting import Part, Setting
from solvers.formats.scheduling_period.staff import Employee

Staff = Mapping[str, Employee]

_KINDS = {"DayOff": "day_off", "DayOn": "day_on", "ShiftOff": "not_shift", "ShiftOn": "shift"}


def read_requests(setting: Setting, staff: Staff) -> tuple[list[Part], dict[str, frozenset[int]]]:
    """The requests, and each nurse's holidays: days that several rules look at differently.

    A requested day off is a holiday unless it says otherwise. It is no leave in our sense, since
    she may be given a shift on it at the request's weight.
    """
    requests: dict[object, Part] = {}
    is_holiday: dict[str, dict[int, bool]] = defaultdict(dict)
    for tag, kind in _KINDS.items():
        for node in setting.root.all(f"{tag}Requests", tag):
            if not (weight := node.need("@weight").whole()):
                node.skip()
                continue
            nurse, date = _nurse(node, staff), setting.date_in(node)
            request: Part = {"nurse": nurse, "kind": kind, "date": date, "priority": weight}
            # A second request for the same thing replaces the first, but those for groups add up.
            subject: object = None
            if tag.startswith("Shift"):
                named = node.need("ShiftTypeID|ShiftGroupID|ShiftGroup|Shift")
                request["shifts"] = setting.ids(setting.shifts(named))
                subject = named if "Group" in named.tag else named.text
            elif tag == "DayOff":
                if node.flag("@working", False):
                    raise node.need("@working").error("a day off for other work is not supported")
                is_holiday[nurse][setting.day(date)] = node.flag("@holiday", True)
            requests[nurse, kind, date, subject] = request
    holidays = {
        nurse: frozenset(day for day in range(setting.days) if is_holiday[nurse].get(day))
        for nurse in staff
    }
    return list(requests.values()), holidays


def read_pins(setting: Setting, staff: Staff) -> Iterator[Part]:
    """A frozen day keeps the shift that is assigned to it in advance, or else stays free."""
    pins: dict[tuple[str, dt.date], str | None] = {}
    for node in setting.root.all("PreAssignments", "EmployeeAssignments"):
        nurse = _nurse(node, staff)
        for given in node.all("Assignments", "Assignment"):
            shift = setting.shift(given.need("ShiftTypeID"))
            if pins.setdefault((nurse, setting.date_in(given)), shift) != shift:
                raise given.error("a second shift on one day is not supported")
    for node in setting.root.all("FrozenDays", "EmployeeFrozenDays"):
        nurse = _nurse(node, staff)
        for frozen in node.all("Date"):
            pins.setdefault((nurse, frozen.date()), None)
    return ({"nurse": nurse, "date": date, "shift": shift} for (nurse, date), shift in pins.items())


def _nurse(node: Node, staff: Staff) -> str:
    return node.need("EmployeeID").among(staff, "employee").id
