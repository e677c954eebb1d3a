"""From a ward document to a problem."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from solvers.document.requests import Pin, Request
from solvers.document.ward import WardDocument
from solvers.errors import InputError
from solvers.lowering import cells
from solvers.lowering.allowances import Allowances
from solvers.lowering.almanac import Almanac
from solvers.lowering.covers import lower_demand
from solvers.lowering.diary import Diary
from solvers.lowering.scope import Scope
from solvers.lowering.shares import Shares
from solvers.primitives import Cell, Count, Pair, Source
from solvers.problem import TOTAL, Problem, Row
from solvers.rules.base import Rule

DEFAULT_OBJECTIVES = ("cover", "requests", "patterns", "fairness")

# Measures balance, outside the penalty, for a ward that has no rule about it.
UNPRICED_BALANCE = Source("balance", "unpriced_balance", "", "balance", 1, str)


def lower(ward: WardDocument, objectives: Sequence[str] = ()) -> Problem:
    """Lower every rule, request and line of demand. With no objectives, the ward's defaults."""
    rules = [(rule, _source(rule, index, ward)) for index, rule in enumerate(ward.rules)]
    covers = tuple(lower_demand(ward, rules))
    diaries = _diaries(ward)
    shares = Shares(diaries, covers)
    pins: dict[str, list[Pin]] = defaultdict(list)
    for pin in ward.pins:
        pins[pin.nurse].append(pin)

    rows, pairs = [], []
    for diary in diaries:
        scope, allowances = Scope(diary, shares), Allowances(diary)
        found: list[Cell | Count | Pair] = [
            *cells.fixed_cells(scope),
            *cells.pin_cells(scope, pins[diary.nurse.id]),
            *cells.request_cells(scope),
            *(cells.change_cells(scope) if cells.CHANGES in objectives else ()),
        ]
        for rule, source in rules:
            if (
                rule.nurse in (None, diary.nurse.id)
                and rule.cost != 0
                and scope.enter(rule, source)
            ):
                made = rule.lower(scope)
                found += (allowances.forgive(p) if isinstance(p, Cell) else p for p in made)
        counts = (allowances.apply(item) for item in found if isinstance(item, Count))
        hers = tuple(item for item in found if isinstance(item, Cell))
        binding = tuple(count for count in counts if count.patterns or count.excess(count.credit))
        due = diary.contract_minutes(range(ward.days))
        rows.append(Row(diary.nurse, diary.past, diary.fixed, diary.credit, due, hers, binding))
        pairs += [item for item in found if isinstance(item, Pair)]

    unpriced = UNPRICED_BALANCE if "balance" in objectives else None
    balance = next((source for rule, source in rules if rule.kind == "balance"), unpriced)
    problem = Problem(ward, (), tuple(rows), covers, tuple(pairs), balance)
    return replace(problem, objectives=_objectives(problem, objectives))


def _source(rule: Rule, index: int, ward: WardDocument) -> Source:
    return Source(
        rule.id or f"rules[{index}]",
        rule.kind,
        rule.sentence(ward),
        rule.objective or rule.default_objective,
        rule.cost,
        partial(rule.breach, ward=ward),
    )


def _diaries(ward: WardDocument) -> list[Diary]:
    almanac = Almanac(ward)
    requests: dict[str, list[Request]] = defaultdict(list)
    for request in ward.requests:
        requests[request.nurse].append(request)
    return [Diary(almanac, index, requests[nurse.id]) for index, nurse in enumerate(ward.nurses)]


def _objectives(problem: Problem, asked: Sequence[str]) -> tuple[str, ...]:
    """Those that were asked for, less the ones that the ward has no soft rule for."""
    soft = [source for source in dict.fromkeys(problem.sources()) if source.weight]
    if cells.CHANGES in asked and problem.ward.baseline is None:
        raise InputError("objectives", "'changes' needs a baseline roster in the ward document")
    usual = dict.fromkeys([*DEFAULT_OBJECTIVES, *(source.objective for source in soft)])
    known = {TOTAL, cells.CHANGES, "balance", *usual}
    known.update(name for r in problem.ward.rules for name in (r.id, r.kind, r.objective) if name)
    for name in asked:
        if name not in known:
            choices = ", ".join(dict.fromkeys([*usual, "balance", cells.CHANGES, TOTAL]))
            cause = f"there is no objective {name!r}; choose from {choices}, or a rule's id or kind"
            raise InputError("objectives", cause)
    trial = replace(problem, objectives=tuple(dict.fromkeys(asked or usual)))
    used = {TOTAL, *map(trial.part, soft)}
    return tuple(name for name in trial.objectives if name in used) or (TOTAL,)
