"""Contract elements that limit numbers of shifts."""

import calendar
from collections import defaultdict
from collections.abc import Iterator

from solvers import limits
from solvers.document.fields import WEEKDAYS
from solvers.formats.scheduling_period.clauses import ONCE, Clause, Match, Reading, value_in
from solvers.formats.scheduling_period.setting import Choice, Part, weekday
from solvers.words import _


def _count(clause: Clause) -> int:
    return clause.node.whole(10_000)


def max_assignments(clause: Clause) -> Iterator[Reading]:
    yield Reading([clause.rule("max_shifts", count=_count(clause))])


def min_assignments(clause: Clause) -> Iterator[Reading]:
    if count := clause.node.whole(clause.setting.days):
        yield Reading([clause.rule("min_shifts", count=count)])


def max_shifts_a_day(clause: Clause) -> Iterator[Reading]:
    if _count(clause) == 0:  # any other limit is kept anyway, as nobody has two shifts on one day
        yield Reading([clause.rule("max_shifts", count=0)])


def max_shift_types(clause: Clause) -> Iterator[Reading]:
    for shifts, most in clause.limits_by_shift("MaxShiftType").items():
        if most < clause.setting.days:
            yield Reading(
                [clause.rule("max_shifts", count=most, shifts=clause.setting.ids(shifts))]
            )


def min_shift_types(clause: Clause) -> Iterator[Reading]:
    for shifts, least in clause.limits_by_shift("MinShiftType").items():
        if least > clause.setting.days:
            raise clause.node.error(f"{least} shifts are more than the period has days")
        if least:
            ids = clause.setting.ids(shifts)
            yield Reading([clause.rule("min_shifts", count=least, shifts=ids)])


def max_on_weekdays(clause: Clause) -> Iterator[Reading]:
    caps = {weekday(node.need("Day")): value_in(node) for node in clause.node.all("MaxAssignments")}
    setting = clause.setting
    for number, day in enumerate(WEEKDAYS):
        if 0 <= caps.get(day, -1) < len(range(setting.first(number), setting.days, 7)):
            yield Reading([clause.rule("max_weekday_shifts", count=caps[day], weekdays=[day])])


def max_on_public_holidays(clause: Clause) -> Iterator[Reading]:
    most, setting = _count(clause), clause.setting
    days = sorted(set(map(setting.day, setting.public_holidays)) & set(range(setting.days)))
    instead = None
    if setting.public_holidays and (had := clause.person.past.tally("PreviousWorkingBankHolidays")):
        label = _("At most {} public holidays, earlier ones included").format(most)
        worked = (Match((setting.on,), day) for day in days)
        instead = clause.custom(label, [clause.always(had), *worked], maximum=most)
    yield Reading([clause.rule("max_holiday_shifts", count=most)], instead=instead)


def max_shift_types_a_week(clause: Clause) -> Iterator[Reading]:
    setting = clause.setting
    caps: dict[Choice, dict[int, int]] = defaultdict(dict)
    for node in clause.node.all("MaxShiftTypePerWeek"):
        week = node.need("Week").whole(limits.DAYS, least=1) - 1
        caps[setting.shifts(node.need("ShiftType"))][week] = value_in(node)
    for shifts, by_week in caps.items():
        rule = clause.rule("max_shifts", shifts=setting.ids(shifts))
        each = [(days, by_week.get(week, -1)) for week, days in enumerate(setting.weeks)]
        dated = [
            rule | {"count": n} | clause.between(days) for days, n in each if 0 <= n < len(days)
        ]
        # A last week that the period cuts short is often left out.
        usual = {n for days, n in each if len(days) == 7 or n >= 0}
        if len(usual) == 1 and 0 <= (most := usual.pop()) < 7:
            fits = setting.first(calendar.MONDAY) == 0 and each[-1][1] == most
            weekly = rule | {"count": most, "per": "week"}
            yield Reading([weekly], instead=None if fits else dated)
        else:
            yield Reading([], besides=dated)


def shifts_a_week(clause: Clause) -> Iterator[Reading]:
    """The four weekly limits. Each charges the square of the distance."""
    setting, count, tag = clause.setting, clause.node.whole(10_000), clause.node.tag
    is_minimum, from_monday = tag.startswith("Min"), tag.endswith("StartMon")
    if is_minimum and count > 7:
        raise clause.node.error(f"{count} shifts are more than a week has days")
    first = -setting.start.weekday() if from_monday else 0
    weeks = [range(max(d, 0), min(d + 7, setting.days)) for d in range(first, setting.days, 7)]
    kind = "min_shifts" if is_minimum else "max_shifts"
    plain = [clause.rule(kind, count=count, per="week", squared=True)]
    on_mondays = from_monday or setting.first(calendar.MONDAY) == 0
    if on_mondays and (not is_minimum or all(len(week) == 7 for week in weeks)):
        yield Reading(plain)
    elif not is_minimum:
        rule = clause.rule(kind, count=count, squared=True)
        yield Reading(plain, instead=[rule | clause.between(week) for week in weeks])
    else:
        to_come = (first - setting.days) % 7 if from_monday else 0
        rules = [rule for week in weeks[:-1] for rule in _at_least(clause, count, week, 0)]
        yield Reading(plain, instead=rules + _at_least(clause, count, weeks[-1], to_come))


def _at_least(clause: Clause, count: int, week: range, to_come: int) -> list[Part]:
    """The whole minimum, even for part of a week, unless the days to come could still meet it."""
    label = _("At least {} shifts in the week").format(count)
    worked, dates = [Match((clause.setting.on,))], clause.between(week)
    if not to_come:
        return clause.custom(label, worked, minimum=count, maximum=None, squared=True, **dates)
    rules, charged = [], 0
    for least in range(count - to_come, 0, -1):
        cost = clause.weight * (count - least + 1) ** 2
        step = {"minimum": least, "maximum": None, "step": ONCE, "weight": cost - charged}
        rules += clause.custom(label, worked, **step, **dates)
        charged = cost
    return rules
