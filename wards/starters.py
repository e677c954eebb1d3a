"""The templates that a new ward starts from. Each is a ward document with no nurses."""

import datetime as dt
from collections.abc import Callable
from typing import Any, NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from solvers.document.ward import WardDocument
from wards.changes import record
from wards.importing.ward import import_rows
from wards.models import Member, Role, Topic, User, Ward

Parts = dict[str, Any]


class Starter(NamedTuple):
    name: StrOrPromise
    description: StrOrPromise
    parts: Callable[[], Parts]  # called late, to be in the manager's language


def _three_shifts() -> Parts:
    return _usual(
        shifts=[
            ("E", _("Early"), "07:00", "15:00", 450, 2),
            ("L", _("Late"), "13:00", "21:00", 450, 2),
            ("N", _("Night"), "20:45", "07:15", 600, 1),
        ],
        contracts=[(_("Full time"), 37.5), (_("Four days"), 30), (_("Three days"), 22.5)],
        rules=[
            {"kind": "contract_hours", "under": 7.5, "over": 7.5},
            {"kind": "max_days_on", "days": 6},
            {"kind": "min_rest", "hours": 10},
            {"kind": "succession", "first": ["L"], "then": ["E"], "weight": "nice"},
            {"kind": "min_days_on", "days": 2, "contract": "full-time", "weight": "nice"},
        ],
    )


def _long_days() -> Parts:
    return _usual(
        shifts=[
            ("D", _("Day"), "07:30", "20:00", 690, 2),
            ("N", _("Night"), "19:30", "08:00", 690, 2),
        ],
        contracts=[(_("Full time"), 37.5), (_("Three shifts"), 34.5), (_("Two shifts"), 23)],
        rules=[
            {"kind": "contract_hours", "under": 11.5, "over": 11.5},
            {"kind": "max_days_on", "days": 4},
            {"kind": "min_rest", "hours": 11},
            {"kind": "max_shift_run", "days": 3, "shifts": ["D"], "weight": "important"},
            {"kind": "min_days_off", "days": 2, "weight": "nice"},
        ],
    )


def _usual(
    shifts: list[tuple[str, str, str, str, int, int]],
    contracts: list[tuple[str, float]],
    rules: list[Parts],
) -> Parts:
    """What most wards have, around their shifts (with paid minutes and nurses needed)."""
    rules = [
        *rules,
        {"kind": "max_hours", "hours": 48, "per": "week"},
        {"kind": "max_shift_run", "id": "nights-in-a-row", "days": 4, "shifts": ["N"]},
        {"kind": "days_off_after_nights", "days": 2},
        {"kind": "no_lone_night", "weight": "important"},
        {"kind": "complete_weekends", "weight": "important"},
        {"kind": "max_weekends_in_four", "count": 3, "weight": "important"},
        {"kind": "fair_nights"},
        {"kind": "fair_weekends"},
        {"kind": "fair_refusals"},
    ]
    keys = ["full-time", "part-time", "short-part-time"]
    return {
        "shift_types": [
            {"id": key, "name": name, "start": start, "end": end, "minutes": minutes}
            for key, name, start, end, minutes, _needed in shifts
        ],
        "demand": [{"shifts": [shift[0]], "minimum": shift[-1]} for shift in shifts],
        "grades": [
            {"id": "senior", "name": _("Senior nurse")},
            {"id": "registered", "name": _("Registered nurse")},
            {"id": "assistant", "name": _("Care assistant")},
        ],
        "contracts": [
            {"id": key, "name": name, "hours_per_week": hours}
            for key, (name, hours) in zip(keys, contracts, strict=True)
        ],
        "rules": [{"id": rule["kind"].replace("_", "-"), **rule} for rule in rules],
    }


STARTERS = {
    "three-shifts": Starter(
        gettext_lazy("Three shifts"),
        gettext_lazy("Early, late and night, with the usual contracts and rules."),
        _three_shifts,
    ),
    "long-days": Starter(
        gettext_lazy("12-hour days and nights"),
        gettext_lazy("Long days and nights, at most four in a row."),
        _long_days,
    ),
    "blank": Starter(
        gettext_lazy("Blank"), gettext_lazy("Add your own shifts, contracts and rules."), dict
    ),
}


@transaction.atomic
def start_ward(ward: Ward, starter: str, user: User) -> None:
    """Save a new ward with the user as its manager, and fill it from a template."""
    ward.full_clean()
    ward.save()
    Member.objects.create(ward=ward, user=user, role=Role.MANAGER)
    frame = {"start": dt.date.today(), "days": 1, "shift_types": [], "nurses": []}
    parts = {**frame, "options": ward.to_part(), **STARTERS[starter].parts()}
    import_rows(ward, WardDocument.parse(parts), user, prune=False)
    summary = _("Made the ward from the template “%s”.") % STARTERS[starter].name
    record(ward, user, Topic.SETTINGS, summary)
