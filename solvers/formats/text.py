"""Turns a file's bytes into text, however it was saved."""

import codecs
import re

from solvers import limits
from solvers.errors import InputError

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]{1,40})["']""")
_OTHER_FILES = {
    b"PK\x03\x04": "a spreadsheet or a zip archive",
    b"\xd0\xcf\x11\xe0": "a spreadsheet or another Office file",
    b"\x1f\x8b": "a gzip archive",
    b"%PDF": "a PDF",
}
# Editors leave these at the ends of a file: a byte-order mark, and the end-of-file mark of DOS.
_PADDING = "\ufeff\x1a\x00"


def decode(data: bytes) -> str:
    """The file's text, with plain newlines. A code page that it does not declare is refused."""
    require_size(data)
    for opening, sort in _OTHER_FILES.items():
        if data.startswith(opening):
            raise InputError("", f"this is {sort}, not a text file")
    text = _decode(data).strip(_PADDING).replace("\r\n", "\n").replace("\r", "\n")
    if not text or text.isspace():
        raise InputError("", "the file is empty")
    return text


def require_size(data: bytes) -> None:
    if len(data) > limits.FILE_BYTES:
        raise InputError("", f"the file is over the limit of {limits.FILE_BYTES // 2**20} MB")


def shown(value: object) -> str:
    """A value from a file, fit to stand in a message of one line."""
    text = repr(value)
    return text if len(text) <= 70 else f"{text[:67]}..."


def _decode(data: bytes) -> str:
    encoding = wide_encoding(data) or "utf-8"
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
    if declared := _XML_DECLARATION.match(data[:200]):
        try:
            return data.decode(declared[1].decode())
        except (LookupError, ValueError):
            pass  # the declaration is wrong too, and the advice below is the same
    raise InputError(f"line {line}", f"this is not {encoding.upper()} text; save the file as UTF-8")


def wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Every format opens with an ASCII character, so unmarked UTF-16 shows as a zero byte.
    if len(data) >= 2 and (data[0] == 0) != (data[1] == 0):
        return "utf-16-le" if data[0] else "utf-16-be"
    return None
