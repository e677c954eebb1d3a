"""The one shape of every refusal: `{"errors": [{"field": ..., "code": ..., "message": ...}]}`."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any, NamedTuple

from django.core import exceptions as django
from django.http import Http404, JsonResponse
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from rest_framework import exceptions as drf
from rest_framework.response import Response
from rest_framework.settings import api_settings

from solvers import InputError

MOST_ERRORS = 200
LONGEST_FIELD = 200  # an unknown field's name is the caller's own text

# The call was sound, but the ward is not in the state that it expects.
CONFLICTS = frozenset({"busy", "exists", "gone", "in_use", "key_reused", "stale", "unchanged"})

_NO_FIELD = (django.NON_FIELD_ERRORS, api_settings.NON_FIELD_ERRORS_KEY)
_API_NAMES = {"key": "id", "first": "first_day", "last": "last_day"}
_API_CODES = {"permission_denied": "forbidden", "parse_error": "bad_json"}
# Django and DRF have many more codes, which may change with their versions.
_FIELD_CODES = CONFLICTS | {"required", "unknown", "reason_needed"}


class Error(NamedTuple):
    field: str | None
    code: str
    message: str


class TooLarge(drf.APIException):
    status_code = 413
    default_code = "too_large"


def refuse(field: str, message: str, code: str = "invalid") -> django.ValidationError:
    return django.ValidationError({field: django.ValidationError(message, code)})


@contextmanager
def in_use() -> Iterator[None]:
    """A deletion is refused only because something needs the row."""
    try:
        yield
    except django.ValidationError as error:
        raise django.ValidationError(error.messages[0], "in_use") from None


def error_response(status: int, code: str, message: str) -> JsonResponse:
    """For what goes wrong outside an operation."""
    return JsonResponse(_body([Error(None, code, message)]), status=status)


def handle(error: Exception, context: object) -> Response | None:
    """DRF's exception handler. Whatever it does not know is a fault of ours, and goes up."""
    match error:
        case django.ValidationError():
            return _invalid(_from_django(error))
        case drf.ValidationError():
            return _invalid(_from_serializer(error.detail))
        case InputError():
            return _invalid(Error(at or None, "invalid", sentence(why)) for at, why in error.faults)
        case Http404():
            error = drf.NotFound(_("There is no such thing in any of your wards."))
        case django.PermissionDenied():
            error = drf.PermissionDenied(str(error) or None)
        case django.SuspiciousOperation():
            error = drf.ParseError(_("This call is malformed, or has too many parts."), "invalid")
    if not isinstance(error, drf.APIException):
        return None
    code = _API_CODES.get(error.detail.code, error.detail.code)
    headers = {
        "WWW-Authenticate": getattr(error, "auth_header", None),
        "Retry-After": getattr(error, "wait", None),
    }
    return Response(
        _body([Error(None, code, error.detail)]),
        error.status_code,
        headers={name: str(value) for name, value in headers.items() if value},
    )


def sentence(cause: str) -> str:
    return f"{capfirst(cause)}."


def _invalid(found: Iterable[Error]) -> Response:
    errors = [
        error if error.code in _FIELD_CODES else error._replace(code="invalid")
        for error in islice(found, MOST_ERRORS)
    ]
    return Response(_body(errors), 409 if errors[0].code in CONFLICTS else 400)


def _from_django(error: django.ValidationError) -> Iterator[Error]:
    by_field = getattr(error, "error_dict", None) or {django.NON_FIELD_ERRORS: error.error_list}
    for name, errors in by_field.items():
        field = None if name in _NO_FIELD else _API_NAMES.get(name, name)
        yield from (Error(field, one.code or "invalid", one.messages[0]) for one in errors)


def _from_serializer(detail: Any, place: str = "") -> Iterator[Error]:
    if isinstance(detail, str):
        yield Error(place.lstrip(".") or None, getattr(detail, "code", "invalid"), detail)
        return
    for key, inner in detail.items() if isinstance(detail, dict) else enumerate(detail):
        step = f"[{key}]" if isinstance(key, int) else f".{key}"
        is_here = key in _NO_FIELD or isinstance(inner, str)
        yield from _from_serializer(inner, place if is_here else place + step)


def _body(errors: Iterable[Error]) -> dict[str, Any]:
    def encodable(text: str) -> str:
        return text.encode(errors="replace").decode()

    return {
        "errors": [
            Error(field and encodable(field[:LONGEST_FIELD]), code, encodable(message))._asdict()
            for field, code, message in errors
        ]
    }
