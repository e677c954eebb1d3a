"""Starting a search, watching it and stopping it."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from api.errors import refuse
from api.routing import Paged, located, operation, page, route
from api.shapes import RowShape, Shape
from scheduling import runs
from scheduling.documents import fingerprint, period_document
from scheduling.models import Period, Run
from scheduling.models.runs import ACTIVE, Queue
from scheduling.progress import Phase
from solvers.engines import ENGINES
from wards.access import fetch, user_of
from wards.models import Role

KEY_HEADER = "Idempotency-Key"
LONGEST_KEY = 200

_ALLOWANCE = runs.ALLOWANCES[Queue.SEARCHES]
_RUNS = Run.objects.defer("snapshot", "initial")
_LOCATION = OpenApiParameter(
    "Location", str, OpenApiParameter.HEADER, True, "The address to poll.", response=[202]
)
_KEY = OpenApiParameter(
    KEY_HEADER,
    {"type": "string", "maxLength": LONGEST_KEY, "pattern": "^[ -~]*$"},
    OpenApiParameter.HEADER,
    description="Yours. A key that the period has seen gives the run that it gave then.",
)


class RunSettingsSerializer(Shape):
    seconds = serializers.FloatField(
        default=_ALLOWANCE.usual_seconds, min_value=0, max_value=_ALLOWANCE.most_seconds
    )
    objectives = serializers.ListField(
        child=serializers.CharField(), default=[], help_text="If empty, the ward's usual ones."
    )
    engine = serializers.ChoiceField(list(ENGINES), default="auto")
    options = serializers.DictField(default={}, help_text="The engine's own.")
    seed = serializers.IntegerField(
        default=None, allow_null=True, min_value=0, max_value=runs.SEEDS - 1
    )


class RunSummarySerializer(RowShape):
    active = serializers.BooleanField(source="is_active", help_text="Poll until this is false.")
    objectives = serializers.ListField(child=serializers.CharField())
    options = serializers.DictField()
    bound = serializers.FloatField(allow_null=True, help_text="No penalty can be lower.")

    class Meta:
        model = Run
        fields = [
            "id",
            "period",
            "purpose",
            "state",
            "active",
            "seconds",
            "objectives",
            "engine",
            "options",
            "seed",
            "bound",
            "created_at",
            "started_at",
            "finished_at",
        ]


class ProgressSerializer(Shape):
    phase = serializers.ChoiceField([phase.value for phase in Phase])
    message = serializers.CharField()
    fraction = serializers.FloatField()
    seconds_left = serializers.FloatField()
    candidates = serializers.IntegerField()


class RunSerializer(RunSummarySerializer):
    progress = serializers.SerializerMethodField()

    class Meta(RunSummarySerializer.Meta):
        fields = [*RunSummarySerializer.Meta.fields, "progress"]

    @extend_schema_field(ProgressSerializer)
    def get_progress(self, run: Run) -> dict[str, Any]:
        return ProgressSerializer(runs.progress(run)).data


class RunFilter(Paged):
    state = serializers.ChoiceField(Run.State.values, required=False)
    purpose = serializers.ChoiceField(Run.Purpose.values, required=False)


@operation({200: RunSummarySerializer(many=True)}, query=RunFilter)
def list_runs(request: Request, period_id: int, query: dict[str, Any]) -> Response:
    """List a period's runs, the latest first."""
    period = fetch(request, Period, period_id, Role.SENIOR)
    return page(request, _RUNS.filter(period=period, **query), RunSummarySerializer)


@operation({202: RunSerializer}, body=RunSettingsSerializer, headers=[_KEY, _LOCATION])
def start_run(request: Request, period_id: int) -> Response:
    """Start a search for rosters.

    `Location` is the address to poll. With no `Idempotency-Key`, the same call gives the same run
    for as long as that is going and the ward has not changed.
    """
    period = fetch(request, Period, period_id, Role.SENIOR)
    settings = RunSettingsSerializer.of(request)
    call = _digest([user_of(request).pk, settings])
    key = _given_key(request) or _key_while_going(period, call)
    run = runs.start_run(period, user=user_of(request), key=key, context={"call": call}, **settings)
    if run.context.get("call") != call:
        raise refuse(KEY_HEADER, _("This key has been used for a different call."), "key_reused")
    return located(request, RunSerializer(run).data, "api-run", run.pk, status=202)


@operation({200: RunSerializer})
def get_run(request: Request, run_id: int) -> Response:
    """Read a run, and how far it has got."""
    return Response(RunSerializer(fetch(request, _RUNS, run_id, Role.SENIOR)).data)


@operation({200: RunSerializer})
def stop_run(request: Request, run_id: int) -> Response:
    """Stop a run, and keep its candidates.

    It stays active for a moment while its workers save their last.
    """
    run = fetch(request, Run, run_id, Role.SENIOR)
    runs.stop_run(run)
    return Response(RunSerializer(run).data)


def _given_key(request: Request) -> str:
    key = request.headers.get(KEY_HEADER, "")
    if len(key) > LONGEST_KEY or not (key.isascii() and key.isprintable()):
        raise refuse(KEY_HEADER, _("Give up to %d printable ASCII characters.") % LONGEST_KEY)
    return key


def _key_while_going(period: Period, call: str) -> str:
    """A key that stays the same until the ward changes or a run of this call ends."""
    ended = period.runs.filter(~Q(state__in=ACTIVE) | Q(stopping=True), context__call=call)
    ids = list(ended.values_list("pk", flat=True))
    return _digest([call, max(ids, default=0), fingerprint(period_document(period))])


def _digest(values: list[str | int | Mapping[str, Any]]) -> str:
    return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()


urlpatterns = [
    route("periods/<int:period_id>/runs/", "api-runs", get=list_runs, post=start_run),
    route("runs/<int:run_id>/", "api-run", get=get_run),
    route("runs/<int:run_id>/stop/", "api-run-stop", post=stop_run),
]
