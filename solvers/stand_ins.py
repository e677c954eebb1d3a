"""Who could fill a vacancy, by the plain checker alone: one cell changes, and nothing else."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from solvers import words
from solvers.checker import Score, Violation, check_nurse, worsened
from solvers.document.fields import Roster
from solvers.document.staff import Nurse
from solvers.figures import NurseFigures, figures
from solvers.primitives import DUTY, OFF, Cover
from solvers.problem import Problem
from solvers.vacancies import Vacancy, short_lines
from solvers.words import _

# The hard rules that a nurse's row would break outside the period.
Elsewhere = Callable[[str, Sequence[str | None]], list[Violation]]


@dataclass
class StandIn:
    nurse: Nurse
    obstacle: str = ""  # why she is out of the question
    broken: list[str] = field(default_factory=list)  # hard rules, which a manager may overrule
    merits: list[str] = field(default_factory=list)
    drawbacks: list[str] = field(default_factory=list)
    still_short: int = 0  # lines of demand that she would not meet
    cost: float = 0  # what the penalty would rise by
    spare_minutes: int = 0

    @property
    def can(self) -> bool:
        return not (self.obstacle or self.broken)

    @property
    def rank(self) -> tuple[float, ...]:
        barred = bool(self.obstacle), len(self.broken)
        return *barred, self.still_short, self.cost, -self.spare_minutes


class Bench:
    """A checked roster's nurses, to be tried against its vacancies."""

    def __init__(
        self, problem: Problem, roster: Roster, score: Score, elsewhere: Elsewhere | None = None
    ) -> None:
        self.problem, self.score = problem, score
        self.elsewhere = elsewhere or (lambda _nurse, _shifts: [])
        self.grid = problem.encode(roster)
        self.figures = figures(problem, roster, score).nurses
        self.short = list(short_lines(problem, score))

    def stand_ins(self, vacancy: Vacancy, begun: Sequence[str] = ()) -> list[StandIn]:
        """Every nurse, best first. Nobody is moved off a shift that has `begun`."""
        problem = self.problem
        needed = [
            cover
            for line, cover, _gap in self.short
            if cover.day == vacancy.day and vacancy.meets(line, problem.ward)
        ]
        covers = zip(problem.covers, self.score.on_duty, strict=True)
        that_day = [(cover, heads) for cover, heads in covers if cover.day == vacancy.day]
        found = []
        for index, row in enumerate(problem.rows):
            if obstacle := self._obstacle(index, vacancy, needed, that_day, begun):
                found.append(StandIn(row.nurse, obstacle))
            else:
                found.append(self._weigh(index, vacancy, needed, that_day))
        return sorted(found, key=lambda stand_in: stand_in.rank)

    def _obstacle(
        self,
        index: int,
        vacancy: Vacancy,
        needed: list[Cover],
        that_day: list[tuple[Cover, int]],
        begun: Sequence[str],
    ) -> str:
        problem, day = self.problem, vacancy.day
        row, old = problem.rows[index], self.grid[index][day]
        new, name = problem.value_ids.index(vacancy.shift), problem.value_names[old]
        if not row.nurse.employed_on(problem.ward.date(day)):
            return _("Not on the ward's staff that day")
        if day in row.fixed:
            return _("On another duty") if row.fixed[day] == DUTY else _("On leave or absent")
        if old == new or problem.value_ids[old] in begun:
            return _("Already on {shift}").format(shift=name)
        if not any(index in cover.nurses for cover in needed):
            return _("Lacks the grade or skill")
        leaves_a_gap = any(
            _gain(cover, index, old, new) < 0 and heads <= cover.wanted for cover, heads in that_day
        )
        if leaves_a_gap or not any(_gain(cover, index, old, new) > 0 for cover in needed):
            return _("Needed on {shift}").format(shift=name)
        return ""

    def _weigh(
        self, index: int, vacancy: Vacancy, needed: list[Cover], that_day: list[tuple[Cover, int]]
    ) -> StandIn:
        problem, day = self.problem, vacancy.day
        nurse, values = problem.rows[index].nurse, self.grid[index]
        old, new = values[day], problem.value_ids.index(vacancy.shift)
        changed = [*self.grid]
        changed[index] = (*values[:day], new, *values[day + 1 :])
        before, after = check_nurse(problem, self.grid, index), check_nurse(problem, changed, index)
        cost = sum(v.cost for v in after) - sum(v.cost for v in before)
        cost += sum(c.cost(n + _gain(c, index, old, new)) - c.cost(n) for c, n in that_day)
        worse = worsened(before, after) + worsened(
            self.elsewhere(nurse.id, [problem.value_ids[value] for value in values]),
            self.elsewhere(nurse.id, [problem.value_ids[value] for value in changed[index]]),
        )
        unmet = [cover for cover in needed if _gain(cover, index, old, new) <= 0]
        gaps = [_("Still short of: {}.").format(c.qualification or c.shifts) for c in unmet]
        is_granted = any(v.source.request for v in worsened(after, before))
        hers = self.figures[nurse.id]
        return StandIn(
            nurse,
            broken=[violation.sentence for violation in worse if violation.hard],
            merits=list(self._merits(old, hers, is_granted)),
            drawbacks=gaps + [violation.summary for violation in worse if not violation.hard],
            still_short=len(unmet),
            cost=cost,
            spare_minutes=_spare_minutes(hers),
        )

    def _merits(self, old: int, hers: NurseFigures, is_granted: bool) -> Iterator[str]:
        if old == OFF:
            yield _("Off that day")
        else:
            yield _("Can be spared from {shift}").format(shift=self.problem.value_names[old])
        if is_granted:
            yield _("It grants her request")
        if old == OFF and (spare := _spare_minutes(hers)) > 0:
            yield _("{hours} under her contract").format(hours=words.hours(spare))


def _gain(cover: Cover, nurse: int, old: int, new: int) -> int:
    return (new in cover.values) - (old in cover.values) if nurse in cover.nurses else 0


def _spare_minutes(hers: NurseFigures) -> int:
    return 0 if hers.contract_minutes is None else hers.contract_minutes - hers.minutes
