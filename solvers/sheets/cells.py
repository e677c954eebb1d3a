"""A sheet as rows of text, whichever kind of file it came from."""

import re
import unicodedata
from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

Address = tuple[int, int]  # a row and a column

_DASHES = str.maketrans(dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-"))
_UNSEEN = re.compile("[\x00-\x08\x0e-\x1b\x7f\xad\u200b\u200e\u200f\u2060\ufeff]")
_LONGEST_QUOTED = 60
_ERROR = re.compile(r"#N/A|#NV|#[A-Z][A-Z/0]{2,11}[!?]|Err:\d{3}")


class Place(NamedTuple):
    """Rows and columns count from 0 here, and are shown as a spreadsheet shows them."""

    sheet: str = ""
    row: int | None = None
    column: int | None = None

    def __str__(self) -> str:
        parts = [f"sheet {quoted(self.sheet)}"] if self.sheet else []
        parts += [] if self.row is None else [f"row {self.row + 1}"]
        parts += [] if self.column is None else [f"column {column_letters(self.column)}"]
        return ", ".join(parts)

    @property
    def address(self) -> str:
        """Such as C7."""
        return "" if self.row is None else f"{column_letters(self.column or 0)}{self.row + 1}"


class Cell(NamedTuple):
    text: str
    place: Place


class Sheet(NamedTuple):
    """A CSV file is one sheet with no name, and its rows may differ in length."""

    name: str
    rows: list[list[str]]
    merged: Mapping[Address, Address] = MappingProxyType({})  # the corner that holds a cell's text

    def text(self, row: int, column: int | None) -> str:
        if column is None or not 0 <= row < len(self.rows) or column >= len(self.rows[row]):
            return ""
        return self.rows[row][column]

    def cell(self, row: int, column: int | None) -> Cell:
        return Cell(self.text(row, column), Place(self.name, row, column))

    def spread(self, row: int, column: int | None, top: int, left: int | None = None) -> Cell:
        """With the text of a merged area that begins no higher than `top`, nor left of `left`.

        With no `left`, only text that is merged down the cell's own column counts.
        """
        cell = self.cell(row, column)
        if column is None or (corner := self.merged.get((row, column))) is None:
            return cell
        is_within = corner[0] >= top and corner[1] >= (column if left is None else left)
        return cell._replace(text=self.text(*corner)) if is_within else cell


def tidy(text: str) -> str:
    """On one line, without stray spaces or characters that cannot be seen."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _UNSEEN.sub("", text))
    return " ".join(text.split())


def fold(text: str) -> str:
    """The same for any letter case, any width of character and any kind of dash."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_DASHES)
    return " ".join(text.casefold().split())


def is_error(text: str) -> bool:
    """Whether it is what a formula shows when it has failed, such as #N/A or #REF!."""
    return bool(_ERROR.fullmatch(text))


def without_exponent(figure: str) -> str:
    """3.75E+01 as 37.5, for a cell that was formatted so when it was saved."""
    if re.fullmatch(r"\d([.,]\d{1,15})?e[+-]?\d\d?", figure, re.ASCII | re.IGNORECASE):
        return f"{float(figure.replace(',', '.')):.15g}"
    return figure


def quoted(text: str) -> str:
    return f"“{text}”" if len(text) <= _LONGEST_QUOTED else f"“{text[:_LONGEST_QUOTED]}…”"


def column_letters(column: int) -> str:
    rest, last = divmod(column, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)
