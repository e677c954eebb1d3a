"""Brings rows into line with what is wanted of them, in a few queries however many they are."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeVar

from django.db.models import Model

from wards.importing.report import Report
from wards.models import Ward
from wards.models.parts import Keyed

M = TypeVar("M", bound=Model)
K = TypeVar("K", bound=Keyed)
T = TypeVar("T")
Values = dict[str, Any]

BATCH = 1_000


def numbered(pairs: Iterable[tuple[Hashable, T]]) -> dict[Hashable, T]:
    """Index things that have no id. The second with an identity matches the second elsewhere."""
    seen: Counter[Hashable] = Counter()
    indexed: dict[Hashable, T] = {}
    for identity, thing in pairs:
        seen[identity] += 1
        indexed[identity, seen[identity]] = thing
    return indexed


def update(row: Model, values: Values) -> list[str]:
    """Set the values on an unsaved copy of a row, and name the fields that differed."""
    differing = [field for field, value in values.items() if getattr(row, field) != value]
    for field in differing:
        setattr(row, field, values[field])
    return [field.removesuffix("_id") for field in differing]


def save_all(model: type[M], rows: Iterable[M]) -> None:
    """Insert the new rows and overwrite the others. An upsert is far quicker than bulk_update."""
    rows = list(rows)
    old, new = [r for r in rows if r.pk is not None], [r for r in rows if r.pk is None]
    fields = [field.name for field in model._meta.concrete_fields if not field.primary_key]
    manager = model._default_manager
    manager.bulk_create(
        old, BATCH, update_conflicts=True, unique_fields=["id"], update_fields=fields
    )
    manager.bulk_create(new, BATCH)


def delete_all(model: type[M], rows: Iterable[M]) -> None:
    pks = [row.pk for row in rows]
    for first in range(0, len(pks), BATCH):
        model._default_manager.filter(pk__in=pks[first : first + BATCH]).delete()


def match_on_keys(
    ward: Ward, model: type[K], wanted: Mapping[str, Values], report: Report
) -> dict[str, K]:
    """Add and update the rows that are wanted, in the order given. Returns all the ward's."""
    part = str(model._meta.default_related_name)
    rows = {row.key: row for row in model._default_manager.filter(ward=ward)}
    position = max((row.position for row in rows.values()), default=0)
    unsaved = []
    for key, values in wanted.items():
        if key not in rows:
            position += 1
            rows[key] = model(ward=ward, key=key, position=position, **values)
            report.note("add", part, key)
        elif fields := update(rows[key], values):
            report.note("change", part, key, fields)
        else:
            continue
        unsaved.append(rows[key])

    # Rows that the document leaves out keep their places, and the rest fill the other places.
    in_turn = iter(wanted)
    order = [next(in_turn) if key in wanted else key for key in rows]
    if order != list(rows):
        report.note("change", part, "", ["order"])
        unsaved = [rows[key] for key in order]
        for position, row in enumerate(unsaved):
            row.position = position
    save_all(model, unsaved)
    return rows
