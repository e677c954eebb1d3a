"""Checks that the ids in a ward document are unique, and that each one used is defined."""

from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING

from solvers.errors import Fault

if TYPE_CHECKING:
    from solvers.document.ward import WardDocument

# The place, what sort of thing is named there, and the ids.
Mention = tuple[str, str, Collection[str | None]]

_LISTS = {
    "shift type": "shift_types",
    "grade": "grades",
    "skill": "skills",
    "contract": "contracts",
    "nurse": "nurses",
    "rule": "rules",
}


def broken_references(ward: "WardDocument") -> Iterator[Fault]:
    defined: dict[str, set[str | None]] = {sort: {None} for sort in _LISTS}
    for sort, field in _LISTS.items():
        for index, item in enumerate(getattr(ward, field)):
            if item.id in defined[sort]:
                yield Fault(f"{field}[{index}].id", f"another {sort} has the id {item.id!r}")
            if item.id:
                defined[sort].add(item.id)
    for place, sort, ids in _mentions(ward):
        if defined[sort].issuperset(ids):
            continue
        for unknown in dict.fromkeys(i for i in ids if i not in defined[sort]):
            yield Fault(place, f"there is no {sort} {unknown!r}")
    for nurse, row in (ward.baseline or {}).items():
        if len(row) != ward.days:
            yield Fault(f"baseline.{nurse}", f"{len(row)} days given, {ward.days} expected")


def _mentions(ward: "WardDocument") -> Iterator[Mention]:
    for index, nurse in enumerate(ward.nurses):
        place = f"nurses[{index}]"
        changes = [change.contract for change in nurse.contract_changes]
        yield f"{place}.grade", "grade", [nurse.grade]
        yield f"{place}.skills", "skill", nurse.skills
        yield f"{place}.secondary_skills", "skill", nurse.secondary_skills
        yield f"{place}.contract", "contract", [nurse.contract]
        yield f"{place}.contract_changes", "contract", changes
        yield f"{place}.history.shifts", "shift type", nurse.history.shifts
    for index, rule in enumerate(ward.rules):
        for field, sort, ids in rule.mentions():
            yield f"rules[{index}].{field}", sort, ids
    for index, line in enumerate(ward.demand):
        yield f"demand[{index}].shifts", "shift type", line.shifts
        yield f"demand[{index}].grade", "grade", [line.grade]
        yield f"demand[{index}].skill", "skill", [line.skill]
    for index, request in enumerate(ward.requests):
        yield f"requests[{index}].nurse", "nurse", [request.nurse]
        yield f"requests[{index}].shifts", "shift type", request.shifts
    for index, pin in enumerate(ward.pins):
        yield f"pins[{index}].nurse", "nurse", [pin.nurse]
        yield f"pins[{index}].shift", "shift type", [pin.shift]
    for nurse_id, row in (ward.baseline or {}).items():
        yield "baseline", "nurse", [nurse_id]
        yield f"baseline.{nurse_id}", "shift type", row
