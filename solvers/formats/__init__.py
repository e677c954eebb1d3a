"""Reads wards and rosters from files. The format is told from the content, never from a name."""

from solvers.document.ward import WardDocument
from solvers.errors import InputError
from solvers.formats.curtois import read_curtois
from solvers.formats.native import read_native, read_roster
from solvers.formats.scheduling_period import read_scheduling_period
from solvers.formats.sections import has_sections
from solvers.formats.text import decode

__all__ = ["read_roster", "read_ward"]


def read_ward(data: bytes) -> WardDocument:
    """The ward in a file of any known format. Raises InputError, whatever else the bytes are."""
    text = decode(data)
    opening = text.lstrip()[:1]
    if opening in ("{", "["):
        return read_native(text)
    if opening == "<":
        return read_scheduling_period(text)
    if has_sections(text):
        return read_curtois(text)
    raise InputError(
        "",
        "this is not a ward file: expected a ward document (JSON), SchedulingPeriod XML, "
        "or a Curtois and Qu text instance",
    )
