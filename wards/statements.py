"""Queries that are turned into SQL once, for the few that nearly every page makes.

Django takes longer to build and compile a small query than the database takes to answer it. Only
the SQL is kept: every call reads the rows afresh.
"""

import datetime as dt
from collections.abc import Callable, Hashable
from copy import copy
from functools import cache, wraps
from typing import Any, ParamSpec, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections, models
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models.sql.compiler import SQLCompiler

P = ParamSpec("P")
Row = TypeVar("Row")

_FIELDS: dict[type, models.Field[Any, Any]] = {
    int: models.BigIntegerField(),
    dt.date: models.DateField(),
}


def statement(build: Callable[P, models.QuerySet[Any, Row]]) -> Callable[P, list[Row]]:
    """Makes a function that builds a queryset into one that returns its rows.

    Its arguments are ids, dates and model classes, given by position. It runs only once for each
    model, with blanks for the ids and dates, so it may do nothing with them but filter.
    """

    @cache
    def compiled(*shape: Hashable) -> _Statement:
        given = (_Blank(at, s) if isinstance(s, models.Field) else s for at, s in enumerate(shape))
        return _Statement(build(*given))  # type: ignore[call-arg, arg-type]

    @wraps(build)
    def rows(*args: Any) -> list[Row]:
        shape = (arg if isinstance(arg, type) else _FIELDS[type(arg)] for arg in args)
        return compiled(*shape).run(args)

    return rows  # type: ignore[return-value]


class _Blank(models.Expression):
    """Stands for an argument, and goes through the compiler into the list of parameters."""

    def __init__(self, position: int, output_field: models.Field[Any, Any]) -> None:
        super().__init__(output_field)
        self.position = position

    def as_sql(self, compiler: SQLCompiler, connection: object) -> tuple[str, tuple[Any]]:
        return "%s", (self,)


class _Statement:
    def __init__(self, queryset: models.QuerySet[Any, Any]) -> None:
        self._queryset = queryset
        self._compiler = queryset.all().query.get_compiler(DEFAULT_DB_ALIAS)
        self._sql, self._parameters = self._compiler.as_sql()
        assert not self._compiler.has_extra_select  # as for DISTINCT; `run` would not drop them

    def run(self, args: tuple[object, ...]) -> list[Any]:
        connection = connections[DEFAULT_DB_ALIAS]
        parameters = [
            p.output_field.get_db_prep_value(args[p.position], connection)
            if isinstance(p, _Blank)
            else p
            for p in self._parameters
        ]
        found = _execute(connection, self._sql, parameters)

        # Django turns them into models or values as ever, given a compiler that has them already.
        compiler: Any = copy(self._compiler)  # threads share the statement, and not a connection
        compiler.connection, compiler.execute_sql = connection, lambda *_args, **_kwargs: [found]
        rows: Any = self._queryset.all()
        rows.query.get_compiler = lambda *_args, **_kwargs: compiler
        return list(rows)


def _execute(connection: BaseDatabaseWrapper, sql: str, parameters: list[Any]) -> list[Any]:
    with connection.cursor() as cursor:
        if connection.settings_dict["OPTIONS"].get("prepare_threshold") is not None:
            # Django's usual cursor writes the values into the SQL, so PostgreSQL plans it each
            # time. This one cannot serve for all queries: it takes too few values for an import.
            from django.db.backends.postgresql.base import ServerBindingCursor

            cursor.cursor = ServerBindingCursor(connection.connection)  # type: ignore[call-arg]
        cursor.execute(sql, parameters)
        return cursor.fetchall()
