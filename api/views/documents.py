"""A whole ward for one period, in or out in one call."""

from typing import Any

from drf_spectacular.types import OpenApiTypes
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from api.bodies import file_body
from api.routing import operation, route
from api.shapes import Shape
from scheduling import importing
from scheduling.documents import period_document
from scheduling.models import Period
from solvers.formats import read_ward
from wards.access import fetch, user_of
from wards.models import Role, Ward

_DOCUMENT = {"$ref": "#/components/schemas/WardDocument"}


class ImportOptions(Shape):
    dry_run = serializers.BooleanField(default=False, help_text="List the changes, and save none.")
    prune = serializers.BooleanField(
        default=False, help_text="Remove or retire what the document leaves out."
    )


class DifferenceSerializer(Shape):
    action = serializers.ChoiceField(["add", "change", "remove"])
    part = serializers.CharField(help_text="Such as `nurses`.")
    id = serializers.CharField(help_text="Which entry of the part.")
    changed = serializers.ListField(
        child=serializers.CharField(), source="fields", help_text="The fields that differ."
    )


class ImportReportSerializer(Shape):
    dry_run = serializers.BooleanField()
    period = serializers.IntegerField(
        allow_null=True, help_text="Its id. Null in a dry run that would make it."
    )
    changes = DifferenceSerializer(many=True)
    kept = serializers.ListField(
        child=serializers.CharField(), help_text="Why something was not pruned."
    )


@operation(
    {200: ImportReportSerializer},
    body={"application/json": _DOCUMENT, "application/octet-stream": OpenApiTypes.BINARY},
    query=ImportOptions,
)
def import_document(request: Request, ward_id: int, query: dict[str, Any]) -> Response:
    """Import a ward document: all of it, or nothing.

    Entries are matched on their own ids, so sending it twice changes nothing. The body may also be
    any other ward file that `wardrota solve` reads.
    """
    ward = fetch(request, Ward, ward_id, Role.MANAGER)
    document = read_ward(file_body(request))
    report = importing.import_document(ward, document, user_of(request), **query)
    period = ward.periods.filter(start=document.start).values_list("pk", flat=True).first()
    return Response(ImportReportSerializer({**query, **vars(report), "period": period}).data)


@operation({200: _DOCUMENT})
def export_document(request: Request, period_id: int) -> Response:
    """Export the ward as it stands, for one period."""
    return Response(period_document(fetch(request, Period, period_id, Role.SENIOR)).dump())


urlpatterns = [
    route("wards/<int:ward_id>/import/", "api-import", post=import_document),
    route("periods/<int:period_id>/document/", "api-document", get=export_document),
]
