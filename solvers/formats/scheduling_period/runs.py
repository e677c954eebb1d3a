"""Contract elements that limit runs of days.

For the format a run begins on the first day of the period, unless her past prolongs it, so it can
be too short there. For us it may have begun earlier.
"""

from collections.abc import Iterator

from solvers.formats.scheduling_period.clauses import LONGEST_RUN, Clause, Match, Reading
from solvers.formats.scheduling_period.setting import OFF, Choice, Part
from solvers.words import _


def max_working_days(clause: Clause) -> Iterator[Reading]:
    before = clause.person.past.tally("PreviousConsecutiveWorkingDays")
    rule = clause.rule("max_days_on", days=clause.node.whole())
    return _at_most(clause, rule, clause.setting.on, before, _("working days"))


def max_free_days(clause: Clause) -> Iterator[Reading]:
    before = clause.person.past.tally("PreviousConsecutiveFreeDays")
    rule = clause.rule("max_days_off", days=clause.node.whole())
    return _at_most(clause, rule, OFF, before, _("days off"), clause.person.holidays)


def max_shift_runs(clause: Clause) -> Iterator[Reading]:
    for shifts, most in clause.limits_by_shift("MaxConsecutiveShiftType").items():
        if most:
            rule = clause.rule("max_shift_run", days=most, shifts=clause.setting.ids(shifts))
            before = clause.person.past.tally(shifts)
            yield from _at_most(clause, rule, shifts, before, _shifts(clause, shifts))


def min_working_days(clause: Clause) -> Iterator[Reading]:
    before = clause.person.past.tally("PreviousConsecutiveWorkingDays")
    rule = clause.rule("min_days_on", days=clause.node.whole(LONGEST_RUN))
    return _at_least(clause, rule, clause.setting.on, before, _("working days"))


def min_shift_runs(clause: Clause) -> Iterator[Reading]:
    for shifts, least in clause.limits_by_shift("MinConsecutiveShiftType").items():
        rule = clause.rule("min_shift_run", days=least, shifts=clause.setting.ids(shifts))
        before = clause.person.past.tally(shifts)
        yield from _at_least(clause, rule, shifts, before, _shifts(clause, shifts))


def min_free_days(clause: Clause) -> Iterator[Reading]:
    """A break that is nothing but holidays is never too short."""
    least, on = clause.node.whole(LONGEST_RUN), clause.setting.on
    if least < 2:
        return
    holidays, past = clause.person.holidays, clause.person.past
    before = past.tally("PreviousConsecutiveFreeDaysAndHoliday")
    had_one = past.tally("PreviousConsecutiveFreeDaysAndHolidayIncludesAtLeastOneNonWorkingDay")
    opening = (
        match
        for match in _short_openings(clause, OFF, least, before)
        if had_one or not holidays.issuperset(range(len(match.steps) - 1))
    )
    label = _("At least {count} {what} in a row").format(count=least, what=_("days off"))
    breaks = (
        Match((on, *[OFF] * length, on), day - 1, least - length)
        for length in range(1, least)
        for day in range(1, clause.setting.days)
        if not holidays.issuperset(range(day, day + length))
    )
    yield Reading(
        [clause.rule("min_days_off", days=least)],
        besides=clause.custom(_at_the_start(label), opening),
        instead=clause.custom(_but_holidays(label), breaks) if holidays else None,
    )


def days_off_after_nights(clause: Clause) -> Iterator[Reading]:
    setting, past = clause.setting, clause.person.past
    opening = {
        0: [Match((setting.on - setting.nights,), 0, 2), Match((OFF, setting.on), 0)],
        1: [Match((setting.on,), 0)],
    }.get(past.tally("PreviousFreeDaysAfterNightShift"), [])
    label = _at_the_start(_("At least 2 days off after a run of nights"))
    besides = clause.custom(label, opening) if past.tally("PreviousNightShift") else []
    yield Reading([clause.rule("days_off_after_nights", days=2)], besides)


def _at_most(
    clause: Clause,
    rule: Part,
    run: Choice,
    before: int,
    what: str,
    holidays: frozenset[int] = frozenset(),
) -> Iterator[Reading]:
    """A holiday that she is given does not end a break, and does not count toward it."""
    most, days = rule["days"], clause.setting.days
    if most > LONGEST_RUN:
        if most >= days + before:
            return
        raise clause.node.error(f"the limit for a rule about runs is {LONGEST_RUN} days")
    label = _("At most {count} {what} in a row").format(count=most, what=what)
    counted = [day for day in range(days) if day not in holidays]
    opening = [Match((run,) * (day + 1), 0) for day in counted[max(most - before, 0) : most]]
    too_long = (
        Match((run,) * (last - first + 1), first)
        for first, last in zip(counted, counted[most:], strict=False)
    )
    yield Reading(
        [rule] if most else clause.custom(label, [Match((run,))]),
        besides=clause.custom(_at_the_start(label), [clause.always(before - most), *opening]),
        instead=clause.custom(_but_holidays(label), too_long) if holidays else None,
    )


def _at_least(clause: Clause, rule: Part, run: Choice, before: int, what: str) -> Iterator[Reading]:
    least = rule["days"]
    if least > LONGEST_RUN:
        raise clause.node.error(f"the limit for a rule about runs is {LONGEST_RUN} days")
    if least > 1:
        label = _at_the_start(_("At least {count} {what} in a row").format(count=least, what=what))
        yield Reading([rule], clause.custom(label, _short_openings(clause, run, least, before)))


def _short_openings(clause: Clause, run: Choice, least: int, before: int) -> Iterator[Match]:
    for length in range(0 if before else 1, least - before):
        yield Match((*[run] * length, clause.setting.any - run), 0, least - before - length)


def _shifts(clause: Clause, shifts: Choice) -> str:
    return _("{} shifts").format(clause.setting.names(shifts))


def _at_the_start(label: str) -> str:
    return _("{rule}, at the start of the period").format(rule=label)


def _but_holidays(label: str) -> str:
    return _("{rule}, holidays aside").format(rule=label)
