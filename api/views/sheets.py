"""Spreadsheets in: upload one, answer what its preview asks, and import it."""

from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from api.bodies import file_body
from api.errors import refuse, sentence
from api.routing import Operation, operation, route
from api.shapes import Shape
from scheduling.models import Period, SheetKind, Upload
from scheduling.sheets.importing import Outcome, SheetImport, hold, least_role
from scheduling.sheets.templates import CONTENT_TYPES, template
from scheduling.views.rosters import attachment
from solvers.sheets.cells import Place, column_letters
from wards.access import fetch, user_of
from wards.models import Role, Ward

MOST_LINES = 1_000


class SheetOptions(Shape):
    kind = serializers.ChoiceField(SheetKind.values, default=SheetKind.REQUESTS.value)
    period = serializers.IntegerField(
        required=False,
        min_value=1,
        help_text="Its dates head a template, and settle those that could be read in two ways.",
    )


class SheetAnswersSerializer(Shape):
    answers = serializers.DictField(
        child=serializers.CharField(max_length=220),
        default=dict,
        help_text="For each question's id, the value of a choice.",
    )
    dry_run = serializers.BooleanField(default=False, help_text="Preview it, and save nothing.")
    digest = serializers.CharField(
        required=False, help_text="A preview's. If it would now do anything else, it is refused."
    )


class PlaceSerializer(Shape):
    sheet = serializers.CharField(allow_null=True)
    row = serializers.IntegerField(allow_null=True, help_text="From 1.")
    column = serializers.CharField(allow_null=True, help_text="Its letters.")

    def to_representation(self, place: Place) -> dict[str, Any]:
        return {
            "sheet": place.sheet or None,
            "row": None if place.row is None else place.row + 1,
            "column": None if place.column is None else column_letters(place.column),
        }


class SheetFaultSerializer(Shape):
    place = PlaceSerializer()
    cause = serializers.CharField()


class SheetQuestionSerializer(Shape):
    id = serializers.CharField()
    text = serializers.CharField()
    place = PlaceSerializer()
    choices = serializers.DictField(child=serializers.CharField(), help_text="Labels by value.")


class SheetLineSerializer(Shape):
    action = serializers.CharField(help_text="`add`, `change` or `remove`.")
    place = PlaceSerializer()
    who = serializers.CharField()
    when = serializers.CharField()
    what = serializers.CharField()


class SheetReportSerializer(Shape):
    upload = serializers.IntegerField(allow_null=True, help_text="Its id. Null once it is saved.")
    saved = serializers.BooleanField()
    ready = serializers.BooleanField(help_text="It has no faults and no questions.")
    digest = serializers.CharField()
    faults = SheetFaultSerializer(many=True)
    questions = SheetQuestionSerializer(many=True)
    answers = serializers.DictField(
        child=serializers.CharField(), help_text="Those that were used, given or remembered."
    )
    notes = serializers.ListField(child=serializers.CharField())
    passed_over = PlaceSerializer(many=True, help_text="Sheets, rows and columns not read.")
    counts = serializers.DictField(
        child=serializers.IntegerField(), help_text="Of `add`, `change`, `remove` and `same`."
    )
    changes = SheetLineSerializer(many=True, help_text=f"The first {MOST_LINES:,}.")


@operation(
    {201: SheetReportSerializer},
    body={"application/octet-stream": OpenApiTypes.BINARY},
    query=SheetOptions,
)
def upload_sheet(request: Request, ward_id: int, query: dict[str, Any]) -> Response:
    """Upload a spreadsheet, and see what is understood of it.

    The body is a CSV, XLSX, XLS or ODS file. It is held for a day, and the ward is not changed.
    """
    ward, period = _ward_and_period(request, ward_id, query)
    upload = hold(ward, user_of(request), query["kind"], file_body(request), period)
    return Response(_report(upload, SheetImport.of(upload).preview()), 201)


@operation({200: SheetReportSerializer}, body=SheetAnswersSerializer)
def import_sheet(request: Request, upload_id: int) -> Response:
    """Import an uploaded spreadsheet: all of it, or nothing.

    What names and codes mean is remembered for the ward's later sheets.
    """
    upload, given = _upload(request, upload_id), SheetAnswersSerializer.of(request)
    upload.answers = given["answers"]
    if given["dry_run"]:
        return Response(_report(upload, SheetImport.of(upload).preview()))
    outcome = SheetImport.of(upload).save(user_of(request), given.get("digest"))
    if not outcome.saved:
        raise _refusal(outcome)
    upload.delete()
    return Response(_report(upload, outcome))


@operation({204: None})
def discard_sheet(request: Request, upload_id: int) -> Response:
    """Discard an uploaded spreadsheet."""
    _upload(request, upload_id).delete()
    return Response(status=204)


def _template(extension: str) -> Operation:
    content_type = CONTENT_TYPES[extension]
    answers = {(200, content_type.partition(";")[0]): OpenApiTypes.BINARY}

    @operation(answers, query=SheetOptions, words={"ext": extension, "EXT": extension.upper()})
    def get_template_ext(request: Request, ward_id: int, query: dict[str, Any]) -> HttpResponse:
        """Download a sheet to fill in, as EXT."""
        ward, period = _ward_and_period(request, ward_id, query)
        name, content = template(ward, query["kind"], extension, period)
        return attachment(content, content_type, name)

    return get_template_ext


def _ward_and_period(
    request: Request, ward_id: int, query: dict[str, Any]
) -> tuple[Ward, Period | None]:
    ward = fetch(request, Ward, ward_id, least_role(query["kind"]))
    period = ward.periods.filter(pk=query["period"]).first() if "period" in query else None
    if "period" in query and period is None:
        raise refuse("period", _("The ward has no such period."))
    return ward, period


def _upload(request: Request, upload_id: int) -> Upload:
    upload = fetch(request, Upload, upload_id, Role.SENIOR)
    fetch(request, Ward, upload.ward_id, least_role(upload.kind))
    return upload


def _refusal(outcome: Outcome) -> ValidationError:
    reading = outcome.reading
    if reading.is_clear:
        return refuse("digest", _("It would now do something else. Preview it again."), "stale")
    errors: dict[str, list[ValidationError]] = {}
    for place, cause in reading.faults_in_order:
        errors.setdefault(str(place) or "file", []).append(
            ValidationError(sentence(cause.rstrip(".")))
        )
    for id, question in reading.questions.items():
        errors[f"answers.{id}"] = [ValidationError(question.text, "required")]
    return ValidationError(errors)


def _report(upload: Upload, outcome: Outcome) -> dict[str, Any]:
    reading = outcome.reading
    report = {
        "upload": upload.pk,
        "saved": outcome.saved,
        "ready": reading.is_clear,
        "digest": outcome.digest,
        "faults": reading.faults_in_order,
        "questions": list(reading.questions.values()),
        "answers": {id: question.answer for id, question in reading.answered.items()},
        "notes": reading.notes,
        "passed_over": reading.passed_over[:MOST_LINES],
        "counts": outcome.counts,
        "changes": outcome.changes[:MOST_LINES],
    }
    return SheetReportSerializer(report).data


urlpatterns = [
    route("wards/<int:ward_id>/uploads/", "api-uploads", post=upload_sheet),
    route("uploads/<int:upload_id>/", "api-upload", delete=discard_sheet),
    route("uploads/<int:upload_id>/import/", "api-upload-import", post=import_sheet),
    *(
        route(f"wards/<int:ward_id>/template.{ext}", f"api-template-{ext}", get=_template(ext))
        for ext in CONTENT_TYPES
    ),
]
