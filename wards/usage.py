"""What would break if a shift type, grade, skill, contract or nurse were deleted."""

from django.db.models import Q
from django.utils.translation import ngettext

from wards.models import Contract, Grade, Nurse, Rule, ShiftType, Skill
from wards.models.rules import SORTS

Deletable = ShiftType | Grade | Skill | Contract | Nurse


def uses_of(row: Deletable) -> list[str]:
    """Phrases such as "3 nurses" and "1 rule". An empty list means that the row can go."""
    ward = row.ward
    nurses = demand = requests = past = 0
    if isinstance(row, ShiftType):
        demand = sum(row.key in keys for keys in ward.demand.values_list("shifts", flat=True))
        requests = sum(row.key in keys for keys in ward.requests.values_list("shifts", flat=True))
        past = row.past_shifts.count()
    elif isinstance(row, Nurse):
        requests, past = row.requests.count(), row.past_shifts.count()
    elif isinstance(row, Contract):
        holders = ward.nurses.filter(Q(contract=row) | Q(contract_changes__contract=row))
        nurses = holders.distinct().count()
    elif isinstance(row, Skill):
        nurses = ward.nurses.filter(Q(skills=row) | Q(secondary_skills=row)).distinct().count()
        demand = row.demand.count()
    else:
        nurses, demand = row.nurses.count(), row.demand.count()
    rules = len(_rules_naming(row))
    rosters = _rosters_with(row) if isinstance(row, ShiftType | Nurse) else 0
    phrases = [
        (nurses, ngettext("%d nurse", "%d nurses", nurses)),
        (rules, ngettext("%d rule", "%d rules", rules)),
        (demand, ngettext("%d line of demand", "%d lines of demand", demand)),
        (requests, ngettext("%d request", "%d requests", requests)),
        (past, ngettext("%d past shift", "%d past shifts", past)),
        (rosters, ngettext("%d published roster", "%d published rosters", rosters)),
    ]
    return [phrase % count for count, phrase in phrases if count]


def _rosters_with(row: ShiftType | Nurse) -> int:
    """Later periods take their history from these."""
    published = row.ward.periods.filter(rosters__is_current=True)
    return sum(
        row.key in cells if isinstance(row, Nurse) else any(row.key in r for r in cells.values())
        for cells in published.values_list("rosters__cells", flat=True)
    )


def _rules_naming(row: Deletable) -> list[Rule]:
    return [
        rule
        for rule in row.ward.rules.select_related("contract", "nurse")
        if any(
            isinstance(row, SORTS[sort]) and row.key in keys
            for _, sort, keys in rule.to_part().mentions()
        )
    ]
