"""Contract elements about weekends.

A weekend is worked if its Saturday or Sunday is. A contract's own definition of the weekend bears
only on whether one is complete, and on which night comes before it.
"""

import calendar
from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from solvers import limits
from solvers.formats.scheduling_period.clauses import ONCE, Clause, Match, Reading
from solvers.formats.scheduling_period.nodes import Node
from solvers.formats.scheduling_period.setting import OFF, Part
from solvers.words import _

# Whether Friday and Monday belong to it.
_DEFINITIONS = {
    "SaturdaySunday": (False, False),
    "FridaySaturdaySunday": (True, False),
    "SaturdaySundayMonday": (False, True),
    "FridaySaturdaySundayMonday": (True, True),
}
_EARLIER = ("WeekendWorkedThreeWeeksAgo", "WeekendWorkedTwoWeeksAgo", "WeekendWorkedOneWeekAgo")


def definition(contract: Node) -> tuple[bool, bool]:
    node = contract.find("WeekendDefinition")
    return node.among(_DEFINITIONS, "weekend definition") if node else (False, False)


def complete_weekends(clause: Clause) -> Iterator[Reading]:
    setting, on = clause.setting, clause.setting.on
    friday, monday = definition(clause.contract)
    label = _("Work the whole weekend or none of it")
    longer = [Match((OFF, on, on), "fri")] * friday
    longer += [Match((on, on, on, OFF), "fri") if friday else Match((on, on, OFF), "sat")] * monday
    plain = [clause.rule("complete_weekends")]
    plain += clause.custom(_("A worked weekend includes its Friday or Monday"), longer)

    # The weekend that has only its Monday in the period counts, and one without its Sunday not.
    saturdays = range(setting.first(calendar.MONDAY) - 2, setting.days - 1, 7)
    weekend_days = {day + n for day in saturdays for n in (0, 1)}
    past = _Past(clause)
    opens_inside = saturdays.start == -1 or (saturdays.start == -2 and past.works != (False, False))
    if not (friday or monday or opens_inside or weekend_days & clause.person.holidays):
        yield Reading(plain)
        return
    matches = (
        match
        for saturday in saturdays
        for match in clause.where(
            partial(_is_incomplete, clause, past, saturday),
            range(max(saturday - 1, 0), min(saturday + 3, setting.days)),
        )
    )
    yield Reading(plain, instead=clause.custom(label, matches))


class _Past:
    """The Saturday and Sunday before the period."""

    def __init__(self, clause: Clause) -> None:
        tally, days = clause.person.past.tally, ("Saturday", "Sunday")
        self.works = tuple(bool(tally(f"Previous{day}Worked")) for day in days)
        self.holiday = tuple(bool(tally(f"Previous{day}RequestedHoliday")) for day in days)


def _is_incomplete(clause: Clause, past: _Past, saturday: int, works: dict[int, bool]) -> bool:
    def is_worked(day: int) -> bool:
        return works.get(day, False) if day >= 0 else day < saturday or past.works[day - saturday]

    def is_away(day: int) -> bool:
        if is_worked(day):
            return False
        return day in clause.person.holidays if day >= 0 else past.holiday[day - saturday]

    friday, sunday, monday = saturday - 1, saturday + 1, saturday + 2
    if is_worked(saturday) != is_worked(sunday):
        return not (is_away(saturday) or is_away(sunday))
    with_friday, with_monday = definition(clause.contract)
    # The evaluator lets a holiday on the Friday excuse the Monday, and not the Friday itself.
    lacks_monday = not (is_worked(monday) or is_away(monday) or is_away(friday))
    lacks_friday = not is_worked(friday)
    return is_worked(saturday) and (
        (with_friday and lacks_friday) or (with_monday and lacks_monday)
    )


def identical_shifts(clause: Clause) -> Iterator[Reading]:
    """Each shift that has no twin on the other day costs: one on a split weekend, else two."""
    setting, on, holidays = clause.setting, clause.setting.on, clause.person.holidays
    past, label = clause.person.past, _("The same shift on Saturday and Sunday")
    opening: list[Match] = []
    if setting.saturdays.start == -1 and past.last_day not in (None, "HolidayNonWorkingDay"):
        opening = [Match((on - {past.last_shift},), 0, 2 if past.last_shift else 1)]
        opening += [Match((OFF,), 0)] if past.last_shift and 0 not in holidays else []
    twice = clause.rule("same_weekend_shift", weight=2 * clause.weight)
    yield Reading([twice], besides=clause.custom(label, opening))

    splits = [
        (day in holidays, Match(steps, saturday))
        for saturday in setting.saturdays
        for steps, day in (((OFF, on), saturday), ((on, OFF), saturday + 1))
        if saturday >= 0
    ]
    instead = None
    if any(is_excused for is_excused, _match in splits):
        instead = clause.custom(label, (match for is_excused, match in splits if not is_excused))
    yield Reading([clause.rule("complete_weekends")], instead=instead)


def no_night_before_free_weekend(clause: Clause) -> Iterator[Reading]:
    setting, tally = clause.setting, clause.person.past.tally
    label, with_friday = _("No night before a free weekend"), definition(clause.contract)[0]
    if with_friday:
        plain = clause.custom(label, [Match((setting.nights, OFF, OFF, OFF), "thu")])
    else:
        plain = [clause.rule("no_night_before_free_weekend")]
    sunday = setting.first(calendar.SUNDAY)
    earlier = ["PreviousSaturdayWorked", "PreviousFridayWorked"][sunday : 1 + with_friday]
    is_open = sunday <= 1 + with_friday and not any(map(tally, earlier))
    had_night = tally("NightShiftThursday" if with_friday else "NightShiftFriday")
    opening = [Match((OFF,) * (sunday + 1), 0)] if is_open and had_night else []
    yield Reading(plain, clause.custom(label, opening))


def max_weekends_in_a_row(clause: Clause) -> Iterator[Reading]:
    most, saturdays = clause.node.whole(limits.DAYS), clause.setting.saturdays
    before = clause.person.past.tally("PreviousConsecutiveWorkingWeekends")
    instead = None
    if before:
        label = _("At most {} weekends in a row, earlier ones included").format(most)
        weekends: list[int | bool] = [*[True] * before, *(day for day in saturdays if day >= 0)]
        stretches = (weekends[at : at + most + 1] for at in range(len(weekends) - most))
        instead = [rule for found in stretches for rule in _at_most(clause, label, found, most)]
    yield Reading([clause.rule("max_weekends_in_a_row", count=most)], instead=instead)


def max_weekends_in_four(clause: Clause) -> Iterator[Reading]:
    """Every four weeks that overlap the period count, so one weekend too many can cost often."""
    most, saturdays = clause.node.whole(limits.DAYS), clause.setting.saturdays
    earlier: list[int | bool] = [bool(clause.person.past.tally(tag)) for tag in _EARLIER]
    if saturdays.start == -1:
        earlier[-1] = earlier[-1] or -1
    weekends = [*earlier, *(day for day in saturdays if day >= 0)]
    stretches = [weekends[at : at + 4] for at in range(len(weekends))]
    label = _("At most {} weekends in any four weeks, at an end of the period").format(most)

    def rules(chosen: Iterable[Sequence[int | bool]]) -> list[Part]:
        return [rule for stretch in chosen for rule in _at_most(clause, label, stretch, most)]

    plain = [clause.rule("max_weekends_in_four", count=most)]
    if any(earlier) or len(saturdays) < 4:
        yield Reading(plain, instead=rules(stretches))
    else:
        yield Reading(plain, besides=rules(stretches[:3] + stretches[-3:]))


def max_weekends_with_friday_night(clause: Clause) -> Iterator[Reading]:
    """Despite its name, only a Friday night that ends the period counts. Any excess costs once."""
    setting, most = clause.setting, clause.node.whole(limits.DAYS)
    matches = [Match((setting.on,), "sat"), Match((OFF, setting.on), "sat")]
    if setting.saturdays.start == -1:
        matches.append(Match((setting.on,), 0))
    if setting.date(setting.days - 1).weekday() == calendar.FRIDAY:
        matches.append(Match((setting.nights,), setting.days - 1))
    label = _("At most {} weekends in the period").format(most)
    dates = {"first_day": setting.start}
    yield Reading(clause.custom(label, matches, maximum=most, step=ONCE, **dates))


def _at_most(clause: Clause, label: str, weekends: Sequence[int | bool], most: int) -> list[Part]:
    """A weekend is its Saturday; or, if it is past, whether she worked it."""
    on, had = clause.setting.on, sum(weekend is True for weekend in weekends)
    saturdays = [weekend for weekend in weekends if not isinstance(weekend, bool)]
    if had + len(saturdays) <= most:
        return []
    matches = [clause.always(had), *(Match((on,), max(day, 0)) for day in saturdays)]
    matches += [Match((OFF, on), day) for day in saturdays if day >= 0]
    return clause.custom(label, matches, maximum=most)
