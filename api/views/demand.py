"""How many nurses a ward needs, line by line."""

from typing import Any

from django.db import transaction
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from api.bodies import json_body
from api.routing import Paged, located, operation, page, route
from api.shapes import Day, Keys, Reference, RowShape, Shape, Weekdays
from solvers import limits
from solvers.document.demand import CoverWeights
from wards.access import fetch, fetch_locked, user_of
from wards.demand import remove_line, save_line
from wards.models import Demand, Role, Ward

_USUAL = CoverWeights().model_dump()
_LINES = Demand.objects.select_related("grade", "skill")


class WeightsSerializer(Shape):
    """The cost of each nurse too few or too many."""

    def get_fields(self) -> dict[str, Any]:
        return {
            name: serializers.IntegerField(min_value=0, max_value=limits.WEIGHT, default=usual)
            for name, usual in _USUAL.items()
        }

    def validate(self, weights: dict[str, int]) -> dict[str, int]:
        return {name: weight for name, weight in weights.items() if weight != _USUAL[name]}


class DemandSerializer(RowShape):
    """For some `weekdays`, for one `date` in their place, or, with neither, for every day."""

    shifts = Keys(min_length=1, help_text="A nurse on any of these shift types counts.")
    grade = Reference("grades", required=False, allow_null=True, help_text="Or a higher one.")
    skill = Reference("skills", required=False, allow_null=True)
    weekdays = Weekdays(required=False)
    weights = WeightsSerializer(required=False)

    class Meta:
        model = Demand
        fields = [
            "id",
            "shifts",
            "grade",
            "exact_grade",
            "skill",
            "weekdays",
            "date",
            "minimum",
            "preferred",
            "maximum",
            "weights",
        ]
        extra_kwargs = {
            level: {"max_value": limits.NURSES} for level in ("minimum", "preferred", "maximum")
        }


class DemandFilter(Paged):
    weekly = serializers.BooleanField(
        required=False, source="date__isnull", help_text="Only lines with no date, or the others."
    )
    first_day = Day(required=False, source="date__gte", help_text="Dated on or after this day.")
    last_day = Day(required=False, source="date__lte", help_text="Dated on or before this day.")
    grade = serializers.CharField(required=False, source="grade__key")
    skill = serializers.CharField(required=False, source="skill__key")


@operation({200: DemandSerializer(many=True)}, query=DemandFilter)
def list_demand(request: Request, ward_id: int, query: dict[str, Any]) -> Response:
    """List the ward's lines of demand."""
    ward = fetch(request, Ward, ward_id, Role.SENIOR)
    return page(request, _LINES.filter(ward=ward, **query), DemandSerializer)


@operation({201: DemandSerializer}, body=DemandSerializer)
def create_demand(request: Request, ward_id: int) -> Response:
    """Add a line of demand."""
    line = Demand(ward=fetch(request, Ward, ward_id, Role.MANAGER))
    DemandSerializer.fill(line, json_body(request), ward=line.ward)
    save_line(line, user_of(request))
    return located(request, DemandSerializer(line).data, "api-demand-line", line.pk)


@operation({200: DemandSerializer})
def get_demand(request: Request, demand_id: int) -> Response:
    """Read a line of demand."""
    return Response(DemandSerializer(fetch(request, _LINES, demand_id, Role.SENIOR)).data)


@operation({200: DemandSerializer}, body=DemandSerializer)
@transaction.atomic
def update_demand(request: Request, demand_id: int) -> Response:
    """Change some fields of a line of demand."""
    line = fetch_locked(request, _LINES, demand_id, Role.MANAGER)
    before = line.to_part()
    DemandSerializer.fill(line, DemandSerializer.patched(line, request), ward=line.ward)
    line.clean_fields()
    if line.to_part() != before:
        save_line(line, user_of(request))
    return Response(DemandSerializer(line).data)


@operation({204: None})
def delete_demand(request: Request, demand_id: int) -> Response:
    """Remove a line of demand."""
    remove_line(fetch(request, _LINES, demand_id, Role.MANAGER), user_of(request))
    return Response(status=204)


urlpatterns = [
    route("wards/<int:ward_id>/demand/", "api-demand", get=list_demand, post=create_demand),
    route(
        "demand/<int:demand_id>/",
        "api-demand-line",
        get=get_demand,
        patch=update_demand,
        delete=delete_demand,
    ),
]
