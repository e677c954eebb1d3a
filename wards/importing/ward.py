"""Imports all of a document but its period and history."""

import datetime as dt
import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from django.utils.translation import gettext as _

from solvers.document.ward import WardDocument
from solvers.rules import AnyRule
from wards.export import nurses_named
from wards.importing.entries import import_demand, import_requests
from wards.importing.matching import delete_all, match_on_keys, save_all, update
from wards.importing.report import Report
from wards.importing.staff import import_nurses
from wards.models import Contract, Grade, Holiday, Nurse, Rule, ShiftType, Skill, User, Ward
from wards.usage import Deletable, uses_of

_DEFINITIONS: dict[str, type[Any]] = {
    "shift_types": ShiftType,
    "grades": Grade,
    "skills": Skill,
    "contracts": Contract,
}


def import_rows(ward: Ward, document: WardDocument, user: User | None, prune: bool) -> Report:
    """Call it in a transaction, under the ward's lock."""
    report = Report()
    _import_settings(ward, document, report)
    _import_holidays(ward, document, prune, report)
    ids: dict[str, dict[str | None, int | None]] = {}
    unnamed = []
    for part, model in _DEFINITIONS.items():
        wanted = {item.id: item.model_dump(exclude={"id"}) for item in getattr(document, part)}
        rows = match_on_keys(ward, model, wanted, report)
        ids[part] = {None: None} | {key: row.pk for key, row in rows.items()}
        unnamed += [(part, row) for key, row in rows.items() if key not in wanted]
    nurses = import_nurses(ward, document, ids, report)
    ids["nurses"] = {None: None} | {key: row.pk for key, row in nurses.items()}

    rules = {
        key: {
            **Rule.values_of(rule),
            "contract_id": ids["contracts"][rule.contract],
            "nurse_id": ids["nurses"][rule.nurse],
        }
        for key, rule in _keyed(document.rules)
    }
    match_on_keys(ward, Rule, rules, report)
    import_demand(ward, document, ids, prune, report)
    import_requests(ward, document, nurses, user, prune, report)

    if prune:
        _prune_rules(ward, document, set(rules), report)
        _prune_nurses(ward, document, report)
        for part, row in unnamed:
            _delete_if_unused(part, row, report)
    return report


def _import_settings(ward: Ward, document: WardDocument, report: Report) -> None:
    options = document.options
    values = {
        **options.model_dump(exclude={"weekend"}),
        "name": document.name or ward.name,
        "weekend_days": list(options.weekend.days),
        "weekend_night_before": options.weekend.night_before,
    }
    if fields := update(ward, values):
        ward.save(update_fields=fields)
        report.note("change", "options", "", fields)


def _import_holidays(ward: Ward, document: WardDocument, prune: bool, report: Report) -> None:
    period = (document.start, document.dates[-1])
    dates = [*period, *document.holidays]
    new = sorted(set(document.holidays) - set(ward.holidays_between(min(dates), max(dates))))
    Holiday.objects.bulk_create(Holiday(ward=ward, date=date) for date in new)
    for date in new:
        report.note("add", "holidays", date)
    if prune:
        others = ward.holidays.filter(date__range=period).exclude(date__in=document.holidays)
        for holiday in others:
            report.note("remove", "holidays", holiday.date)
        others.delete()


def _keyed(rules: Iterable[AnyRule]) -> Iterator[tuple[str, AnyRule]]:
    """A rule with no id is known by what it says, so that sending it twice does not double it."""
    seen: Counter[str] = Counter()
    for rule in rules:
        if rule.id:
            yield rule.id, rule
            continue
        content = rule.model_dump_json(exclude_defaults=True, exclude={"weight"})
        seen[content] += 1
        digest = hashlib.sha256(f"{content}{seen[content]}".encode()).hexdigest()
        yield f"{rule.kind}-{digest[:12]}", rule


def _prune_rules(ward: Ward, document: WardDocument, named: set[str], report: Report) -> None:
    """Rules about nurses of other periods are not the document's to remove."""
    present = {row.key for row in ward.nurses.employed(document.start, document.dates[-1])}
    removed = [
        row
        for row in ward.rules.select_related("contract", "nurse")
        if row.key not in named and nurses_named(row.to_part()) <= present
    ]
    for row in removed:
        report.note("remove", "rules", row.key)
    delete_all(Rule, removed)


def _prune_nurses(ward: Ward, document: WardDocument, report: Report) -> None:
    """One who had begun is retired on the eve of the period. One who had not is deleted."""
    named = {nurse.id for nurse in document.nurses}
    retired = []
    for row in ward.nurses.employed(document.start, document.dates[-1]):
        if row.key in named:
            continue
        if row.first_day and row.first_day >= document.start:
            _delete_if_unused("nurses", row, report)
        else:
            row.last_day = document.start - dt.timedelta(1)
            retired.append(row)
            report.note("change", "nurses", row.key, ["last_day"])
    save_all(Nurse, retired)


def _delete_if_unused(part: str, row: Deletable, report: Report) -> None:
    if uses := uses_of(row):
        names = {"name": row, "uses": ", ".join(uses)}
        report.kept.append(_("%(name)s is kept, because of %(uses)s.") % names)
    else:
        report.note("remove", part, row.key)
        row.delete()
