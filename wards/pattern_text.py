"""Sequences of days as a manager types them: `N, off, E or L starting Fri counts 2`.

A shift is its letter. Where that could be misread, it is its id in double quotes.
"""

import datetime as dt
import json
import re
from collections import Counter, deque
from collections.abc import Iterable, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from solvers.document.fields import WEEKDAYS
from solvers.document.shifts import ShiftType
from solvers.rules.custom import CustomSequence, Step

_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|[^\s,]+')
_OFF = ("off", "-")
_CLAUSES = ("starting", "counts")
_WORDS = {*_OFF, *_CLAUSES, "on", "any", "nothing", "or", "not"}
_DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")

Tokens = deque[str]


class PatternText:
    def __init__(self, shift_types: Sequence[ShiftType]) -> None:
        letters = {shift.id: shift.code or shift.id for shift in shift_types}
        uses = Counter(letters.values())
        self.spelling = {
            key: letter
            if uses[letter] == 1 and letter.lower() not in _WORDS and re.fullmatch(r"\w+", letter)
            else json.dumps(key, ensure_ascii=False)
            for key, letter in letters.items()
        }
        self._keys = {spelt: key for key, spelt in self.spelling.items()}
        names = [(s.id, name) for s in shift_types for name in {letters[s.id], s.label}]
        folded = {(name.casefold(), key) for key, name in names}
        meanings = Counter(name for name, _key in folded)
        self._loosely = {name: key for name, key in folded if meanings[name] == 1}

    def write_cycle(self, cycle: Iterable[str | None]) -> str:
        return " ".join(self.spelling[shift] if shift else "-" for shift in cycle)

    def read_cycle(self, text: str) -> list[str | None]:
        return [None if t.lower() in _OFF else self._shift(t) for t in _TOKEN.findall(text)]

    def write_sequences(self, sequences: Iterable[CustomSequence]) -> str:
        return "\n".join(map(self._write_sequence, sequences))

    def read_sequences(self, text: str) -> list[dict[str, Any]]:
        """One on each line. Raises ValidationError for every line that cannot be read."""
        sequences, errors = [], []
        for number, line in enumerate(text.split("\n"), 1):
            try:
                if tokens := deque(_TOKEN.findall(line)):
                    sequences.append(self._read_sequence(tokens))
            except ValidationError as error:
                errors.append(_("Line %d: ") % number + error.messages[0])
        if errors:
            raise ValidationError(errors)
        return sequences

    def _write_sequence(self, sequence: CustomSequence) -> str:
        text = ", ".join(map(self._write_step, sequence.steps))
        if starts := [*map(str.title, sequence.weekdays), *map(str, sequence.dates)]:
            text += f" starting {', '.join(starts)}"
        return text if sequence.points == 1 else f"{text} counts {sequence.points}"

    def _write_step(self, step: str | Step) -> str:
        if isinstance(step, str):
            return step
        choices = [self.spelling[shift] for shift in step.shifts] + ["off"] * step.off
        return " or ".join(choices) or "nothing"

    def _read_sequence(self, tokens: Tokens) -> dict[str, Any]:
        sequence: dict[str, Any] = {"steps": [], "weekdays": [], "dates": []}
        while tokens and tokens[0].lower() not in _CLAUSES:
            sequence["steps"].append(self._read_step(tokens))
        if not sequence["steps"]:
            raise ValidationError(_("Begin with the days of the pattern."))
        if _skip(tokens, "starting"):
            _read_start(_next(tokens), sequence)
            while tokens and tokens[0].lower() != "counts":
                if not _skip(tokens, "or"):
                    _read_start(tokens.popleft(), sequence)
        if _skip(tokens, "counts"):
            if not re.fullmatch(r"[0-9]{1,9}", points := _next(tokens)):
                raise ValidationError(_("“counts” needs a whole number after it."))
            sequence["points"] = int(points)
        if tokens:
            raise ValidationError(_("“%s” is out of place.") % tokens[0][:50])
        return sequence

    def _read_step(self, tokens: Tokens) -> str | dict[str, Any]:
        negated = _skip(tokens, "not")
        choices = [_next(tokens)]
        while _skip(tokens, "or"):
            choices.append(_next(tokens))
        lowered = ["off" if choice == "-" else choice.lower() for choice in choices]
        if not negated and lowered in (["on"], ["off"], ["any"]):
            return lowered[0]
        off = "off" in lowered or "any" in lowered
        shifts = [
            self._shift(c) for c in choices if c.lower() not in {*_OFF, "on", "any", "nothing"}
        ]
        if "on" in lowered or "any" in lowered:
            shifts = list(self.spelling)
        if negated:
            shifts, off = [key for key in self.spelling if key not in shifts], not off
        return {"shifts": shifts, "off": off}

    def _shift(self, token: str) -> str:
        if key := self._keys.get(token) or self._loosely.get(token.strip('"').casefold()):
            return key
        words = {"typed": token[:50], "letters": ", ".join(self.spelling.values())}
        raise ValidationError(_("“%(typed)s” is not a shift. Use %(letters)s or off.") % words)


def _skip(tokens: Tokens, word: str) -> bool:
    if found := bool(tokens) and tokens[0].lower() == word:
        tokens.popleft()
    return found


def _next(tokens: Tokens) -> str:
    if not tokens:
        raise ValidationError(_("It ends too soon."))
    return tokens.popleft()


def _read_start(token: str, sequence: dict[str, Any]) -> None:
    if token.lower() in (*WEEKDAYS, *_DAY_NAMES):
        sequence["weekdays"].append(token.lower()[:3])
        return
    try:
        sequence["dates"].append(dt.date.fromisoformat(token))
    except ValueError:
        text = _("“%s” is neither a weekday, such as Fri, nor a date, such as 2030-01-31.")
        raise ValidationError(text % token[:50]) from None
