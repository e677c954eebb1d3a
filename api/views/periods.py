"""The stretches of days that a ward makes rosters for."""

from typing import Any

from django.db import transaction
from django.db.models import OuterRef, Subquery
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from api.errors import in_use
from api.routing import Paged, located, operation, page, route
from api.shapes import Day, RowShape, Shape
from scheduling import periods
from scheduling.models import Period, Roster
from wards.access import fetch, fetch_locked, user_of
from wards.models import Role, Ward

_CURRENT = Roster.objects.filter(period=OuterRef("pk"), is_current=True).values("pk")
_PERIODS = Period.objects.defer("pins", "baseline").annotate(current_roster=Subquery(_CURRENT))


class PeriodSerializer(RowShape):
    current_roster = serializers.IntegerField(
        read_only=True, allow_null=True, help_text="The id of its latest published version."
    )

    class Meta:
        model = Period
        fields = ["id", "ward", "start", "end", "requests_open", "deadline", "current_roster"]
        read_only_fields = ["ward"]


class RequestWindowSerializer(Shape):
    requests_open = serializers.BooleanField(required=False)
    deadline = Day(required=False, allow_null=True, help_text="The last day for nurses' requests.")


class PeriodFilter(Paged):
    first_day = Day(required=False, source="end__gte", help_text="Not over before this day.")
    last_day = Day(required=False, source="start__lte", help_text="Begun by this day.")


@operation({200: PeriodSerializer(many=True)}, query=PeriodFilter)
def list_periods(request: Request, ward_id: int, query: dict[str, Any]) -> Response:
    """List the ward's periods, the earliest first."""
    ward = fetch(request, Ward, ward_id, Role.NURSE)
    return page(request, _PERIODS.filter(ward=ward, **query), PeriodSerializer)


@operation({201: PeriodSerializer}, body=PeriodSerializer)
def create_period(request: Request, ward_id: int) -> Response:
    """Add a period.

    `end` is its last day. It may not overlap another.
    """
    ward = fetch(request, Ward, ward_id, Role.SENIOR)
    period = periods.create_period(ward, user_of(request), **PeriodSerializer.of(request))
    return located(request, PeriodSerializer(period).data, "api-period", period.pk)


@operation({200: PeriodSerializer})
def get_period(request: Request, period_id: int) -> Response:
    """Read a period."""
    return Response(PeriodSerializer(fetch(request, _PERIODS, period_id, Role.NURSE)).data)


@operation({200: PeriodSerializer}, body=RequestWindowSerializer)
@transaction.atomic
def update_period(request: Request, period_id: int) -> Response:
    """Open or close a period for nurses' requests, or move its deadline."""
    period = fetch_locked(request, _PERIODS, period_id, Role.SENIOR)
    window = RequestWindowSerializer.of(request)
    periods.set_request_window(
        period,
        user_of(request),
        is_open=window.get("requests_open", period.requests_open),
        deadline=window.get("deadline", period.deadline),
    )
    return Response(PeriodSerializer(period).data)


@operation({204: None})
def delete_period(request: Request, period_id: int) -> Response:
    """Delete a period with its runs and draft, unless it has a published roster."""
    period = fetch(request, Period, period_id, Role.MANAGER)
    with in_use():
        periods.delete_period(period, user_of(request))
    return Response(status=204)


urlpatterns = [
    route("wards/<int:ward_id>/periods/", "api-periods", get=list_periods, post=create_period),
    route(
        "periods/<int:period_id>/",
        "api-period",
        get=get_period,
        patch=update_period,
        delete=delete_period,
    ),
]
