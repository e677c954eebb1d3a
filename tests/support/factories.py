"""Small wards for tests."""

import datetime as dt
from dataclasses import dataclass

from scheduling.models import Period
from wards.models import (
    Contract,
    Demand,
    Grade,
    Member,
    Nurse,
    Role,
    ShiftType,
    Skill,
    User,
    Ward,
)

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
