"""Small wards for tests."""

import datetime as dt
from dataclasses import dataclass

from django.utils import timezone

from scheduling.documents import fingerprint, period_document
from scheduling.models import Candidate, Period, Roster, Run
from solvers import check, lower
from wards.models import (
    Contract,
    Demand,
    Grade,
    Member,
    Nurse,
    Role,
    Rule,
    ShiftType,
    Skill,
    User,
    Ward,
)
from wards.models.rules import RULE_BOOK

PASSWORD = "correct horse battery"
MONDAY = dt.date(2035, 1, 8)  # far enough ahead that no deadline has passed


@dataclass
class SmallWard:
    ward: Ward
    period: Period
    manager: User
    senior: User
    nurse: User  # linked to the row "ann"
    nurses: dict[str, Nurse]


def make_user(email, name=""):
    return User.objects.create_user(email, PASSWORD, name=name)


def make_member(ward, role, nurse=None):
    number = User.objects.count() + 1
    user = make_user(f"{role}{number}@example.org", f"{Role(role).label} {number}")
    return Member.objects.create(ward=ward, user=user, role=role, nurse=nurse).user


def make_period(ward, start=MONDAY, days=7, **fields):
    end = start + dt.timedelta(days - 1)
    return Period.objects.create(ward=ward, start=start, end=end, **fields)


def small_ward(name="Elm Ward", *, start=MONDAY, days=7, nurses=5):
    """Shifts E, L and N that each need one nurse; ann, bea, cat, dee, eve, then n6, n7..."""
    ward = Ward.objects.create(name=name, time_zone="Europe/London")
    shifts = [("E", "Early", 7, 15), ("L", "Late", 13, 21), ("N", "Night", 21, 7)]
    for key, label, begins, ends in shifts:
        ShiftType.objects.create(
            ward=ward, key=key, name=label, start=dt.time(begins), end=dt.time(ends)
        )
        Demand.objects.create(ward=ward, shifts=[key], minimum=1)
    registered = Grade.objects.create(ward=ward, key="rn", name="Registered nurse")
    Grade.objects.create(ward=ward, key="hca", name="Care assistant")
    skill = Skill.objects.create(ward=ward, key="iv", name="IV trained")
    contract = Contract.objects.create(ward=ward, key="full", name="Full time", hours_per_week=40)
    keys = ["ann", "bea", "cat", "dee", "eve", *(f"n{n}" for n in range(6, nurses + 1))][:nurses]
    rows = Nurse.objects.bulk_create(
        Nurse(ward=ward, key=key, name=key.title(), grade=registered, contract=contract)
        for key in keys
    )
    rows[0].skills.add(skill)
    return SmallWard(
        ward=ward,
        period=make_period(ward, start, days),
        manager=make_member(ward, Role.MANAGER),
        senior=make_member(ward, Role.SENIOR),
        nurse=make_member(ward, Role.NURSE, rows[0]),
        nurses={row.key: row for row in rows},
    )


def add_rule(ward, kind, *, nurse=None, contract=None, **fields):
    """For example `add_rule(ward, "max_days_on", days=3, weight="nice")`."""
    values = Rule.values_of(RULE_BOOK.validate_python({"kind": kind, **fields}))
    key = fields.get("id") or f"{kind}-{ward.rules.count() + 1}"
    return Rule.objects.create(ward=ward, key=key, nurse=nurse, contract=contract, **values)


def cells_of(**rows):
    """`cells_of(ann="EEL.N..")` is a roster of one nurse, with a dot for a day off."""
    return {key: [None if c == "." else c for c in row] for key, row in rows.items()}


def rotating_cells(document, turn=0):
    """Each nurse goes through the shifts in order and then rests, so each shift has one nurse."""
    cycle = [shift.id for shift in document.shift_types]
    cycle += [None] * (len(document.nurses) - len(cycle))
    return {
        nurse.id: [cycle[(row + day + turn) % len(cycle)] for day in range(document.days)]
        for row, nurse in enumerate(document.nurses)
    }


def finished_run(period, rosters=None, **fields):
    """A run with these rosters as its candidates, or else with three turns of a rotation."""
    document = period_document(period)
    problem = lower(document)
    run = Run.objects.create(
        period=period,
        state=Run.State.DONE,
        snapshot=document.dump(),
        fingerprint=fingerprint(document),
        objectives=list(problem.objectives),
        finished_at=timezone.now(),
        **fields,
    )
    for cells in rosters or [rotating_cells(document, turn) for turn in range(3)]:
        score = check(problem, cells)
        Candidate.objects.create(
            run=run,
            cells=cells,
            penalty=score.penalty,
            hard=score.hard,
            objectives=score.objectives,
        )
    return run


def published_roster(period, cells=None, **fields):
    """The period's next version. Nurses whom `cells` leaves out are off throughout."""
    document = period_document(period)
    idle = {nurse.id: [None] * period.days for nurse in document.nurses}
    version = period.rosters.update(is_current=False) + 1
    return Roster.objects.create(
        period=period,
        version=version,
        cells=idle | (rotating_cells(document) if cells is None else cells),
        snapshot=document.dump(),
        **fields,
    )
