"""An XML tree that knows its line numbers, and remembers which parts have been read.

Nothing that a file asks for may be ignored. Rather than list what is unsupported, the reader
takes what it knows, and `refuse_unread` names whatever is left.
"""

import datetime as dt
import io
import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import TypeVar
from xml.sax import SAXParseException
from xml.sax.xmlreader import InputSource

from defusedxml import DefusedXmlException
from defusedxml.expatreader import DefusedExpatParser

from solvers import limits
from solvers.errors import Fault, InputError
from solvers.formats.text import shown

T = TypeVar("T")

_TRUTH = {"true": True, "1": True, "false": False, "0": False}
_NUMBER = re.compile(r"[+-]?(\d{1,9}(\.\d{0,20})?|\.\d{1,20})", re.ASCII)
_TIME = re.compile(r"(\d\d?):(\d\d)(?::00(?:\.0+)?)?", re.ASCII)

# Counted while parsing, so that a file far over a limit is refused before it is all read.
_MOST = {
    ("Employees", "Employee"): limits.NURSES,
    ("Contracts", "Contract"): limits.NURSES,
    ("ShiftTypes", "Shift"): limits.SHIFT_TYPES,
}


class Node:
    """An element. An attribute is a child too, under its name with `@` before it."""

    __slots__ = ("_text", "children", "line", "read", "tag")

    def __init__(self, tag: str, line: int, text: str = "") -> None:
        self.tag, self.line, self._text = tag, line, text
        self.children: list[Node] = []
        self.read = False

    @property
    def place(self) -> str:
        name = self.tag[:80]
        return f"line {self.line}, " + (name[1:] if name.startswith("@") else f"<{name}>")

    def error(self, cause: str) -> InputError:
        return InputError(self.place, cause)

    def all(self, *path: str) -> list["Node"]:
        """The nodes at the end of a path of tags. A step may offer several, as in `A|B`."""
        tags = path[0].split("|")
        found = [child for child in self.children if child.tag in tags]
        for child in found:
            child.read = True
        return [node for child in found for node in child.all(*path[1:])] if path[1:] else found

    def find(self, tag: str) -> "Node | None":
        found = self.all(tag)
        if len(found) > 1:
            raise found[1].error(f"only one is allowed in <{self.tag}>")
        return found[0] if found else None

    def need(self, tag: str) -> "Node":
        if node := self.find(tag):
            return node
        what = f"the attribute {tag[1:]}" if tag.startswith("@") else f"<{tag}>"
        raise self.error(f"it needs {what.replace('|', '> or <')}")

    def skip(self) -> None:
        """Pass over a part that has no bearing on any roster."""
        self.read = True
        for child in self.children:
            child.skip()

    @property
    def text(self) -> str:
        return " ".join(
            self._text.replace("\x7f", " ").split()
        )  # XML allows this control character

    def words(self, tag: str) -> str:
        """A name or a label out of the first such child that has one. It may well be missing."""
        return next((node.text[:200] for node in self.all(tag) if node.text), "")

    def number(self, most: int = limits.WEIGHT, least: int = 0) -> Fraction:
        if not _NUMBER.fullmatch(self.text):
            raise self.error(f"{shown(self.text)} is not a number")
        if not least <= (value := Fraction(self.text)) <= most:
            raise self.error(f"{self.text} is not from {least:,} to {most:,}")
        return value

    def whole(self, most: int = limits.WEIGHT, least: int = 0) -> int:
        if (value := self.number(most, least)).denominator != 1:
            raise self.error(f"{self.text} is not a whole number")
        return int(value)

    def flag(self, tag: str, default: bool) -> bool:
        return node.truth() if (node := self.find(tag)) else default

    def truth(self) -> bool:
        if self.text.lower() not in _TRUTH:
            raise self.error(f"{shown(self.text)} is neither true nor false")
        return _TRUTH[self.text.lower()]

    def date(self) -> dt.date:
        try:
            date = dt.date.fromisoformat(self.text.removesuffix("T00:00:00"))
        except ValueError:
            raise self.error(f"{shown(self.text)} is not a date such as 2026-03-31") from None
        if not 1900 <= date.year <= 2200:
            raise self.error("the year must be from 1900 to 2200")
        return date

    def time(self) -> dt.time:
        found = _TIME.fullmatch(self.text)
        if not found or (int(found[1]), int(found[2])) > (24, 0) or int(found[2]) > 59:
            raise self.error(f"{shown(self.text)} is not a time such as 07:30:00")
        return dt.time(int(found[1]) % 24, int(found[2]))

    def among(self, known: Mapping[str, T], sort: str) -> T:
        """What the text names."""
        if self.text not in known:
            raise self.error(f"there is no {sort} {shown(self.text)}")
        return known[self.text]

    def refuse_unread(self) -> None:
        first_of_each = {node.tag: node for node in reversed(list(self._unread()))}
        if unread := sorted(first_of_each.values(), key=lambda node: node.line):
            raise InputError.of(Fault(node.place, "this is not supported") for node in unread)

    def _unread(self) -> Iterator["Node"]:
        for child in self.children:
            if child.read:
                yield from child._unread()
            elif child._is_active():
                yield child

    def _is_active(self) -> bool:
        """False if it is empty, or switched off, or its own weight is zero."""
        attributes = {child.tag: child.text.lower() for child in self.children}
        if attributes.pop("@on", "") in ("0", "false") or attributes.pop("@weight", "") == "0":
            return False
        return bool(attributes) or self.text.lower() not in ("", "false")


class _Builder(DefusedExpatParser):
    """Takes expat's own calls, since SAX's handlers on top of them would double the time."""

    def __init__(self) -> None:
        super().__init__()
        self.open = [Node("", 0)]
        self.texts: list[list[str]] = [[]]

    def reset(self) -> None:
        super().reset()
        self._parser.buffer_text = True
        self._parser.CharacterDataHandler = lambda content: self.texts[-1].append(content)

    def start_element(self, name: str, attrs: Mapping[str, str]) -> None:
        line, parent = self._parser.CurrentLineNumber, self.open[-1]
        node = Node(name.rpartition(":")[2], line)
        if len(self.open) == 1 and node.tag != "SchedulingPeriod":
            raise node.error("this XML is not a ward: it should begin with <SchedulingPeriod>")
        for key, value in attrs.items():
            if ":" not in key and key != "xmlns":
                node.children.append(Node(f"@{key}", line, value))
        if len(self.open) > limits.XML_DEPTH:
            raise node.error(f"the limit is {limits.XML_DEPTH} levels of nesting")
        if len(parent.children) >= (most := _MOST.get((parent.tag, node.tag), limits.XML_TAGS)):
            raise node.error(f"the limit is {most:,} of these")
        parent.children.append(node)
        self.open.append(node)
        self.texts.append([])

    def end_element(self, name: str) -> None:
        self.open.pop()._text = "".join(self.texts.pop())


def parse(text: str) -> Node:
    """The root element. Entities and references to other files are refused, not followed."""
    if sum(map(text.count, ("<", "/>", "="))) > limits.XML_TAGS:
        raise InputError("", f"the limit is {limits.XML_TAGS:,} XML tags and attributes")
    # A blank line above the declaration is common, and not allowed. Lines keep their numbers.
    declaration = re.match(r"\s*<\?xml\s[^>]*>", text[:1000])
    if declaration:
        text = "\n" * declaration[0].count("\n") + text[declaration.end() :]
    source = InputSource()
    source.setByteStream(io.BytesIO(text.encode(errors="replace")))
    builder = _Builder()
    try:
        builder.parse(source)
    except SAXParseException as error:
        place = f"line {error.getLineNumber()}, column {(error.getColumnNumber() or 0) + 1}"
        raise InputError(place, f"not valid XML: {error.getMessage()}") from None
    except DefusedXmlException:
        raise InputError("", "XML entities and references to other files are not allowed") from None
    return builder.open[0].children[0]
