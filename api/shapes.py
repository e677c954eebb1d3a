"""The fields and base classes that the API's serializers are made of.

A serializer checks only the shape of a body. What is valid for a ward is for the functions that
save it, which the pages call too.
"""

import datetime as dt
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from django.db import models
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.exceptions import ErrorDetail
from rest_framework.request import Request

from api.bodies import json_body
from solvers import limits
from solvers.document.fields import WEEKDAYS
from solvers.formats.text import shown
from wards.models.parts import Keyed

_LONGEST_PRIORITY = 16


class Day(serializers.DateField):
    def to_internal_value(self, value: Any) -> dt.date:
        date = super().to_internal_value(value)
        if not 1900 <= date.year <= 2200:
            raise serializers.ValidationError(_("The year must be from 1900 to 2200."))
        return date


class Clock(serializers.TimeField):
    """On the ward's clock. DRF's own would drop a time zone in silence."""

    input_formats = ["%H:%M", "%H:%M:%S"]


class Weekdays(serializers.ListField):
    child = serializers.ChoiceField(WEEKDAYS)


class OrNull(serializers.ChoiceField):
    """A choice that is stored blank, and is null in the ward document."""

    def to_representation(self, value: str) -> str | None:
        return value or None


class Keys(serializers.ListField):
    child = serializers.CharField()


@extend_schema_field(str)
class Reference(serializers.Field):
    """A row of the ward, by its own id. `rows` is the ward's name for them, such as "nurses"."""

    def __init__(self, rows: str, **options: Any) -> None:
        super().__init__(**options)
        self.rows = rows

    @cached_property
    def _by_key(self) -> dict[str, Keyed]:
        return {row.key: row for row in getattr(self.context["ward"], self.rows).all()}

    def to_representation(self, row: Keyed) -> str:
        return row.key

    def to_internal_value(self, key: Any) -> Keyed:
        if not (isinstance(key, str) and key in self._by_key):
            raise serializers.ValidationError(_("The ward has none with the id %s.") % shown(key))
        return self._by_key[key]


class References(serializers.ListField):
    def to_representation(self, rows: Any) -> list[str]:
        return super().to_representation(rows.all())


@extend_schema_field(
    {
        "anyOf": [
            {"type": "string", "enum": ["must", "high", "normal", "low"]},
            {"type": "integer", "minimum": 0, "maximum": limits.WEIGHT},
        ]
    }
)
class Priority(serializers.Field):
    def to_representation(self, value: str | int) -> str | int:
        return value

    def to_internal_value(self, value: Any) -> str | int:
        if type(value) not in (str, int) or len(str(value)) > _LONGEST_PRIORITY:
            raise serializers.ValidationError(_("Give a word or a whole number."))
        return value


class Cells(serializers.DictField):
    child = serializers.ListField(child=serializers.CharField(allow_null=True))

    def __init__(self, **options: Any) -> None:
        text = "For each nurse's id, one entry a day: a shift type's id, or null for no shift."
        super().__init__(help_text=text, **options)

    def to_representation(self, cells: Any) -> Any:
        return cells


class Shape(serializers.Serializer):
    def to_internal_value(self, data: Any) -> dict[str, Any]:
        """A misspelt field is refused. One that is read-only is not, so an answer can go back."""
        names = data if isinstance(data, Mapping) else ()
        text = ErrorDetail(_("There is no such field."), "unknown")
        if unknown := {name: [text] for name in names if name not in self.fields}:
            raise serializers.ValidationError(unknown)
        return super().to_internal_value(data)

    @classmethod
    def read(cls, data: Mapping[str, Any], **context: Any) -> dict[str, Any]:
        serializer = cls(data=data, context=context)
        serializer.is_valid(raise_exception=True)
        return serializer.validated_data

    @classmethod
    def of(cls, request: Request, **context: Any) -> dict[str, Any]:
        """The values in a call's body, which may be left out if no field is required."""
        optional = not any(field.required for field in cls().fields.values())
        return cls.read(json_body(request, optional=optional), **context)


class RowShape(Shape, serializers.ModelSerializer):
    serializer_field_mapping = {
        **serializers.ModelSerializer.serializer_field_mapping,
        models.DateField: Day,
        models.TimeField: Clock,
    }

    def get_validators(self) -> list[Any]:
        return []  # the row checks its own constraints, under the ward's lock

    @classmethod
    def fill(cls, row: Any, body: Mapping[str, Any], **context: Any) -> dict[str, Any]:
        """Set each column to the body's value or its default. Returns the values of no column."""
        values = dict(cls.read(body, **context))
        written = {field.source for field in cls().fields.values() if not field.read_only}
        for column in row._meta.fields:
            if column.name in written:
                setattr(row, column.name, values.pop(column.name, column.get_default()))
        return values

    @classmethod
    def patched(cls, row: Any, request: Request) -> dict[str, Any]:
        """The whole body that a PATCH stands for."""
        return {**cls(row).data, **json_body(request)}
