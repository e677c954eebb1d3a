"""Finds the nurse, grade, skill or contract that a cell names, however it is written."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from solvers.sheets.cells import Cell, Place, fold, quoted
from solvers.sheets.reading import NEW, SKIP, Reading, about

_SUFFIXES = {"jr", "sr", "ii", "iii", "rn", "rgn", "en", "hca"}
_APOSTROPHES = re.compile("['`\N{RIGHT SINGLE QUOTATION MARK}\N{MODIFIER LETTER APOSTROPHE}]")


class Who(NamedTuple):
    number: str
    name: str
    place: Place

    @classmethod
    def of(cls, row: Mapping[str, Cell]) -> "Who":
        """From the cells of the columns in `headings.WHO`."""
        name, first, surname = row["name"], row["first_name"], row["surname"]
        if surname.text and (first.text or name_key(surname.text) - name_key(name.text)):
            name = surname._replace(text=f"{first.text or name.text} {surname.text}".strip())
        elif not name.text and first.text:
            name = first
        number = row["number"]
        named = name.text or number.place.column is None
        return cls(number.text.lstrip("'"), name.text, name.place if named else number.place)

    def __str__(self) -> str:
        return (
            f"{self.name} ({self.number})"
            if self.name and self.number
            else self.name or self.number
        )


def name_key(name: str) -> frozenset[str]:
    """The same for "Zoë O'Neil" and "ONEIL, Zoe"."""
    letters = unicodedata.normalize("NFKD", _APOSTROPHES.sub("", fold(name)))
    if letters.isascii():
        return frozenset(re.findall(r"\w+", letters))
    bare = (c for c in letters if not unicodedata.combining(c))
    # The vowel signs of Indian and Thai scripts are marks, and are no letters to `\w`.
    spaced = (c if c == "_" or unicodedata.category(c)[0] in "LMN" else " " for c in bare)
    return frozenset("".join(spaced).split())


def proper_name(name: str) -> str:
    """ "SMITH, ANN" as "Ann Smith". Letters of mixed case are left as they are."""
    surname, comma, first = (part.strip() for part in name.partition(","))
    if comma and "," not in first and fold(first).rstrip(".") not in _SUFFIXES:
        name = f"{first} {surname}".strip()
    return name.title() if name.isupper() or name.islower() else name


def number_key(number: str) -> str:
    """A spreadsheet drops the zeros before a number, adds one after it, or parts its thousands."""
    if grouped := re.fullmatch(r"\d{1,3}([ ,.'])\d{3}(\1\d{3}){0,4}", number):
        number = number.replace(grouped[1], "")
    return digits[1] if (digits := re.fullmatch(r"0{0,64}(\d+)(\.0)?", number)) else fold(number)


class Directory:
    """The ward's nurses, as names by key. A key is a staff number, or was made from the name."""

    def __init__(self, names: Mapping[str, str], reading: Reading) -> None:
        self.names, self.reading = names, reading
        self._by_number: dict[str, list[str]] = defaultdict(list)
        self._by_name: dict[frozenset[str], list[str]] = defaultdict(list)
        for key, name in names.items():
            self._by_number[number_key(key)].append(key)
            self._by_name[name_key(name)].append(key)
        self._by_name.pop(frozenset(), None)
        self._labels = {
            key: name if len(self._named(name)) == 1 else f"{name} ({key})"
            for key, name in sorted(names.items(), key=lambda item: fold(item[1]))
        }
        self._found: dict[tuple[str, str], str] = {}

    def knows(self, who: Who) -> bool:
        return bool(self._numbered(who.number or who.name) or self._named(who.name))

    def find(self, who: Who, *, may_be_new: bool = False) -> str | None:
        """Her key, or NEW. None if she is left out, or if a fault or a question has been noted."""
        if key := self._found.get((who.number, who.name)) or self._find(who, may_be_new):
            self._found[who.number, who.name] = key
        return None if key == SKIP else key

    def _find(self, who: Who, may_be_new: bool) -> str | None:
        if who.number in (NEW, SKIP):
            self.reading.fault(who.place, f"{quoted(who.number)} is not a staff number")
            return None
        numbered, named = self._numbered(who.number), self._named(who.name)
        if numbered and named:
            if len(both := [key for key in numbered if key in named]) == 1:
                return both[0]
            holder = self.names[numbered[0]]
            self.reading.fault(who.place, f"the staff number {quoted(who.number)} is {holder}'s")
            return None
        if who.number and not numbered:
            # A namesake with another staff number may be someone else.
            found = [key for key in named if not re.search(r"\d", key)]
        else:
            found = numbered or named or self._numbered(who.name)
        if len(found) == 1:
            return found[0]
        if found:
            cause = f"{quoted(str(who))} could be any of {len(found)} nurses"
            self.reading.fault(who.place, f"{cause}; give her staff number in full")
            return None
        id = about("nurse", str(who))
        if may_be_new and not named and self.reading.answers.get(id) not in self.names:
            return NEW
        others = {NEW: "A new nurse"} if may_be_new else {}
        choices = others | {SKIP: "Nobody here: leave these rows out"} | self._labels
        return self.reading.ask(id, f"Who is {quoted(str(who))}?", who.place, choices)

    def _numbered(self, number: str) -> list[str]:
        if number in self.names:
            return [number]
        return self._by_number.get(number_key(number), []) if number else []

    def _named(self, name: str) -> list[str]:
        return self._by_name.get(name_key(name), [])


class Vocabulary:
    """The ward's grades, skills or contracts, as names by key."""

    def __init__(self, sort: str, names: Mapping[str, str], reading: Reading) -> None:
        self.sort, self.reading = sort, reading
        self._keys = {fold(key): key for key in names} | {fold(n): k for k, n in names.items()}
        self._choices = {NEW: f"Add it as a new {sort}", **names, SKIP: "Nothing: ignore it"}

    def get(self, text: str) -> str | None:
        return self._keys.get(fold(text))

    def find(self, cell: Cell, *, may_be_new: bool = False) -> str | None:
        """A key, NEW or SKIP. None while it is a question."""
        if key := self.get(cell.text):
            return key
        choices = {key: name for key, name in self._choices.items() if may_be_new or key != NEW}
        question = f"Which {self.sort} is {quoted(cell.text)}?"
        return self.reading.ask(about(self.sort, cell.text), question, cell.place, choices)

    def split(self, cell: Cell) -> list[Cell]:
        """The items of a list in one cell. A name may itself hold a comma or a stroke."""
        items = [cell.text]
        for marks in (";|", ",", "/"):
            parted = ([item] if self.get(item) else re.split(f"[{marks}]", item) for item in items)
            items = [item.strip() for parts in parted for item in parts]
        return [cell._replace(text=item) for item in items if item]
