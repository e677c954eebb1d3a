"""Contract elements that limit hours."""

import calendar
import math
from collections.abc import Iterator

from solvers import limits, words
from solvers.formats.scheduling_period.clauses import ONCE, Clause, Match, Reading
from solvers.formats.scheduling_period.nodes import Node
from solvers.formats.scheduling_period.setting import OFF, Part
from solvers.words import _

_HOUR = 60


def minutes_in(node: Node | None, most_hours: int = 24 * limits.DAYS) -> int:
    return round(node.number(most_hours) * _HOUR) if node else 0


def hours_worked(clause: Clause) -> Iterator[Reading]:
    """Past a threshold, each whole hour of the difference costs, those under the threshold too."""
    kind = "min_hours" if clause.node.tag.startswith("Min") else "max_hours"
    limit, threshold = minutes_in(clause.node), minutes_in(clause.node.find("@threshold"))
    at_once = (threshold + 1) // _HOUR
    charges = [{"grace_minutes": (at_once + 1) * _HOUR - 1}]
    if at_once:
        jump = {"grace_minutes": threshold, "step_minutes": ONCE, "weight": clause.weight * at_once}
        charges.insert(0, jump)
    holiday_minutes = minutes_in(clause.contract.find("StandardPerformance"), 24)
    is_plain = not (
        (holiday_minutes and clause.person.holidays) or clause.person.past.overtime_minutes
    )
    for charge in charges:
        rule = clause.rule(kind, hours=limit / _HOUR) | charge
        yield Reading(
            [rule], instead=None if is_plain else _credited(clause, rule, holiday_minutes)
        )


def _credited(clause: Clause, rule: Part, holiday_minutes: int) -> list[Part]:
    """The same rule, counting her earlier overtime and each holiday that she is given."""
    shifts, overtime = clause.setting.shift_types.values(), clause.person.past.overtime_minutes
    matches = [
        *(
            Match((frozenset(s.id for s in shifts if s.paid_minutes == minutes),), None, minutes)
            for minutes in sorted({shift.paid_minutes for shift in shifts})
        ),
        *(Match((OFF,), day, holiday_minutes) for day in sorted(clause.person.holidays)),
    ]
    limit, hours = round(rule["hours"] * _HOUR) - overtime, words.number(rule["hours"])
    if rule["kind"] == "min_hours":
        label = _("At least {} hours in the period, holidays included")
        bounds = {"minimum": max(limit - rule["grace_minutes"], 0), "maximum": None}
    else:
        label, most = (
            _("At most {} hours in the period, holidays included"),
            limit + rule["grace_minutes"],
        )
        matches.append(clause.always(-most))  # where her overtime alone is over the limit
        bounds = {"maximum": max(most, 0)}
    charge = {"weight": rule["weight"], "step": rule.get("step_minutes", _HOUR), "in_minutes": True}
    return clause.custom(label.format(hours), matches, **bounds, **charge)


def max_hours_in_weeks(clause: Clause) -> Iterator[Reading]:
    """For a week, or for each week together with the next. Part of an hour costs its part."""
    setting, limit = clause.setting, minutes_in(clause.node)
    per, length = ("fortnight", 14) if clause.node.tag.endswith("Fortnight") else ("week", 7)
    rule = clause.rule("max_hours", hours=limit / _HOUR) | _pro_rata(clause, limit)
    spans = [range(week[0], min(week[0] + length, setting.days)) for week in setting.weeks]
    dated = [rule | clause.between(days) for days in spans]
    if setting.first(calendar.MONDAY) == 0:
        yield Reading([rule | {"per": per}], besides=dated[1::2] if length == 14 else ())
    else:
        yield Reading([rule | {"per": per}], instead=dated)


def _pro_rata(clause: Clause, limit: int) -> dict[str, int]:
    """A step and a weight that come to the weight times the hours over, rounded down."""
    lengths = (shift.paid_minutes for shift in clause.setting.shift_types.values())
    step = math.gcd(_HOUR, limit, *lengths)
    if clause.weight * step % _HOUR == 0:
        return {"step_minutes": step, "weight": clause.weight * step // _HOUR}
    if _HOUR % clause.weight == 0:
        step = _HOUR // clause.weight
        return {"step_minutes": step, "grace_minutes": step - 1, "weight": 1}
    raise clause.node.error(
        f"a weight of {clause.weight} is not supported where the hours can be over by {step} "
        "minutes; use one that divides 60, or a multiple of 60"
    )
