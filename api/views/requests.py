"""Requests, leave and duties. A nurse has only her own, on the terms of her own pages."""

import datetime as dt
from functools import partial
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.request import Request as Call
from rest_framework.response import Response

from api.bodies import json_body
from api.errors import refuse
from api.routing import Paged, located, operation, page, route
from api.shapes import Day, Keys, OrNull, Priority, Reference, RowShape, Shape
from scheduling import own_requests
from solvers.document.fields import MINUTES_A_DAY, WEEKDAYS
from wards import leave, requests
from wards.access import fetch, fetch_locked, member_of, user_of
from wards.models import Member, Nurse, Request, Role, Ward

_ROWS = Request.objects.select_related("nurse")
_FOR_SENIORS = ("weekday", "first_day", "last_day", "start", "end", "minutes", "label")


class RequestSerializer(RowShape):
    """For one `date`, or standing for a `weekday`. Leave has a row for each day."""

    nurse = Reference("nurses")
    weekday = OrNull(WEEKDAYS, required=False, allow_null=True)
    shifts = Keys(required=False, help_text="For the kinds `shift` and `not_shift`.")
    priority = Priority(required=False)

    class Meta:
        model = Request
        fields = [
            "id",
            "nurse",
            "kind",
            "date",
            "weekday",
            "first_day",
            "last_day",
            "shifts",
            "priority",
            "start",
            "end",
            "minutes",
            "label",
            "note",
            "state",
        ]
        read_only_fields = ["state"]
        extra_kwargs = {"minutes": {"max_value": MINUTES_A_DAY}}

    def validate_weekday(self, weekday: str | None) -> str:
        return weekday or ""

    def to_representation(self, row: Request) -> dict[str, Any]:
        """What someone else has noted is not for the nurse to read."""
        member, shown = self.context["member"], super().to_representation(row)
        is_open = member.is_senior or row.made_by_id == member.user_id
        return shown if is_open else {**shown, "note": ""}


class RequestFilter(Paged):
    nurse = serializers.CharField(required=False, source="nurse__key")
    kind = serializers.ChoiceField(Request.Kind.values, required=False)
    state = serializers.ChoiceField(Request.State.values, required=False)
    first_day = Day(required=False, help_text="Those that hold on this day or later.")
    last_day = Day(required=False, help_text="Those that hold on this day or earlier.")

    @classmethod
    def narrow(cls, rows: Any, query: dict[str, Any]) -> QuerySet[Any]:
        first, last = query.pop("first_day", dt.date.min), query.pop("last_day", dt.date.max)
        return rows.between(first, last).filter(**query)


class LeaveSerializer(Shape):
    nurse = Reference("nurses")
    first_day = Day()
    last_day = Day()
    label = serializers.CharField(default="", allow_blank=True, max_length=200)
    note = serializers.CharField(default="", allow_blank=True, max_length=500)
    minutes = serializers.IntegerField(
        default=None,
        allow_null=True,
        min_value=0,
        max_value=MINUTES_A_DAY,
        help_text="Credited for each day; else by her contract.",
    )


class DecisionSerializer(Shape):
    requests = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=2**63 - 1),
        min_length=1,
        max_length=1_000,
        help_text="The ids of days of leave that are `pending`.",
    )
    approve = serializers.BooleanField()


class LeaveDaysSerializer(Shape):
    results = RequestSerializer(many=True)


@operation({200: RequestSerializer(many=True)}, query=RequestFilter)
def list_requests(call: Call, ward_id: int, query: dict[str, Any]) -> Response:
    """List requests, leave and duties.

    A nurse gets only her own.
    """
    rows = _ROWS.filter(ward=fetch(call, Ward, ward_id, Role.NURSE))
    member = member_of(call)
    rows = rows if member.is_senior else rows.filter(nurse__member=member)
    shape = partial(RequestSerializer, context={"member": member})
    return page(call, RequestFilter.narrow(rows, query), shape)


@operation({201: RequestSerializer}, body=RequestSerializer)
@transaction.atomic
def create_request(call: Call, ward_id: int) -> Response:
    """Add a request, a day of leave or a duty.

    A nurse can add her own dated requests, until the deadline and within her allowance.
    """
    ward = fetch_locked(call, Ward, ward_id, Role.NURSE)
    row = Request(ward=ward)
    RequestSerializer.fill(row, json_body(call), ward=ward)
    if member_of(call).is_senior:
        requests.add_requests(ward, user_of(call), [row])
    else:
        row = _make_her_own(member_of(call), row)
    return located(call, _shown(call, row), "api-request", row.pk)


@operation({200: RequestSerializer})
def get_request(call: Call, request_id: int) -> Response:
    """Read a request."""
    return Response(_shown(call, _within_sight(call, fetch(call, _ROWS, request_id, Role.NURSE))))


@operation({200: RequestSerializer}, body=RequestSerializer)
@transaction.atomic
def update_request(call: Call, request_id: int) -> Response:
    """Change some fields of a request."""
    row = fetch_locked(call, _ROWS, request_id, Role.SENIOR)
    before = _shown(call, row)
    RequestSerializer.fill(row, before | json_body(call), ward=row.ward)
    if _shown(call, row) != before:
        requests.change_request(row, user_of(call))
    return Response(_shown(call, row))


@operation({204: None})
@transaction.atomic
def delete_request(call: Call, request_id: int) -> Response:
    """Remove a request.

    A nurse can withdraw her own until the deadline, and leave that still waits for a decision.
    """
    row = _within_sight(call, fetch_locked(call, _ROWS, request_id, Role.NURSE))
    if member_of(call).is_senior:
        requests.remove_requests(row.ward, user_of(call), [row])
    elif row.kind == Request.Kind.LEAVE:
        leave.withdraw_leave(row.nurse, user_of(call), str(row.pk))
    else:
        own_requests.withdraw_request(row, user_of(call))
    return Response(status=204)


@operation({201: LeaveDaysSerializer}, body=LeaveSerializer)
@transaction.atomic
def create_leave(call: Call, ward_id: int) -> Response:
    """Add leave from one day to another.

    Days that are leave already are left as they are. A nurse's own leave waits for a manager.
    """
    ward = fetch_locked(call, Ward, ward_id, Role.NURSE)
    values = LeaveSerializer.of(call, ward=ward)
    nurse, first, last = (values.pop(name) for name in ("nurse", "first_day", "last_day"))
    if member_of(call).is_senior:
        rows = requests.add_leave(nurse, user_of(call), first, last, **values)
    else:
        _require_her_own(member_of(call), nurse, ["minutes"] * (values.pop("minutes") is not None))
        rows = leave.ask_for_leave(nurse, user_of(call), first, last, **values)
    return Response({"results": _shown(call, rows, many=True)}, 201)


@operation({200: LeaveDaysSerializer}, body=DecisionSerializer)
def decide_leave(call: Call, ward_id: int) -> Response:
    """Approve or decline leave that nurses have asked for."""
    ward = fetch(call, Ward, ward_id, Role.MANAGER)
    decision = DecisionSerializer.of(call)
    ids = set(decision["requests"])
    rows = list(_ROWS.filter(ward=ward, pk__in=ids, state=Request.State.PENDING))
    if others := ids - {row.pk for row in rows}:
        text = _("Request %d is not leave that waits for a decision.") % min(others)
        raise refuse("requests", text, "stale")
    requests.decide_leave(ward, user_of(call), rows, approve=decision["approve"])
    return Response({"results": _shown(call, rows, many=True)})


def _shown(call: Call, rows: Request | list[Request], many: bool = False) -> Any:
    return RequestSerializer(rows, many=many, context={"member": member_of(call)}).data


def _within_sight(call: Call, row: Request) -> Request:
    if not (member_of(call).is_senior or row.nurse == member_of(call).nurse):
        raise Http404
    return row


def _require_her_own(member: Member, nurse: Nurse, seniors_fields: list[str]) -> None:
    if nurse != member.nurse:
        raise PermissionDenied(_("Only a senior nurse can do this for someone else."))
    if seniors_fields:
        raise refuse(seniors_fields[0], _("Only a senior nurse can set this."))


def _make_her_own(member: Member, asked: Request) -> Request:
    beyond = [field for field in _FOR_SENIORS if getattr(asked, field) not in (None, "")]
    if asked.priority not in (Request.Priority.NORMAL, Request.Priority.HIGH):
        beyond.append("priority")
    _require_her_own(member, asked.nurse, beyond)
    date = asked.date
    period = date and asked.ward.periods.filter(start__lte=date, end__gte=date).first()
    if not (date and period):
        raise refuse("date", _("Give a day in a period that is open for requests."))
    return own_requests.make_request(
        asked.nurse,
        period,
        member.user,
        date=date,
        kind=asked.kind,
        shifts=asked.shifts,
        matters_most=asked.priority == Request.Priority.HIGH,
        note=asked.note,
    )


urlpatterns = [
    route("wards/<int:ward_id>/requests/", "api-requests", get=list_requests, post=create_request),
    route(
        "requests/<int:request_id>/",
        "api-request",
        get=get_request,
        patch=update_request,
        delete=delete_request,
    ),
    route("wards/<int:ward_id>/leave/", "api-leave", post=create_leave),
    route("wards/<int:ward_id>/leave/decide/", "api-leave-decide", post=decide_leave),
]
