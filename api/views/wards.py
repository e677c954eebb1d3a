"""Wards, their own holidays, and the history of their changes."""

from typing import Any

from django.db import transaction
from django.db.models import F
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from api.bodies import json_body
from api.errors import in_use, refuse
from api.routing import Paged, located, operation, page, route
from api.shapes import Reference, RowShape, Shape, Weekdays
from scheduling import ward_deletion
from wards import editing
from wards.access import fetch, fetch_locked, member_of, user_of
from wards.models import Change, Holiday, Role, Topic, Ward
from wards.starters import STARTERS, start_ward


class WardSerializer(RowShape):
    role = serializers.ChoiceField(Role.values, read_only=True, help_text="The caller's.")
    weekend_days = Weekdays(required=False, min_length=1, max_length=4, help_text="First to last.")

    class Meta:
        model = Ward
        fields = [
            "id",
            "name",
            "role",
            "time_zone",
            "country",
            "first_weekday",
            "weekend_days",
            "weekend_night_before",
            "forgive_requested",
            "day_off_is_no_refusal",
            "min_granted",
            "request_allowance",
        ]
        extra_kwargs = {
            "min_granted": {"min_value": 0, "max_value": 1},
            "request_allowance": {"max_value": 32_767},
        }


class NewWardSerializer(WardSerializer):
    template = serializers.ChoiceField(
        list(STARTERS), default="blank", help_text="The shifts, contracts and rules to start with."
    )

    class Meta(WardSerializer.Meta):
        fields = [*WardSerializer.Meta.fields, "template"]


class WardFilter(Paged):
    name = serializers.CharField(required=False)


class Confirmation(Shape):
    name = serializers.CharField(default="", help_text="The ward's name, to confirm. Required.")


class HolidaySerializer(RowShape):
    class Meta:
        model = Holiday
        fields = ["id", "date", "name"]


class ChangeSerializer(RowShape):
    user = serializers.CharField(allow_null=True, help_text="The name of whoever made it.")
    nurse = Reference("nurses", allow_null=True, help_text="Whom it is about.")

    class Meta:
        model = Change
        fields = ["id", "at", "topic", "user", "nurse", "summary"]


class ChangeFilter(Paged):
    topic = serializers.ChoiceField(Topic.values, required=False)
    nurse = serializers.CharField(required=False, source="nurse__key")
    after = serializers.IntegerField(
        required=False, source="pk__gt", help_text="Only changes with a higher id."
    )


@operation({200: WardSerializer(many=True)}, query=WardFilter)
def list_wards(request: Request, query: dict[str, Any]) -> Response:
    """List the caller's wards."""
    wards = Ward.objects.filter(members__user=user_of(request), **query)
    return page(request, wards.annotate(role=F("members__role")), WardSerializer)


@operation({201: WardSerializer}, body=NewWardSerializer)
def create_ward(request: Request) -> Response:
    """Make a ward, with the caller as its manager."""
    ward = Ward()
    template = NewWardSerializer.fill(ward, json_body(request))["template"]
    start_ward(ward, template, user_of(request))
    return located(request, _shown(ward, Role.MANAGER), "api-ward", ward.pk)


@operation({200: WardSerializer})
def get_ward(request: Request, ward_id: int) -> Response:
    """Read a ward's settings."""
    return Response(_shown(fetch(request, Ward, ward_id, Role.NURSE), member_of(request).role))


@operation({200: WardSerializer}, body=WardSerializer)
@transaction.atomic
def update_ward(request: Request, ward_id: int) -> Response:
    """Change some of a ward's settings."""
    ward = fetch_locked(request, Ward, ward_id, Role.MANAGER)
    WardSerializer.fill(ward, WardSerializer.patched(ward, request))
    editing.save_ward(ward, user_of(request))
    return Response(_shown(ward, Role.MANAGER))


@operation({204: None}, query=Confirmation)
def delete_ward(request: Request, ward_id: int, query: dict[str, Any]) -> Response:
    """Delete a ward for good, with its published rosters."""
    ward = fetch(request, Ward, ward_id, Role.MANAGER)
    if query["name"] != ward.name:
        raise refuse("name", _("Give the ward's name, to confirm that it is to be deleted."))
    with in_use():
        ward_deletion.delete_ward(ward)
    return Response(status=204)


@operation({200: HolidaySerializer(many=True)}, query=Paged)
def list_holidays(request: Request, ward_id: int) -> Response:
    """List the ward's own holidays, besides those of its country."""
    ward = fetch(request, Ward, ward_id, Role.SENIOR)
    return page(request, ward.holidays.all(), HolidaySerializer)


@operation({201: HolidaySerializer}, body=HolidaySerializer)
def create_holiday(request: Request, ward_id: int) -> Response:
    """Add a holiday."""
    holiday = Holiday(ward=fetch(request, Ward, ward_id, Role.MANAGER))
    HolidaySerializer.fill(holiday, json_body(request))
    editing.add_holiday(holiday, user_of(request))
    return Response(HolidaySerializer(holiday).data, 201)


@operation({204: None})
def delete_holiday(request: Request, holiday_id: int) -> Response:
    """Remove a holiday."""
    editing.remove_holiday(fetch(request, Holiday, holiday_id, Role.MANAGER), user_of(request))
    return Response(status=204)


@operation({200: ChangeSerializer(many=True)}, query=ChangeFilter)
def list_changes(request: Request, ward_id: int, query: dict[str, Any]) -> Response:
    """List who changed what, the latest first."""
    changes = fetch(request, Ward, ward_id, Role.SENIOR).changes.filter(**query)
    return page(request, changes.select_related("user", "nurse"), ChangeSerializer)


def _shown(ward: Ward, role: str) -> dict[str, Any]:
    return {**WardSerializer(ward).data, "role": role}


urlpatterns = [
    route("wards/", "api-wards", get=list_wards, post=create_ward),
    route("wards/<int:ward_id>/", "api-ward", get=get_ward, patch=update_ward, delete=delete_ward),
    route("wards/<int:ward_id>/holidays/", "api-holidays", get=list_holidays, post=create_holiday),
    route("holidays/<int:holiday_id>/", "api-holiday", delete=delete_holiday),
    route("wards/<int:ward_id>/changes/", "api-changes", get=list_changes),
]
