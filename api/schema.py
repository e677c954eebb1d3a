"""What drf-spectacular cannot work out by itself."""

from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema

from solvers import WardDocument

_SCHEMAS = "#/components/schemas/"

_ERRORS = {
    "type": "object",
    "required": ["errors"],
    "properties": {
        "errors": {
            "type": "array",
            "minItems": 1,
            "items": {
                "type": "object",
                "required": ["field", "code", "message"],
                "properties": {
                    "field": {
                        "type": ["string", "null"],
                        "description": "Such as `nurses[3].contract`, or null for the whole call.",
                    },
                    "code": {"type": "string", "description": "For programs."},
                    "message": {"type": "string", "description": "For people."},
                },
            },
        }
    },
}


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = "api.gate.BearerToken"
    name = "token"

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, str]:
        text = "Make one in the browser, under Your account, API tokens."
        return {"type": "http", "scheme": "bearer", "description": text}


class Schema(AutoSchema):
    def _map_basic_serializer(self, serializer: Any, direction: Any) -> dict[str, Any]:
        """An answer has every field, even those that a body may leave out."""
        schema = super()._map_basic_serializer(serializer, direction)
        if direction == "response":
            schema["required"] = list(schema["properties"])
        return schema

    def get_description(self) -> str:
        return ""  # rather than the docstring of a base class


def complete(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    """Add the error shape, and the ward document as its own classes describe it."""
    document = WardDocument.model_json_schema(ref_template=_SCHEMAS + "Document{model}")
    parts = {f"Document{name}": part for name, part in document.pop("$defs").items()}
    rule = document["properties"]["rules"]["items"]
    for kind in rule["oneOf"]:
        parts[kind["$ref"].removeprefix(_SCHEMAS)].setdefault("required", []).insert(0, "kind")
    document["properties"]["rules"]["items"] = {"$ref": _SCHEMAS + "DocumentRule"}
    result["components"]["schemas"] |= {
        **parts,
        "DocumentRule": rule,
        "WardDocument": document,
        "Errors": _ERRORS,
    }
    _use_wall_clock(result)
    return result


def _use_wall_clock(schema: object) -> None:
    """JSON Schema's "time" needs a time zone, and a ward's times have none."""
    if isinstance(schema, dict):
        if schema.get("format") == "time":
            del schema["format"]
            schema["pattern"] = r"^([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9](\.[0-9]+)?)?$"
            schema["examples"] = ["07:30"]
        schema = list(schema.values())
    for inner in schema if isinstance(schema, list) else ():
        _use_wall_clock(inner)
