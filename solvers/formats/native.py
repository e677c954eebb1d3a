"""Wardrota's own JSON files: the ward document and the roster."""

import json
from collections import Counter

from solvers import limits
from solvers.document.fields import Roster
from solvers.document.ward import WardDocument
from solvers.errors import InputError
from solvers.formats.text import decode, shown


def read_native(text: str) -> WardDocument:
    body = load_json(text)
    if not isinstance(body, dict) or not body.keys() & {"format", "shift_types", "nurses"}:
        raise InputError("", "this JSON is not a ward document: it has no shift types or nurses")
    return WardDocument.parse(body)


def read_roster(data: bytes) -> Roster:
    """The roster in a file. Whether it fits a ward is for `check` to say."""
    body = load_json(decode(data))
    match body:
        case {"candidates": [{"roster": dict(best)}, *_]} | {"roster": dict(best)}:
            body = best  # what `wardrota solve --json` prints, or one candidate out of it
    if not isinstance(body, dict):
        raise InputError("", 'a roster is an object such as {"nurse id": ["E", null, ...]}')
    if len(body) > limits.NURSES:
        raise InputError("", f"the limit is {limits.NURSES:,} nurses")
    for nurse, row in body.items():
        place = f"nurse {shown(nurse)}"
        if not isinstance(row, list):
            raise InputError(place, "should be a list with one entry a day")
        if len(row) > limits.DAYS:
            raise InputError(place, f"the limit is {limits.DAYS} days")
        for day, entry in enumerate(row, 1):
            if entry is not None and not (isinstance(entry, str) and entry):
                cause = f"{shown(entry)} should be a shift type's id in quotes, or null for off"
                raise InputError(f"{place}, day {day}", cause)
    return body


def load_json(text: str) -> object:
    if sum(map(text.count, ",[{")) > limits.JSON_VALUES:
        raise InputError("", f"the limit is {limits.JSON_VALUES:,} JSON values")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        cause = error.msg.removesuffix(" at").removesuffix(" starting")
        raise InputError(place, f"not valid JSON: {cause[:1].lower()}{cause[1:]}") from None
    except RecursionError:
        raise InputError("", "the JSON is nested too deeply") from None
    except ValueError:
        raise InputError("", "the JSON has a number with too many digits") from None


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    """JSON lets the last of two equal keys win, which would drop a nurse's row in silence."""
    fields = dict(pairs)
    if len(fields) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"key {shown(key)}", "it is given twice in one object")
    return fields
