"""Backups that do not depend on the kind of database, so that they also move an installation.

A backup is gzipped JSON, one value a line: a header, then for each table its description followed
by its rows. The header names the migrations that had been applied. A later release restores it by
building those very tables, filling them, and migrating them as it would in an upgrade.
"""

import base64
import gzip
import json
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import groupby, islice
from typing import IO, Any

from django.core.exceptions import ValidationError
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from solvers.errors import InputError

FORMAT = {"format": "wardrota-backup", "version": 1}
TRANSIENT = {"sessions.session", "scheduling.worker"}
BATCH = 200  # rows in memory at once; a run or a roster holds a whole ward document

Migration = tuple[str, str]
Tables = dict[str, Any]  # models as the migrations left them, by label


def write_backup(file: IO[bytes]) -> int:
    """Write the database as it stood at one moment, holding up no writer. Returns the row count."""
    count = 0
    with gzip.open(file, "wt", encoding="utf-8", compresslevel=6) as out, _snapshot():
        applied = _applied()
        if not applied:
            raise InputError("database", "it is empty; check WARDROTA_HOME and DATABASE_URL")
        print(json.dumps({**FORMAT, "migrations": sorted(applied)}), file=out)
        for label, model in _tables(applied).items():
            if label in TRANSIENT:
                continue
            columns = [field.attname for field in model._meta.concrete_fields]
            print(json.dumps({"table": label, "columns": columns}), file=out)
            for row in model._base_manager.order_by("pk").values_list(*columns).iterator(BATCH):
                print(json.dumps(row, default=_as_text, separators=(",", ":")), file=out)
                count += 1
    return count


def restore_backup(file: IO[bytes], name: str, *, replace: bool = False) -> int:
    """Make the database hold the backup's rows, all of them or none. Returns the row count."""
    try:
        with gzip.open(file, "rt", encoding="utf-8") as lines:
            values = map(json.loads, lines)
            tables = _build_tables(_read_header(next(values, None), name))
            with transaction.atomic():
                _empty(tables, replace)
                count = _fill(tables, values, name)
                connection.check_constraints()
                _execute(connection.ops.sequence_reset_sql(no_style(), list(tables.values())))
    except (OSError, EOFError, zlib.error, ValueError, TypeError, KeyError, ValidationError):
        raise InputError(name, "this is not a Wardrota backup, or it is damaged") from None
    return count


def _as_text(value: object) -> str:
    """A value that JSON lacks, in the form that its field's `to_python` reads."""
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


@contextmanager
def _snapshot() -> Iterator[None]:
    # Not `atomic`, which takes SQLite's write lock and lets PostgreSQL show later commits.
    sqlite = connection.vendor == "sqlite"
    _execute(["BEGIN DEFERRED" if sqlite else "BEGIN ISOLATION LEVEL REPEATABLE READ"])
    try:
        yield
    finally:
        _execute(["ROLLBACK"])


def _execute(statements: Iterable[str]) -> None:
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)


def _applied() -> set[Migration]:
    return set(MigrationLoader(connection).applied_migrations)


def _tables(migrations: set[Migration]) -> Tables:
    loader = MigrationLoader(connection)
    if unknown := migrations - set(loader.graph.nodes):
        raise InputError("/".join(min(unknown)), "this migration is from a newer release")
    apps = loader.project_state(sorted(migrations)).apps
    models = apps.get_models(include_auto_created=True)
    return {model._meta.label_lower: model for model in models if not model._meta.proxy}


def _read_header(header: Any, name: str) -> set[Migration]:
    if header["format"] != FORMAT["format"]:
        raise ValueError("another format")
    if header["version"] != FORMAT["version"]:
        raise InputError(name, "this backup is from a newer release")
    return {(app, migration) for app, migration in header["migrations"]}


def _build_tables(migrations: set[Migration]) -> Tables:
    tables, applied = _tables(migrations), _applied()
    if applied and applied != migrations:
        raise InputError("database", "its tables are from another release; restore to a new one")
    if not applied:
        executor = MigrationExecutor(connection)
        everything = executor.migration_plan(executor.loader.graph.leaf_nodes())
        plan = [step for step in everything if (step[0].app_label, step[0].name) in migrations]
        executor.migrate(None, plan)
    return tables


def _empty(tables: Tables, replace: bool) -> None:
    if not replace and any(tables[t]._base_manager.exists() for t in ("wards.user", "wards.ward")):
        raise InputError("database", "it is in use; give --replace to overwrite all that it holds")
    names = [model._meta.db_table for model in tables.values()]
    _execute(connection.ops.sql_flush(no_style(), names))


def _fill(tables: Tables, values: Iterator[Any], name: str) -> int:
    count = 0
    table: dict[str, Any] = {}
    for is_description, group in groupby(values, lambda value: isinstance(value, dict)):
        if is_description:
            *_empty_tables, table = group
            continue
        while rows := list(islice(group, BATCH)):
            try:
                _insert(tables[table["table"]], table["columns"], rows)
            except (DataError, IntegrityError) as error:
                cause = str(error).partition("\n")[0]
                raise InputError(f"{name}, table {table['table']}", cause) from None
            count += len(rows)
    return count


def _insert(model: Any, columns: list[str], rows: list[list[Any]]) -> None:
    by_column = {field.attname: field for field in model._meta.concrete_fields}
    fields = [by_column[column] for column in columns]
    for field in fields:  # these are the migrations' own copies, so the change goes no further
        field.auto_now = field.auto_now_add = False
    model._base_manager.bulk_create(
        model(**{f.attname: f.to_python(value) for f, value in zip(fields, row, strict=True)})
        for row in rows
    )
