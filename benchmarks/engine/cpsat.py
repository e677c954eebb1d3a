"""The baseline: a problem's primitives as a CP-SAT model.

It takes what the Curtois and Qu instances need: cells, hard counts and cover.
"""

from collections.abc import Sequence
from functools import cache

from ortools.sat.python import cp_model

from solvers import Problem
from solvers.primitives import OFF, Count, Cover, Pattern, Values
from solvers.problem import Row

Trace = list[tuple[float, float]]


class RowModel:
    def __init__(self, model: cp_model.CpModel, row: Row, days: int, values: int) -> None:
        self.model, self.row = model, row
        self.cells = [[model.new_bool_var("") for _ in range(values)] for _ in range(days)]
        self.has = cache(self._has)
        for cell in self.cells:
            model.add_exactly_one(cell)
        for cell in row.cells:
            if cell.source.weight is None:
                model.add_bool_and([~self.cells[cell.day][value] for value in cell.values])
        for count in row.counts_ahead:
            if count.source.weight is not None:
                raise ValueError(f"the baseline has no soft rules, such as {count.source.text!r}")
            self._forbid(count) if count.forbids else self._bound(count)

    def cost(self) -> cp_model.LinearExprT:
        soft = (cell for cell in self.row.cells if cell.source.weight)
        return sum(cell.source.weight * self.has(cell.day, cell.values) for cell in soft)

    def _literals(self, day: int, step: Values, inside: bool = True) -> list[cp_model.IntVar]:
        """Those of the day's values that are in a step, or those that are not."""
        seen = [self.row.fixed.get(day, OFF), *range(1, len(self.cells[day]))]
        cells = zip(seen, self.cells[day], strict=True)
        return [literal for value, literal in cells if (value in step) == inside]

    def _has(self, day: int, step: Values) -> cp_model.LiteralT:
        inside, outside = self._literals(day, step), self._literals(day, step, inside=False)
        if len(inside) == 1:
            return inside[0]
        if len(outside) == 1:
            return ~outside[0]
        literal = self.model.new_bool_var("")
        self.model.add_exactly_one([~literal, *inside])
        return literal

    def _steps(self, pattern: Pattern, start: int) -> list[cp_model.LiteralT]:
        return [self.has(day, step) for day, step in enumerate(pattern.steps, start)]

    def _forbid(self, count: Count) -> None:
        for pattern in count.patterns:
            for start in sorted(pattern.starts):
                if len(pattern.steps) == 2:  # a clique needs no new variable, and is tighter
                    today, tomorrow = map(self._literals, (start, start + 1), pattern.steps)
                    self.model.add_at_most_one(today + tomorrow)
                else:
                    self.model.add_bool_or([~literal for literal in self._steps(pattern, start)])

    def _bound(self, count: Count) -> None:
        total = count.credit
        for start in sorted({start for pattern in count.patterns for start in pattern.starts}):
            here = [pattern for pattern in count.patterns if start in pattern.starts]
            if _is_any_of(here):
                hit = self.model.new_bool_var("")
                self.model.add_max_equality(hit, [self._steps(p, start)[-1] for p in here])
                total += here[0].weight * hit
            else:
                total += sum(pattern.weight * self._matches(pattern, start) for pattern in here)
        self.model.add(total >= count.minimum)
        if count.maximum is not None:
            self.model.add(total <= count.maximum)

    def _matches(self, pattern: Pattern, start: int) -> cp_model.LinearExprT:
        if len(pattern.steps) == 1:
            return sum(self._literals(start, pattern.steps[0]))
        hit = self.model.new_bool_var("")
        self.model.add_min_equality(hit, self._steps(pattern, start))
        return hit


def _is_any_of(patterns: Sequence[Pattern]) -> bool:
    """Whether they are "Saturday" and "Sunday but not Saturday", which together are "either"."""
    if [len(pattern.steps) for pattern in patterns] != [1, 2]:
        return False
    first, second = patterns
    is_opposite = second.steps[0].isdisjoint(first.steps[0]) and OFF in second.steps[0]
    return is_opposite and first.weight == second.weight and first.steps[0] == second.steps[1]


def _cover_cost(
    model: cp_model.CpModel, rows: Sequence[RowModel], cover: Cover
) -> cp_model.LinearExprT:
    heads = sum(rows[n].cells[cover.day][value] for n in cover.nurses for value in cover.values)
    weights, cost = cover.weights, 0
    for level, below, above in (
        (cover.minimum, weights.below_minimum, 0),
        (cover.preferred, weights.below_preferred, weights.above_preferred),
        (cover.maximum, 0, weights.above_maximum),
    ):
        if level is not None and (below * level or above):
            short, spare = model.new_int_var(0, level, ""), model.new_int_var(0, len(rows), "")
            model.add(heads + short - spare == level)
            cost += below * short + above * spare
    return cost


class _Tracer(cp_model.CpSolverSolutionCallback):
    def __init__(self) -> None:
        super().__init__()
        self.trace: Trace = []

    def on_solution_callback(self) -> None:
        self.trace.append((self.wall_time, self.objective_value))


def solve(
    problem: Problem, seconds: float, workers: int, seed: int
) -> tuple[list[list[int]] | None, Trace]:
    """The best grid found, if any. Building the model is not counted against the time."""
    model = cp_model.CpModel()
    rows = [RowModel(model, row, problem.ward.days, len(problem.value_ids)) for row in problem.rows]
    covers = (_cover_cost(model, rows, cover) for cover in problem.covers)
    model.minimize(sum(row.cost() for row in rows) + sum(covers))
    solver, tracer = cp_model.CpSolver(), _Tracer()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers, solver.parameters.random_seed = workers, seed
    if solver.solve(model, tracer) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, []
    grid = [[[*map(solver.value, cell)].index(1) for cell in row.cells] for row in rows]
    return grid, tracer.trace
