"""Compares what the ward needs with what its nurses can give."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from solvers import words
from solvers.precheck.concern import Concern
from solvers.primitives import HEAVY, Count, Cover, Source, Values
from solvers.problem import Problem, Row
from solvers.words import _


def hours_short(problem: Problem) -> Iterator[Concern]:
    minutes = [0, *(shift.paid_minutes for shift in problem.ward.shift_types)]
    lines = [line for day in _by_day(problem).values() for line in _separate(day)]
    needed = sum(line.wanted * min(minutes[value] for value in line.values) for line in lines)
    supply = sum(_most_minutes(problem, row, minutes) for row in problem.rows)
    if supply < needed:
        usual_shift = needed / sum(line.wanted for line in lines)
        text = _(
            "Demand comes to {needed}, and the nurses have {supply} to give after leave and other "
            "duties. Plan for {gap} of bank cover or overtime, about {shifts}."
        )
        sentence = text.format(
            needed=words.hours(needed),
            supply=words.hours(supply),
            gap=words.hours(needed - supply),
            shifts=words.shifts(math.ceil((needed - supply) / usual_shift)),
        )
        yield Concern("hours", sentence)


def too_few_free(problem: Problem) -> Iterator[Concern]:
    open_to = [_open_shifts(problem, row) for row in problem.rows]
    for day, lines in sorted(_by_day(problem).items()):
        # Each line by itself; failing that, the day's shifts together, as a nurse works only one.
        groups = [[line] for line in lines if _free(open_to, [line]) < line.wanted]
        for group in groups or [_separate(lines)]:
            needed, free = sum(line.wanted for line in group), _free(open_to, group)
            if free < needed:
                text = _("{shifts} on {date}: {needed} needed{qualification}, and {free} free.")
                who = group[0].qualification if len(group) == 1 else ""
                sentence = text.format(
                    shifts=words.both(line.shifts for line in group),
                    date=words.date(problem.ward.date(day)),
                    needed=words.nurses(needed),
                    qualification=f" ({who})" if who else "",
                    free=_("only {}").format(free) if free else _("none"),
                )
                yield Concern("cover", sentence, days=(day,))


def _by_day(problem: Problem) -> dict[int, list[Cover]]:
    days = defaultdict(list)
    for cover in problem.covers:
        if cover.wanted and cover.source.kind == "demand":
            days[cover.day].append(cover)
    return days


def _separate(lines: Iterable[Cover]) -> list[Cover]:
    """Large lines of one day, chosen so that no nurse could count toward two of them."""
    chosen: list[Cover] = []
    for line in sorted(lines, key=lambda line: -line.wanted):
        if all(
            line.values.isdisjoint(other.values) or line.nurses.isdisjoint(other.nurses)
            for other in chosen
        ):
            chosen.append(line)
    return sorted(chosen, key=lambda line: min(line.values))


def _free(open_to: Sequence[Sequence[Values]], lines: Sequence[Cover]) -> int:
    return len({n for line in lines for n in line.nurses if open_to[n][line.day] & line.values})


def _open_shifts(problem: Problem, row: Row) -> list[Values]:
    """By day, the shifts that no hard rule bans outright."""
    shifts = [frozenset(range(1, len(problem.value_ids)))] * problem.ward.days
    for cell in row.cells:
        if cell.source.weight is None:
            shifts[cell.day] -= cell.values
    for count in row.counts_ahead:
        if count.source.weight is None and count.forbids:
            for pattern in count.patterns:
                for day in pattern.starts if len(pattern.steps) == 1 else ():
                    shifts[day] -= pattern.steps[0]
    return shifts


def _most_minutes(problem: Problem, row: Row, minutes: Sequence[int]) -> int:
    """The least of her contract's hours, and what each firm limit on hours or shifts leaves."""
    open_to = _open_shifts(problem, row)
    longest = [max((minutes[value] for value in shifts), default=0) for shifts in open_to]
    limits = [sum(longest)]
    if row.contract_minutes is not None:
        credit = sum(credit for day, credit in row.credit.items() if day >= 0)
        limits.append(max(row.contract_minutes - credit, 0))
    by_rule: dict[Source, list[Count]] = defaultdict(list)
    for count in row.counts_ahead:
        if (count.source.weight or HEAVY) >= HEAVY and count.maximum:
            by_rule[count.source].append(count)
    for counts in by_rule.values():
        total, unlimited = 0.0, set(range(problem.ward.days))
        for count in counts:
            days, rate = _minutes_a_point(count, open_to, minutes)
            if days and days <= unlimited:  # rolling windows overlap, so some are passed over
                unlimited -= days
                room = max((count.maximum or 0) - count.credit, 0) * rate
                total += min(room, sum(longest[day] for day in days))
        limits.append(round(total) + sum(longest[day] for day in unlimited))
    return min(limits)


def _minutes_a_point(
    count: Count, open_to: Sequence[Values], minutes: Sequence[int]
) -> tuple[set[int], float]:
    """The days on which a count sees every shift of hers, and the most that a point is worth."""
    single = [pattern for pattern in count.patterns if len(pattern.steps) == 1]
    unseen = {day: open_to[day] for pattern in single for day in pattern.starts}
    for pattern in single:
        for day in pattern.starts:
            unseen[day] -= pattern.steps[0]
    rates = (minutes[v] / p.weight for p in single for v in p.steps[0] if v > 0)
    return {day for day, shifts in unseen.items() if not shifts}, max(rates, default=0)
