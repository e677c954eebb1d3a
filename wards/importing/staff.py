"""Imports nurses, with their skills and changes of contract."""

from collections.abc import Mapping
from typing import Any

from solvers.document.ward import WardDocument
from wards.importing.matching import match_on_keys
from wards.importing.report import Report
from wards.models import ContractChange, Nurse, Ward

# For each part of the document, such as "grades", the primary key of the row with each id.
Ids = Mapping[str, Mapping[Any, int | None]]


def import_nurses(ward: Ward, document: WardDocument, ids: Ids, report: Report) -> dict[str, Nurse]:
    before = {row.key: row.to_part() for row in ward.nurses.in_full()}
    wanted = {
        nurse.id: {
            "name": nurse.name,
            "grade_id": ids["grades"][nurse.grade],
            "contract_id": ids["contracts"][nurse.contract],
            "first_day": nurse.first_day,
            "last_day": nurse.last_day,
        }
        for nurse in document.nurses
    }
    rows = match_on_keys(ward, Nurse, wanted, report)

    def differing(field: str) -> dict[Nurse, Any]:
        """The document's lists, for the nurses whose own are not the same."""
        found = {}
        for nurse in document.nurses:
            if set(getattr(nurse, field)) != set(getattr(before.get(nurse.id), field, ())):
                found[rows[nurse.id]] = getattr(nurse, field)
                if nurse.id in before:
                    report.note("change", "nurses", nurse.id, [field])
        return found

    for field in ("skills", "secondary_skills"):
        link, skills = getattr(Nurse, field).through, differing(field)
        link.objects.filter(nurse__in=skills).delete()
        link.objects.bulk_create(
            link(nurse=row, skill_id=ids["skills"][key])
            for row, keys in skills.items()
            for key in set(keys)
        )

    changes = differing("contract_changes")
    ContractChange.objects.filter(nurse__in=changes).delete()
    ContractChange.objects.bulk_create(
        ContractChange(nurse=row, date=date, contract_id=ids["contracts"][contract])
        for row, made in changes.items()
        for date, contract in {c.date: c.contract for c in reversed(made)}.items()
    )
    return rows
