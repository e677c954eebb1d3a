"""Cover requirements."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from solvers import limits
from solvers.document.fields import WEEKDAYS
from solvers.formats.scheduling_period.nodes import Node
from solvers.formats.scheduling_period.setting import Choice, Part, Setting, weekday

_LEVELS = {"Min": "minimum", "Preferred": "preferred", "Max": "maximum"}
_WEIGHTS = {
    "below_minimum": "MinUnderStaffing",
    "below_preferred": "PrefUnderStaffing",
    "above_preferred": "PrefOverStaffing",
    "above_maximum": "MaxOverStaffing",
}


class _Need(NamedTuple):
    shifts: Choice
    skill: str | None
    levels: tuple[tuple[str, int], ...]


def read_demand(setting: Setting) -> Iterator[Part]:
    needs: dict[tuple[str | dt.date, Choice, str | None], _Need] = {}
    for day in setting.root.all("CoverRequirements", "DayOfWeekCover|DateSpecificCover"):
        when = weekday(day.need("Day")) if day.tag == "DayOfWeekCover" else setting.date_in(day)
        for node in day.all("Cover"):
            need = _need(node, setting)
            needs[when, need.shifts, need.skill] = need  # the last of two for one subject holds
    weekly: dict[_Need, set[str]] = defaultdict(set)
    for (when, _shifts, _skill), need in needs.items():
        if isinstance(when, str):
            weekly[need].add(when)
        else:
            yield from _lines(need, setting, date=when)
    for need, days in weekly.items():
        yield from _lines(need, setting, weekdays=[day for day in WEEKDAYS if day in days])


def _need(node: Node, setting: Setting) -> _Need:
    if period := node.find("TimePeriod"):
        raise period.error("this is not supported")
    node.all("Label")
    skill = node.find("Skill")
    given = ((level, node.find(tag)) for tag, level in _LEVELS.items())
    levels = ((level, heads.whole(limits.NURSES, -1)) for level, heads in given if heads)
    return _Need(
        setting.shifts(node.need("Shift|ShiftGroup")),
        setting.skill(skill) if skill else None,
        tuple((level, heads) for level, heads in levels if heads >= 0),
    )


def _lines(need: _Need, setting: Setting, **when: object) -> Iterator[Part]:
    weights = {ours: setting.weights.get(theirs, 0) for ours, theirs in _WEIGHTS.items()}
    line = {"shifts": setting.ids(need.shifts), "skill": need.skill, "weights": weights, **when}
    heads = [heads for _level, heads in need.levels]
    if heads == sorted(heads):
        yield line | dict(need.levels)
    else:  # the format allows levels that contradict each other, and charges for each
        yield from (line | {level: heads} for level, heads in need.levels)
