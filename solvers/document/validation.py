"""Turns pydantic's findings into faults that name the place and the cause."""

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from solvers.errors import Fault

# Putting each into words takes far longer than finding it.
_MOST_FAULTS = 20_000

_CAUSES = {
    "missing": "this field is needed",
    "extra_forbidden": "there is no such field",
    "union_tag_not_found": "a rule needs a 'kind'",
    "model_type": "should be an object",
    "model_attributes_type": "should be an object",
    "date_from_datetime_parsing": "should be a date such as 2027-03-31",
    "time_parsing": "should be a time such as 07:30",
    "tuple_type": "should be a list",
}


def faults_of(error: ValidationError) -> list[Fault]:
    """One fault for each place. A value that fits no side of a union gives one, not several."""
    if error.error_count() > _MOST_FAULTS:
        return [Fault("", f"there are {error.error_count():,} faults, too many to list")]
    causes: dict[str, list[str]] = {}
    for detail in error.errors(include_url=False):
        causes.setdefault(_place(detail["loc"]), []).append(_cause(detail))
    places = {place.rpartition("[")[0] for place in causes}
    return [
        Fault(place, "; or ".join(dict.fromkeys(found)))
        for place, found in causes.items()
        if place not in places or not place  # a list is not also "too short" for a bad item
    ]


def _place(location: tuple[int | str, ...]) -> str:
    parts = list(location)
    if parts[:1] == ["rules"] and len(parts) > 2:
        del parts[2]  # pydantic puts the rule's kind here
    if parts and str(parts[-1]).startswith(("literal[", "constrained-")):
        del parts[-1]  # and here, the side of a union that it tried
    return "".join(f"[{p}]" if isinstance(p, int) else f".{p}" for p in parts).lstrip(".")


def _cause(detail: ErrorDetails) -> str:
    kind, context = detail["type"], detail.get("ctx", {})
    if kind == "union_tag_invalid":
        return f"there is no rule of the kind {context['tag'][:64]!r}"
    if kind == "too_long":
        return f"the limit is {context['max_length']:,} entries"
    if kind == "string_pattern_mismatch":
        is_colour = detail["loc"][-1] == "colour"
        return "should be a colour such as #3366cc" if is_colour else "has a control character"
    if detail["loc"] == ("version",) and isinstance(detail["input"], str):
        return "should be a number, without quotes"
    if detail["loc"] == ("version",):
        return f"this release cannot read version {detail['input']!r:.20} of the ward document"
    message = detail["msg"].removeprefix("Value error, ").removeprefix("Input ")
    return _CAUSES.get(kind, message[:1].lower() + message[1:])
