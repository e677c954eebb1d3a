"""Publishing, and published rosters. Nurses get their shifts, and nothing of why they are so."""

from functools import partial
from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from api.routing import Operation, Paged, located, operation, page, route
from api.shapes import Cells, Clock, Day, RowShape, Shape
from api.views.drafts import Seen, draft_of
from scheduling import exports
from scheduling.models import Candidate, Period, Roster
from scheduling.publishing import LONGEST_REASON, Source, publish
from scheduling.views.rosters import attachment
from wards.access import fetch, member_of, user_of
from wards.models import Role, Ward


class PublicationSerializer(Shape):
    replaces = serializers.IntegerField(
        default=0, min_value=0, help_text="The current `version` as you saw it, or 0 for none."
    )
    reason = serializers.CharField(
        default="",
        allow_blank=True,
        max_length=LONGEST_REASON,
        help_text="Needed only if the roster breaks a hard rule.",
    )


class DraftPublicationSerializer(PublicationSerializer, Seen):
    pass


class RosterSummarySerializer(RowShape):
    current = serializers.BooleanField(source="is_current")
    start = Day(source="period.start")
    end = Day(source="period.end")
    reason = serializers.SerializerMethodField(
        help_text="Why it may break a hard rule. Empty for a nurse."
    )

    class Meta:
        model = Roster
        fields = [
            "id",
            "period",
            "start",
            "end",
            "version",
            "current",
            "origin",
            "reason",
            "published_at",
        ]

    def get_reason(self, roster: Roster) -> str:
        return roster.reason if self.context["member"].is_senior else ""


class RosterNurseSerializer(Shape):
    id = serializers.CharField()
    name = serializers.CharField(source="label")


class RosterShiftTypeSerializer(Shape):
    id = serializers.CharField()
    name = serializers.CharField(source="label")
    start = Clock(allow_null=True)
    end = Clock(allow_null=True, help_text="If not after the start, it is on the next day.")
    minutes = serializers.IntegerField(source="paid_minutes", help_text="Paid.")
    night = serializers.BooleanField(source="is_night")


class RosterSerializer(RosterSummarySerializer):
    """With its nurses and shift types as they were when it was published."""

    time_zone = serializers.CharField(source="period.ward.time_zone")
    nurses = RosterNurseSerializer(many=True, source="document.nurses")
    shift_types = RosterShiftTypeSerializer(many=True, source="document.shift_types")
    roster = Cells(source="cells")

    class Meta(RosterSummarySerializer.Meta):
        fields = [
            *RosterSummarySerializer.Meta.fields,
            "time_zone",
            "nurses",
            "shift_types",
            "roster",
        ]


class RosterFilter(Paged):
    period = serializers.IntegerField(required=False, source="period__pk")
    current = serializers.BooleanField(required=False, source="is_current")
    first_day = Day(
        required=False, source="period__end__gte", help_text="Not over before this day."
    )
    last_day = Day(required=False, source="period__start__lte", help_text="Begun by this day.")
    after = serializers.IntegerField(
        required=False, source="pk__gt", help_text="Only rosters with a higher id."
    )


@operation({201: RosterSerializer}, body=PublicationSerializer)
def publish_candidate(request: Request, candidate_id: int) -> Response:
    """Publish a candidate as the period's next version.

    It is checked against the ward as it stands now.
    """
    candidate = fetch(request, Candidate, candidate_id, Role.MANAGER)
    return _publish(request, candidate, PublicationSerializer.of(request))


@operation({201: RosterSerializer}, body=DraftPublicationSerializer)
def publish_draft(request: Request, period_id: int) -> Response:
    """Publish the draft as the period's next version."""
    period = fetch(request, Period, period_id, Role.MANAGER)
    terms = DraftPublicationSerializer.of(request)
    return _publish(request, draft_of(period, terms.pop("revision", None)), terms)


@operation({200: RosterSummarySerializer(many=True)}, query=RosterFilter)
def list_rosters(request: Request, ward_id: int, query: dict[str, Any]) -> Response:
    """List the ward's published rosters, the latest first."""
    ward = fetch(request, Ward, ward_id, Role.NURSE)
    rosters = Roster.objects.filter(period__ward=ward, **query).select_related("period")
    large = ("cells", "snapshot", "tallies", "period__pins", "period__baseline")
    shape = partial(RosterSummarySerializer, context={"member": member_of(request)})
    return page(request, rosters.defer(*large).order_by("-pk"), shape)


@operation({200: RosterSerializer})
def get_roster(request: Request, roster_id: int) -> Response:
    """Read a published roster."""
    return Response(_shown(request, fetch(request, Roster, roster_id, Role.NURSE)))


def _export(extension: str) -> Operation:
    write, content_type = exports.FORMATS[extension]
    answers = {(200, content_type.partition(";")[0]): OpenApiTypes.BINARY}

    @operation(answers, words={"kind": extension, "KIND": extension.upper()})
    def export_roster_kind(request: Request, roster_id: int) -> HttpResponse:
        """Download a published roster as KIND."""
        roster = fetch(request, Roster, roster_id, Role.SENIOR)
        return attachment(write(roster), content_type, exports.file_name(roster, extension))

    return export_roster_kind


def _publish(request: Request, source: Source, terms: dict[str, Any]) -> Response:
    roster = publish(source, user_of(request), **terms)
    return located(request, _shown(request, roster), "api-roster", roster.pk)


def _shown(request: Request, roster: Roster) -> dict[str, Any]:
    return RosterSerializer(roster, context={"member": member_of(request)}).data


urlpatterns = [
    route(
        "candidates/<int:candidate_id>/publish/", "api-candidate-publish", post=publish_candidate
    ),
    route("periods/<int:period_id>/draft/publish/", "api-draft-publish", post=publish_draft),
    route("wards/<int:ward_id>/rosters/", "api-rosters", get=list_rosters),
    route("rosters/<int:roster_id>/", "api-roster", get=get_roster),
    route("rosters/<int:roster_id>/roster.csv", "api-roster-csv", get=_export("csv")),
    route("rosters/<int:roster_id>/roster.xlsx", "api-roster-xlsx", get=_export("xlsx")),
]
