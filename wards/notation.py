"""The short text that stands for requests in a cell, such as `O`, `E/L!` or `-N # childcare`.

docs/guide/requests.md lists it all. A ward's own shift codes win over the letters reserved here,
each of which also has a longer spelling.
"""

import datetime as dt
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from solvers.document.requests import Request
from solvers.document.shifts import ShiftType

# A request without its nurse and date.
Fields = dict[str, Any]

MARKS = {"must": "!!", "high": "!", "low": "?"}

_SPELLINGS = {"day_off": ("O", "off", "day off", "X", "DO"), "day_on": ("W", "work", "on")}
_NOTHING = ("", "-", ".")
_STUDY_HOURS = {"start": dt.time(9), "end": dt.time(17)}
_TIME = r"(\d{1,2})[:.]?(\d\d)?"
_HOURS = re.compile(rf"\b{_TIME} ?- ?{_TIME}\b")
_DASHES = str.maketrans("\N{EN DASH}\N{EM DASH}\N{MINUS SIGN}", "---")


class Notation:
    def __init__(self, shift_types: Sequence[ShiftType]) -> None:
        self.codes = {shift.id: shift.code or shift.id for shift in shift_types}
        # Later entries win: a code over an id over a name, and the exact case over any other.
        names = [
            *((shift.name, shift.id) for shift in shift_types if shift.name),
            *((shift.id, shift.id) for shift in shift_types),
            *((code, key) for key, code in self.codes.items()),
        ]
        self._shifts = {name.casefold(): key for name, key in names} | dict(names)
        self._leave = {
            "AL": _("Annual leave"),
            "A/L": _("Annual leave"),
            "SL": _("Sick leave"),
            "sick": _("Sick leave"),
            "ML": _("Maternity leave"),
        }

    def shift(self, text: str) -> str | None:
        """The id of the shift type with this code, id or name."""
        text = text.strip()
        return self._shifts.get(text) or self._shifts.get(text.casefold())

    def spell(self, kind: str) -> str:
        """The shortest way to write `day_off` or `day_on` that is not a shift's code."""
        return next((word for word in _SPELLINGS[kind] if not self.shift(word)), kind)

    def read(self, text: str) -> list[Fields]:
        """The requests in a cell's text. Raises ValidationError if a part of it means nothing."""
        if key := self.shift(text):
            return [{"kind": "shift", "shifts": [key]}]
        wishes, _hash, note = text.partition("#")
        wishes = " ".join(unicodedata.normalize("NFKC", wishes).translate(_DASHES).split())
        items = [item.strip() for item in wishes.split(";")]
        requests = [self._read_one(item) for item in items if item not in _NOTHING]
        if note.strip():
            if not requests:
                raise ValidationError(_("A note needs a request before it, as in O # wedding."))
            requests[-1]["note"] = " ".join(note.split())
        return requests

    def write(self, requests: Iterable[Request]) -> str:
        """Notes, credited hours and exact weights are left out."""
        return "; ".join(map(self._write_one, requests))

    def _read_one(self, item: str) -> Fields:
        for priority, mark in MARKS.items():
            if item.endswith(mark) and not self.shift(item):
                return {**self._read_plain(item.removesuffix(mark).strip()), "priority": priority}
        return self._read_plain(item)

    def _read_plain(self, item: str) -> Fields:
        if shifts := self._read_shifts(item):
            return {"kind": "shift", "shifts": shifts}
        folded = item.casefold()
        for kind, words in _SPELLINGS.items():
            if folded in (kind, *map(str.casefold, words)):
                return {"kind": kind}
        for code, label in self._leave.items():
            if folded in (code.casefold(), label.casefold()):
                return {"kind": "leave", "label": label}
        refused = re.fullmatch(r"(?:-|not |no )(.+)", item, re.IGNORECASE)
        if refused and (shifts := self._read_shifts(refused[1])):
            return {"kind": "not_shift", "shifts": shifts}
        word, _space, rest = item.partition(" ")
        if word.casefold() == "leave":
            return {"kind": "leave", "label": rest}
        return self._read_timed(item)

    def _read_shifts(self, item: str) -> list[str]:
        if key := self.shift(item):
            return [key]
        keys = [self.shift(part) for part in item.split("/")]
        return [key for key in self.codes if key in keys] if all(keys) else []

    def _read_timed(self, item: str) -> Fields:
        found = _HOURS.search(item)
        words = (item.replace(found[0], " ", 1) if found else item).split()
        hours = (
            {"start": _time(*found.group(1, 2)), "end": _time(*found.group(3, 4))} if found else {}
        )
        if " ".join(words).casefold() in ("sd", "study", "study day"):
            return {"kind": "duty", "label": _("Study day"), **(hours or _STUDY_HOURS)}
        if words and words[0].casefold() == "duty":
            if not hours:
                raise ValidationError(_("A duty needs its hours, as in duty 9-13 Clinic."))
            return {"kind": "duty", "label": " ".join(words[1:]), **hours}
        if hours and not words:
            return {"kind": "hours", **hours}
        raise ValidationError(
            _("“%(text)s” is not a request. Try %(off)s for a day off, AL for leave, or %(codes)s.")
            % {
                "text": item[:40],
                "off": self.spell("day_off"),
                "codes": ", ".join([*self.codes.values()][:8]),
            }
        )

    def _write_one(self, request: Request) -> str:
        codes = "/".join(code for key, code in self.codes.items() if key in request.shifts)
        hours = (
            f"{request.start:%H:%M}-{request.end:%H:%M}" if request.start and request.end else ""
        )
        label = re.sub(r"[;#!?]", "", request.label)
        match request.kind:
            case "leave":
                short = (
                    c for c, name in self._leave.items() if name == label and not self.shift(c)
                )
                return next(short, f"leave {label}".strip())
            case "duty":
                return f"duty {hours} {label}".strip()
            case "shift":
                text = codes
            case "not_shift":
                text = f"-{codes}"
            case "hours":
                text = hours
            case kind:
                text = self.spell(kind)
        return text + MARKS.get(str(request.priority), "")


def _time(hour: str, minute: str | None) -> dt.time:
    clock = int(hour), int(minute or 0)
    try:
        return dt.time(0) if clock == (24, 0) else dt.time(*clock)
    except ValueError:
        raise ValidationError(_("%d:%02d is not a time of day.") % clock) from None
