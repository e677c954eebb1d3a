"""Reads a call's body, and refuses one that is too large before it reads any of it."""

import math
import re
from typing import Any

from django.utils.translation import gettext as _
from rest_framework.exceptions import ParseError, UnsupportedMediaType
from rest_framework.request import Request

from api.errors import TooLarge, sentence
from solvers import InputError, limits
from solvers.formats.native import load_json
from solvers.formats.text import decode

JSON_BYTES = 2**20
JSON_DEPTH = 16

_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


def receive(request: Request) -> None:
    """Take in a JSON body before any lock is held, so that a slow caller holds up nobody."""
    length = request.META.get("CONTENT_LENGTH", "")
    if length.isdecimal() and int(length) <= JSON_BYTES:
        request._request.body  # noqa: B018


def file_body(request: Request, most_bytes: int = limits.FILE_BYTES) -> bytes:
    """The body as it was sent, whatever its content type."""
    if request.stream is None:
        raise ParseError(_("This call needs a body, with its Content-Length."), "no_body")
    if int(request.META["CONTENT_LENGTH"]) > most_bytes:
        raise TooLarge(_("The body is over the limit of %d MB.") % (most_bytes // 2**20))
    return request.stream.read(most_bytes)


def json_body(request: Request, *, optional: bool = False) -> dict[str, Any]:
    """The body as a JSON object that either database can store."""
    if optional and request.stream is None and "Transfer-Encoding" not in request.headers:
        return {}
    data = file_body(request, JSON_BYTES)
    if request.content_type.partition(";")[0].strip().lower() != "application/json":
        raise UnsupportedMediaType("", _("Send the header 'Content-Type: application/json'."))
    try:
        body = load_json(decode(data))
    except InputError as error:
        raise ParseError(sentence(str(error))) from None
    if not isinstance(body, dict):
        raise ParseError(_("The body must be a JSON object."))
    _inspect(body, "", JSON_DEPTH)
    return body


def _inspect(value: object, place: str, depth: int) -> None:
    if isinstance(value, dict | list) and not depth:
        raise ParseError(_("The JSON is nested more than %d deep.") % JSON_DEPTH)
    match value:
        case dict():
            for name, inner in value.items():
                _inspect(name, place, depth)
                _inspect(inner, f"{place}.{name[:64]}".lstrip("."), depth - 1)
        case list():
            for number, inner in enumerate(value):
                _inspect(inner, f"{place}[{number}]", depth - 1)
        case str() if _UNSTORABLE.search(value):
            raise InputError(place, "it has a character that cannot be stored")
        case float() if not math.isfinite(value):
            raise InputError(place, "it is not a finite number")
