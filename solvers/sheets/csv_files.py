"""CSV in which no text can become a formula when a spreadsheet opens it."""

import csv
import io
import re
from collections.abc import Iterable

_STARTS_A_FORMULA = (
    "=+@\\-\N{FULLWIDTH EQUALS SIGN}\N{FULLWIDTH PLUS SIGN}"
    "\N{FULLWIDTH COMMERCIAL AT}\N{FULLWIDTH HYPHEN-MINUS}"
)
# A spreadsheet that expects another separator begins a new cell in the middle of ours.
_CELL_START = r"(^|[,;\t\r\n])"
_FORMULA = rf"""(?=[\s"']*[{_STARTS_A_FORMULA}])"""


def guard(text: str) -> str:
    """An apostrophe before a formula's first sign makes it text."""
    return re.sub(_CELL_START + _FORMULA, r"\1'", text)


def unguard(text: str) -> str:
    """What `guard` was given, for reading our own files back."""
    return re.sub(_CELL_START + "'" + _FORMULA, r"\1", text) if "'" in text else text


def write_csv(rows: Iterable[Iterable[str]]) -> bytes:
    """With a byte order mark, without which Excel does not take it for UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows(map(guard, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")
