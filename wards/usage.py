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
    """Later periods take their history from the current versions.

    Earlier versions count for a nurse too. Without her row she could not be anonymised in them,
    and a newcomer who got her key would be shown her leave.
    """
    versions = row.ward.periods.filter(rosters__isnull=False).values_list(
        "pk", "rosters__is_current", "rosters__cells"
    )
    if isinstance(row, Nurse):
        return len({period for period, _is_current, cells in versions if row.key in cells})
    return sum(
        is_current and any(row.key in shifts for shifts in cells.values())
        for _period, is_current, cells in versions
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
