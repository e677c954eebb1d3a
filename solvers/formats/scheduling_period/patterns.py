"""Contract elements that spell out what may follow what."""

import calendar
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from solvers import limits
from solvers.document.fields import MINUTES_A_DAY, WEEKDAYS
from solvers.formats.scheduling_period.clauses import LONGEST_RUN, ONCE, Clause, Match, Reading
from solvers.formats.scheduling_period.nodes import Node
from solvers.formats.scheduling_period.setting import OFF, Choice, Part, Setting, weekday
from solvers.words import _

_STEP = "Shift|NotShift|ShiftGroup|NotGroup"
_FUNCTIONS: dict[str, Part] = {
    "Linear": {},
    "Quadratic": {"squared": True},
    "Constant": {"step": ONCE},
}


def valid_successions(clause: Clause) -> Iterator[Reading]:
    """Whatever is not listed costs, and a day off is listed like any shift."""
    setting, past = clause.setting, clause.person.past
    allowed: dict[str | None, set[str | None]] = defaultdict(set)
    for node in clause.node.all("Succession"):
        sides = node.need("ShiftTypeID1"), node.need("ShiftTypeID2")
        first, then = (setting.shift(side) if side.text else None for side in sides)
        allowed[first].add(then)
    before: dict[Choice, set[str | None]] = defaultdict(set)
    for first in (None, *setting.shift_types):
        before[setting.any - allowed[first]].add(first)
    matches = [Match((frozenset(firsts), banned)) for banned, firsts in before.items() if banned]
    plain = [rule for match in matches for rule in _forbid(clause, match)]

    opening = []
    worked = past.last_day == "WorkingDay"
    if past.last_day and (past.last_shift or not worked):
        opening = [Match((setting.any - allowed[past.last_shift if worked else None],), 0)]
    yield Reading(plain, clause.custom(_("What may follow the day before the period"), opening))


def time_between_shifts(clause: Clause) -> Iterator[Reading]:
    """Each minute costs that a shift takes from the free time of the one before or after it."""
    setting, past = clause.setting, clause.person.past

    def too_soon_after(first: str) -> Iterator[tuple[Choice, int]]:
        by_minutes: dict[int, set[str | None]] = defaultdict(set)
        for then in setting.shift_types:
            gap = setting.span(then)[0] + MINUTES_A_DAY - setting.span(first)[1]
            wanted = setting.free_after[first], setting.free_before[then]
            by_minutes[sum(max(free - gap, 0) for free in wanted)].add(then)
        return ((frozenset(shifts), minutes) for minutes, shifts in by_minutes.items())

    label = _("Enough free time between shifts (each minute short costs)")
    pairs = (
        Match((frozenset({first}), then), None, minutes)
        for first in setting.shift_types
        for then, minutes in too_soon_after(first)
    )
    opening = []
    if past.last_day == "WorkingDay" and past.last_shift:
        opening = [Match((then,), 0, minutes) for then, minutes in too_soon_after(past.last_shift)]
    yield Reading(clause.custom(label, pairs), clause.custom(label, opening))


def bad_patterns(clause: Clause) -> Iterator[Reading]:
    weighted: dict[object, tuple[Match, int]] = {}
    for node in clause.node.all("Pattern"):
        match = _match(node, clause.setting)
        # Of two that are written alike and may start on any day, only the later counts.
        key = node if match.start is not None else tuple((n.tag, n.text) for n in node.all(_STEP))
        weighted[key] = match, node.need("@weight").whole()
    for match, weight in weighted.values():
        if weight:
            rules = [rule | {"weight": weight} for rule in _forbid(clause, match)]
            yield Reading(rules, sees_history=True)


def matches(clause: Clause) -> Iterator[Reading]:
    """Version 3.0: bounds on the hits of some patterns that lie wholly inside a region."""
    for node in clause.node.all("Match"):
        found = [_match(pattern, clause.setting) for pattern in node.all("Pattern")]
        if not found:
            raise node.error("it needs <Pattern>")
        region = _region(node, clause.setting)
        for bound in node.all("Min|Max"):
            weight = bound.need("Weight")
            function = weight.find("@function")
            charge = function.among(_FUNCTIONS, "supported function") if function else {}
            rules = _bounded(clause, bound, found, charge)
            if cost := weight.whole():
                yield Reading([rule | region | {"weight": cost} for rule in rules])


def _bounded(clause: Clause, bound: Node, found: list[Match], charge: Part) -> list[Part]:
    count, label, setting = bound.need("Count").whole(10_000), bound.words("Label"), clause.setting
    is_minimum, [first, *others] = bound.tag == "Min", found
    if not others and first.start is None and "step" not in charge and not is_minimum:
        if count == 0 and not charge:
            return _forbid(clause, first, label)
        if len(first.steps) == 1 and first.steps[0] <= setting.on and first.steps[0]:
            shifts = [] if first.steps[0] == setting.on else setting.ids(first.steps[0])
            return [clause.rule("max_shifts", count=count, shifts=shifts, **charge)]
    if not label:
        text = (
            _("At least {count} of")
            if is_minimum
            else _("At most {count} of")
            if count
            else _("Avoid")
        )
        label = f"{text.format(count=count)}: {_describe(found[-1], setting)}"
    bounds = {"minimum": count, "maximum": None} if is_minimum else {"maximum": count}
    return clause.custom(label, found, **bounds, **charge)


def _region(match: Node, setting: Setting) -> Part:
    region = {}
    for field, tag in (("first_day", "RegionStart"), ("last_day", "RegionEnd")):
        if node := match.find(f"{tag}|{tag}Date"):
            is_date = node.tag.endswith("Date")
            region[field] = node.date() if is_date else setting.date(node.whole(limits.DAYS))
    if region:
        region = {"first_day": setting.start, "last_day": setting.date(setting.days - 1)} | region
        if region["first_day"] > region["last_day"]:
            raise match.error("its region ends before it begins")
    return region


def _match(pattern: Node, setting: Setting) -> Match:
    steps = tuple(_step(node, setting) for node in pattern.all(_STEP))
    if not 1 <= len(steps) <= limits.PATTERN_DAYS:
        raise pattern.error(f"a pattern has from 1 to {limits.PATTERN_DAYS} days")
    match pattern.find("Start|StartDay|StartDate"):
        case Node(tag="Start") as node:
            return Match(steps, node.whole(limits.DAYS))
        case Node(tag="StartDay") as node:
            return Match(steps, weekday(node))
        case Node() as node:
            return Match(steps, setting.day(node.date()))
    return Match(steps)


def _step(node: Node, setting: Setting) -> Choice:
    if node.text == "+":
        raise node.error("'+', for other work, is not supported")
    symbols = {"": OFF, "-": OFF, "$": setting.on, "*": setting.any}
    is_symbol = node.text in symbols and node.text not in setting.shift_types and not node.children
    named = symbols[node.text] if is_symbol else setting.shifts(node)
    return setting.any - named if node.tag.startswith("Not") else named


def _forbid(clause: Clause, match: Match, label: str = "") -> list[Part]:
    """The named rule that charges for each such match and nothing else; or else a custom one."""
    setting, steps = clause.setting, match.steps
    first, is_work = steps[0], all(step and step <= setting.on for step in steps)
    if match.start is None:
        if is_work and len(set(steps)) == 1 and 1 < len(steps) <= LONGEST_RUN:
            if first == setting.on:
                return [clause.rule("max_days_on", days=len(steps) - 1)]
            return [clause.rule("max_shift_run", days=len(steps) - 1, shifts=setting.ids(first))]
        if is_work and len(steps) == 2:
            return [clause.rule("succession", first=setting.ids(first), then=setting.ids(steps[1]))]
        lone = setting.any - first
        if lone and lone <= setting.on and steps == (first, lone, first):
            if lone == setting.on:
                return [clause.rule("min_days_on", days=2)]
            return [clause.rule("min_shift_run", days=2, shifts=setting.ids(lone))]
    if match == Match((setting.nights, OFF, OFF), "fri"):
        return [clause.rule("no_night_before_free_weekend")]
    return clause.custom(label or f"{_('Avoid')}: {_describe(match, setting)}", [match])


def _describe(match: Match, setting: Setting) -> str:
    def name(step: Choice) -> str:
        plain = {OFF: _("off"), setting.on: _("working"), setting.any: _("anything")}
        if step in plain:
            return plain[step]
        return (
            _("not {}").format(setting.names(setting.on - step))
            if None in step
            else setting.names(step)
        )

    runs = ((name(step), len(list(days))) for step, days in groupby(match.steps))
    text = ", ".join(_("{} for {} days").format(*run) if run[1] > 1 else run[0] for run in runs)
    if isinstance(match.start, str):
        return _("{days}, from a {weekday}").format(
            days=text, weekday=calendar.day_name[WEEKDAYS.index(match.start)]
        )
    return text
