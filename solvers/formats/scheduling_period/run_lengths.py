"""The lengths that a run of one shift type, or of one group, may have.

A run of another length costs once, and only when it ends inside the period. A holiday that she is
given does not end a run, and counts toward its length or not, whichever suits her.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

from solvers import limits, words
from solvers.formats.scheduling_period.clauses import LONGEST_RUN, Clause, Match, Reading
from solvers.formats.scheduling_period.setting import OFF, Choice
from solvers.words import _

# Each way to work some of her holidays and take the others is a pattern of its own. A long holiday
# has thousands, and a search pays for every one at every move. So past this many days of patterns,
# the runs that both take a holiday and work the most are left out.
_MOST_STEPS = 500
_MOST_TRIES = 1_000


def valid_run_lengths(clause: Clause) -> Iterator[Reading]:
    setting, of_groups = clause.setting, clause.node.tag.endswith("Groups")
    item = "ShiftGroup" if of_groups else "ShiftType"
    valid: dict[str, set[int]] = defaultdict(set)
    for node in clause.node.all(f"NumConsecutive{item}"):
        setting.shifts(named := node.need(item))
        valid[named.text].add(node.need("Value").whole(LONGEST_RUN, least=1))
    subjects = setting.groups if of_groups else {id: frozenset({id}) for id in setting.shift_types}
    for id, shifts in subjects.items():
        runs = _Runs(clause, shifts, valid[id])  # with no length given, none is valid
        is_plain = not (clause.person.holidays or runs.before or runs.holidays_before)
        yield Reading(
            clause.custom(runs.label, runs.plain()),
            instead=None if is_plain else clause.custom(runs.label, runs.exact()),
        )


class _Runs:
    def __init__(self, clause: Clause, shifts: Choice, valid: set[int]) -> None:
        self.setting, self.holidays = clause.setting, clause.person.holidays
        self.shifts, self.valid, self.longest = shifts, valid, max(valid, default=0)
        self.before = clause.person.past.tally(shifts)
        self.holidays_before = clause.person.past.tally("PreviousConsecutiveHolidayDaysOff")

    @property
    def label(self) -> str:
        lengths, shifts = sorted(self.valid), self.setting.names(self.shifts)
        if not lengths:
            return _("No run of {shifts} shifts").format(shifts=shifts)
        text = words.either(map(str, lengths))
        if 2 < len(lengths) == lengths[-1] - lengths[0] + 1:
            text = _("{first} to {last}").format(first=lengths[0], last=lengths[-1])
        return _("Work {shifts} shifts in runs of {lengths}").format(shifts=shifts, lengths=text)

    def plain(self) -> Iterator[Match]:
        other = self.setting.any - self.shifts
        yield Match((*[self.shifts] * (self.longest + 1), other))
        for length in sorted(set(range(1, self.longest)) - self.valid):
            yield Match((other, *[self.shifts] * length, other))
            yield Match((*[self.shifts] * length, other), 0)

    def exact(self) -> list[Match]:
        found = list(filter(None, self._ways(0)))
        for may_work in range(1, len(self.holidays) + 1):
            more = list(islice(self._ways(may_work), _MOST_TRIES))
            steps = sum(map(len, {match.steps for match in more if match}))
            if steps > _MOST_STEPS or len(more) == _MOST_TRIES:
                break
            found = list(filter(None, more))
        return found

    def _ways(self, may_work: int) -> Iterator[Match | None]:
        for end in range(self.setting.days):
            yield from self._back_from(end, (self._ending(end),), 0, 0, may_work)

    def _back_from(
        self, first: int, steps: tuple[Choice, ...], worked: int, taken: int, may_work: int
    ) -> Iterator[Match | None]:
        """Each way in which a run that reaches back to `first` is wrong. None is a dead end."""
        day = first - 1
        if worked > self.longest:
            yield Match(steps, first)
        elif first == 0:
            is_wrong = self._is_wrong(worked + self.before, taken + self.holidays_before)
            yield Match(steps, 0) if is_wrong else None
        elif len(steps) == limits.PATTERN_DAYS:
            yield None
        else:
            if self._is_wrong(worked, taken):
                yield Match((self._ending(day), *steps), day)
            is_holiday = day in self.holidays
            if is_holiday and may_work >= 0:
                yield from self._back_from(day, (OFF, *steps), worked, taken + 1, may_work)
            if (left := may_work - is_holiday) >= 0 or not taken:
                yield from self._back_from(day, (self.shifts, *steps), worked + 1, taken, left)

    def _ending(self, day: int) -> Choice:
        return (self.setting.on if day in self.holidays else self.setting.any) - self.shifts

    def _is_wrong(self, worked: int, taken: int) -> bool:
        return worked > 0 and self.valid.isdisjoint(range(worked, worked + taken + 1))
