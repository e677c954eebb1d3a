"""The words that wards put above their columns."""

import re
from collections.abc import Mapping, Sequence

from solvers.sheets.cells import fold

HEADER_ROWS = 50  # how far down a sheet its header may be

# For each column that a reader knows, the headings that it may have.
Headings = Mapping[str, Sequence[str]]


def _spelt(**columns: str) -> Headings:
    return {column: words.split(", ") for column, words in columns.items()}


WHO = _spelt(
    number="staff number, staff no, staff nr, staff id, id, employee number, employee no, "
    "employee id, payroll number, payroll no, assignment number, personnel number, nurse id",
    name="name, names, nurse, nurses, staff, full name, staff name, nurse name, employee, "
    "employee name, staff member, person",
    first_name="first name, first names, forename, forenames, given name",
    surname="surname, last name, family name",
)
STAFF = {
    **WHO,
    **_spelt(
        grade="grade, band, role, job title, position",
        contract="contract, contract type",
        hours="hours, hrs, hours a week, hours per week, hours week, weekly hours, "
        "contracted hours, contract hours",
        skills="skills, skill, competencies, qualifications",
        secondary_skills="secondary skills",
        first_day="first day, start, start date, joins, joins on, joined, date joined, from",
        last_day="last day, end, end date, leaves, left, leaving date, until, to",
    ),
}
ENTRIES = {
    **WHO,
    **_spelt(
        date="date, from, first day, start date, date from, from date, start, day",
        until="until, to, last day, end date, date to, to date, end",
        code="request, requests, code, type, kind, leave, leave type, type of leave, absence, "
        "request type, entry",
        shift="shift, shifts, shift type, shift code, duty, worked",
        priority="priority, importance",
        start_time="start time, time from, from time",
        end_time="end time, finish time, time to, to time",
        status="status, approval, approval status",
        note="note, notes, comment, comments, reason, remarks",
    ),
}
DEMAND = _spelt(
    shift="shift, shifts, shift type",
    grade="grade, band, role",
    exact_grade="exact grade, this grade only",
    skill="skill, skills",
    level="level",
    date="date, day or date",
    day="day, days, weekday, weekdays",
    minimum="minimum, min, required, needed, demand, nurses, staff, number, count",
    preferred="preferred, ideal, optimal, target",
    maximum="maximum, max",
)

_ALL = {word for table in (STAFF, ENTRIES, DEMAND) for words in table.values() for word in words}
_EDGE = re.compile(
    r"(sub ?|grand )?totals?\b|sum$|count$|cover$|on duty\b|(key|legend|codes|notes?)( ?:|$)"
)


def plain(heading: str) -> str:
    """Without case, punctuation, or a remark in brackets."""
    return " ".join(re.findall(r"[^\W_]+", fold(heading[:80]).partition("(")[0]))


def is_heading(text: str) -> bool:
    return plain(text) in _ALL


def is_edge(text: str) -> bool:
    """Whether a row that begins so is a total, or part of a legend."""
    return bool(_EDGE.match(fold(text))) or "=" in text


def opens_a_legend(row: Sequence[str], width: int) -> bool:
    """Whether "Key" stands alone in the table's own `width` columns."""
    texts = [plain(text) for text in row[:width] if text]
    return texts in (["key"], ["legend"], ["codes"])


def columns_in(row: Sequence[str], headings: Headings) -> dict[str, int]:
    """Where each known column is. Of two headings for one, the earlier in `headings` wins."""
    found = {plain(text): column for column, text in reversed(list(enumerate(row))) if text}
    return {
        name: places[0]
        for name, words in headings.items()
        if (places := [found[word] for word in words if word in found])
    }


def names_someone(columns: Mapping[str, int]) -> bool:
    return bool(columns.keys() & {"number", "name", "surname"})
