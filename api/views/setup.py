"""The rows that a ward knows by the client's own ids, from shift types to rules.

They all have the same five operations. A `Resource` says what differs.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404
from django.urls import URLPattern
from django.utils.translation import gettext as _
from rest_framework.request import Request
from rest_framework.response import Response

from api import setup_rows as rows
from api.bodies import json_body
from api.errors import in_use, refuse
from api.routing import Paged, located, operation, page, route
from wards.access import fetch, fetch_locked, user_of
from wards.editing import delete_row
from wards.models import Contract, Grade, Nurse, Role, Rule, ShiftType, Skill, User, Ward
from wards.rules import remove_rule


@dataclass(frozen=True)
class Resource:
    noun: str
    rows: QuerySet[Any]
    shape: Any
    save: Callable[[Any, Mapping[str, Any], User], Any]  # a row, its whole body; gives the row
    remove: Callable[[Any, User], None] = delete_row
    filters: type[Paged] = Paged

    @property
    def slug(self) -> str:
        return self.noun.replace(" ", "-")

    def find(self, ward: Ward, key: object) -> Any:
        is_key = isinstance(key, str) and "\x00" not in key
        return self.rows.filter(ward=ward, key=str(key).strip()).first() if is_key else None

    def existing(self, ward: Ward, key: str) -> Any:
        if (row := self.find(ward, key)) is None:
            raise Http404
        return row

    def write(self, request: Request, ward: Ward, row: Any, body: Mapping[str, Any]) -> Response:
        """Save the body in place of the row, or as a new one if there is none."""
        saved = self.save(row or self.rows.model(ward=ward), body, user_of(request))
        data = self.shape(self.rows.get(pk=saved.pk)).data
        if row:
            return Response(data)
        return located(request, data, f"api-{self.slug}", ward.pk, saved.key)


def _with_id(key: str, body: Mapping[str, Any]) -> dict[str, Any]:
    if not key.strip():
        raise refuse("id", _("The id in the address is blank."))
    if body.get("id", key) != key:
        raise refuse("id", _("It differs from the id in the address, and an id cannot change."))
    return {**body, "id": key}


def routes(resource: Resource) -> list[URLPattern]:
    shape, words = resource.shape, {"thing": resource.noun, "setup": f"{resource.noun}s"}

    @operation({200: shape(many=True)}, query=resource.filters, words=words)
    def list_things(request: Request, ward_id: int, query: Any = None) -> Response:
        """List the ward's things."""
        found = resource.rows.filter(ward=fetch(request, Ward, ward_id, Role.SENIOR))
        return page(request, resource.filters.narrow(found, query or {}), shape)

    @operation({201: shape}, body=shape, words=words)
    @transaction.atomic
    def create_thing(request: Request, ward_id: int) -> Response:
        """Add a thing.

        One that has no `id` is given one.
        """
        ward = fetch_locked(request, Ward, ward_id, Role.MANAGER)
        body = json_body(request)
        if resource.find(ward, body.get("id")):
            raise refuse("id", _("The ward already uses this id."), "exists")
        return resource.write(request, ward, None, body)

    @operation({200: shape}, words=words)
    def get_thing(request: Request, ward_id: int, id: str) -> Response:
        """Read a thing."""
        ward = fetch(request, Ward, ward_id, Role.SENIOR)
        return Response(shape(resource.existing(ward, id)).data)

    @operation({200: shape, 201: shape}, body=shape, words=words)
    @transaction.atomic
    def put_thing(request: Request, ward_id: int, id: str) -> Response:
        """Add or replace a thing.

        A field that is left out takes its default.
        """
        ward = fetch_locked(request, Ward, ward_id, Role.MANAGER)
        body = _with_id(id, json_body(request))
        return resource.write(request, ward, resource.find(ward, id), body)

    @operation({200: shape}, body=shape, words=words)
    @transaction.atomic
    def update_thing(request: Request, ward_id: int, id: str) -> Response:
        """Change some fields of a thing."""
        ward = fetch_locked(request, Ward, ward_id, Role.MANAGER)
        row = resource.existing(ward, id)
        return resource.write(request, ward, row, _with_id(row.key, shape.patched(row, request)))

    @operation({204: None}, words=words)
    @transaction.atomic
    def delete_thing(request: Request, ward_id: int, id: str) -> Response:
        """Delete a thing, unless it is in use."""
        row = resource.existing(fetch_locked(request, Ward, ward_id, Role.MANAGER), id)
        with in_use():
            resource.remove(row, user_of(request))
        return Response(status=204)

    address, name = f"wards/<int:ward_id>/{resource.slug}s/", f"api-{resource.slug}"
    return [
        route(address, f"{name}s", get=list_things, post=create_thing),
        route(
            f"{address}<path:id>/",  # a staff number may have a slash in it
            name,
            get=get_thing,
            put=put_thing,
            patch=update_thing,
            delete=delete_thing,
        ),
    ]


def _definition(noun: str, model: Any, shape: Any) -> Resource:
    return Resource(noun, model.objects.all(), shape, shape.store)


RESOURCES = [
    _definition("shift type", ShiftType, rows.ShiftTypeSerializer),
    _definition("grade", Grade, rows.GradeSerializer),
    _definition("skill", Skill, rows.SkillSerializer),
    _definition("contract", Contract, rows.ContractSerializer),
    Resource(
        "nurse",
        Nurse.objects.in_full(),
        rows.NurseSerializer,
        rows.NurseSerializer.store,
        filters=rows.NurseFilter,
    ),
    Resource(
        "rule",
        Rule.objects.select_related("contract", "nurse"),
        rows.RuleSerializer,
        rows.RuleSerializer.store,
        remove_rule,
        rows.RuleFilter,
    ),
]

urlpatterns = [pattern for resource in RESOURCES for pattern in routes(resource)]
