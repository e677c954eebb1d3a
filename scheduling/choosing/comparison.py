"""How two rosters of a ward differ: in their cells, and for each nurse."""

from collections import Counter
from operator import ne
from typing import NamedTuple

from django.utils.translation import ngettext

from scheduling.choosing.measures import Trade, number
from scheduling.choosing.summary import Summary, summarise
from solvers import Problem, Score, check
from solvers.document.fields import Roster
from solvers.figures import NurseFigures, figures


class Side(NamedTuple):
    """A roster with all that the checker says of it."""

    cells: Roster
    score: Score
    summary: Summary

    @classmethod
    def of(cls, problem: Problem, cells: Roster) -> "Side":
        score = check(problem, cells)
        return cls(cells, score, summarise(problem, cells, score))


class Stake(NamedTuple):
    """What one nurse gains and loses."""

    nurse: str
    name: str
    cells: int
    trade: Trade
    hours: str  # more hours suit some nurses and not others, so they are neither


def differing_cells(one: Roster, other: Roster) -> int:
    return sum(sum(map(ne, row, other[nurse])) for nurse, row in one.items())


def similarity(one: Roster, other: Roster) -> int:
    """The percentage of cells that are the same. It is 100 only if all of them are."""
    cells = sum(map(len, one.values()))
    return 100 * (cells - differing_cells(one, other)) // cells if cells else 100


def stakes(problem: Problem, before: Side, after: Side) -> list[Stake]:
    """For each nurse whose row differs, what `after` means for her. The most affected are first."""
    had, has = (figures(problem, side.cells, side.score).nurses for side in (before, after))
    bent, bends = _rules_broken(before.score), _rules_broken(after.score)
    found = []
    for nurse in problem.ward.nurses:
        key = nurse.id
        if cells := sum(map(ne, before.cells[key], after.cells[key])):
            trade = _her_trade(had[key], has[key], bends[key] - bent[key])
            hours = round((has[key].minutes - had[key].minutes) / 60, 1)
            signed = ("+" if hours > 0 else "\N{MINUS SIGN}") + number(abs(hours)) if hours else ""
            found.append(Stake(key, nurse.label, cells, trade, signed))
    return sorted(found, key=lambda stake: -len(stake.trade.gains + stake.trade.losses))


def _rules_broken(score: Score) -> Counter[str | None]:
    """By nurse. Requests and fair shares are told in their own terms."""
    told = ("request", "changes", "fair_")
    return Counter(v.nurse for v in score.violations if not v.source.kind.startswith(told))


def _her_trade(had: NurseFigures, has: NurseFigures, rules: int) -> Trade:
    changes = {
        "refusals": has.refusals - had.refusals,
        "nights": has.nights - had.nights,
        "weekends": has.weekends - had.weekends,
        "rules": rules,
    }
    return Trade(
        [_fewer(what, -by) for what, by in changes.items() if by < 0],
        [_more(what, by) for what, by in changes.items() if by > 0],
    )


def _fewer(what: str, n: int) -> str:
    return {
        "refusals": ngettext("{} more request granted", "{} more requests granted", n),
        "nights": ngettext("{} fewer night", "{} fewer nights", n),
        "weekends": ngettext("{} fewer weekend", "{} fewer weekends", n),
        "rules": ngettext("{} fewer rule broken", "{} fewer rules broken", n),
    }[what].format(n)


def _more(what: str, n: int) -> str:
    return {
        "refusals": ngettext("{} fewer request granted", "{} fewer requests granted", n),
        "nights": ngettext("{} more night", "{} more nights", n),
        "weekends": ngettext("{} more weekend", "{} more weekends", n),
        "rules": ngettext("{} more rule broken", "{} more rules broken", n),
    }[what].format(n)
