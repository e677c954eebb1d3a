"""Text in named sections of comma-separated lines, as Curtois and Qu write it."""

import re
from collections.abc import Container, Mapping
from typing import NamedTuple

from solvers import limits
from solvers.errors import InputError
from solvers.formats.text import shown

_HEADING = "SECTION_"

# A spreadsheet that has opened the file may save it with any of these.
_SEPARATOR = re.compile("[,;\t]")
_WHOLE_NUMBER = re.compile(r"[+-]?\d{1,12}", re.ASCII)


class Line(NamedTuple):
    number: int
    text: str

    @property
    def fields(self) -> list[str]:
        most = limits.DAYS + 1  # a nurse's id, and every day off
        return [field.strip().strip('"') for field in _SEPARATOR.split(self.text, most)]

    @property
    def separators(self) -> int:
        return sum(map(self.text.count, ",;\t"))

    def error(self, cause: str) -> InputError:
        return InputError(f"line {self.number}", cause)

    def columns(self, count: int, optional: int = 0) -> list[str]:
        fields = self.fields
        if not count - optional <= len(fields) <= count:
            raise self.error(f"{len(fields)} values given, {count} expected")
        return fields + [""] * (count - len(fields))

    def whole(self, text: str, what: str, most: int = limits.WEIGHT, least: int = 0) -> int:
        if not _WHOLE_NUMBER.fullmatch(text):
            raise self.error(f"{what} should be a whole number, not {shown(text)}")
        if not least <= int(text) <= most:
            raise self.error(f"{what} is {text}, and should be from {least} to {most:,}")
        return int(text)

    def known(self, text: str, ids: Container[str], sort: str) -> str:
        if text not in ids:
            raise self.error(f"there is no {sort} {shown(text)}")
        return text


def has_sections(text: str) -> bool:
    return f"{_HEADING}HORIZON" in text or f"{_HEADING}STAFF" in text


def split_sections(text: str, most_lines: Mapping[str, int]) -> dict[str, list[Line]]:
    """The lines of each section that `most_lines` names, without comments and blank lines."""
    if text.count("\n") > limits.TEXT_LINES:
        raise InputError("", f"the limit is {limits.TEXT_LINES:,} lines")
    sections: dict[str, list[Line]] = {name: [] for name in most_lines}
    name = None
    for number, written in enumerate(text.split("\n"), 1):
        content = written.strip().rstrip(',; \t"').lstrip('"')
        if not content or content.startswith("#"):
            continue
        line = Line(number, content)
        if content.startswith(_HEADING):
            name = content.removeprefix(_HEADING)
            if name not in sections:
                raise line.error(f"the section {shown(content)} is not supported")
        elif name is None:
            raise line.error("it stands before the first section; a comment starts with #")
        elif len(sections[name]) == most_lines[name]:
            raise line.error(f"the limit for {_HEADING}{name} is {most_lines[name]:,}")
        else:
            sections[name].append(line)
    return sections
