"""Reads requests or a roster: what is written against a nurse and a date, in a list or a grid."""

import datetime as dt
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from solvers import limits
from solvers.errors import InputError
from solvers.sheets.cells import Cell, Place, Sheet, fold, is_error, quoted
from solvers.sheets.dates import read_dates
from solvers.sheets.grids import Block, find_blocks
from solvers.sheets.headings import ENTRIES, WHO, is_edge, names_someone, opens_a_legend
from solvers.sheets.lists import Listing, Row, choose_tables, find_listing
from solvers.sheets.names import Directory, Who
from solvers.sheets.reading import Reading
from solvers.sheets.written import written_date, written_time

MOST_ENTRIES = limits.NURSES * limits.DAYS

_PRIORITIES = {
    **{word: word for word in ("must", "high", "normal", "low")},
    "essential": "must",
    "important": "high",
    "medium": "normal",
    "": "",
}
_FIGURE = re.compile(r"[-+]?[\d.,:/ ]+[%h]?")
_NOT_GRANTED = re.compile(r"declined|denied|refused|rejected|cancell?ed|withdrawn|not approved")
_UNDECIDED = re.compile(
    r"pending|a?waiting|requested|submitted|applied|proposed|provisional|tentative|unapproved"
    r"|not yet|to be |(in|under) review|on hold|tbc"
)
_LONGEST_SHIFT = dt.timedelta(hours=18)

IsCode = Callable[[str], bool]


class Entry(NamedTuple):
    nurse: str  # empty if she is left out or not yet known; her codes can still be checked
    date: dt.date
    code: Cell  # a grid's empty cells are entries too
    in_grid: bool = False
    priority: str = ""
    note: str = ""
    is_undecided: bool = False  # by the status that a list gives it


def read_entries(
    sheets: Sequence[Sheet], nurses: Directory, is_code: IsCode, reading: Reading
) -> list[Entry]:
    """`is_code` knows the ward's codes, which tells a legend and a total from a nurse's row."""
    wanted = "it needs columns such as Name, Date and Shift, or a row of dates above the nurses"
    entries: list[Entry] = []
    for table in choose_tables(sheets, _find, wanted, reading):
        if isinstance(table, Listing):
            found = _from_list(table, nurses, is_code, reading)
        else:
            found = (e for block in table for e in _from_grid(block, nurses, is_code, reading))
        for entry in found:
            entries.append(entry)
            if len(entries) > MOST_ENTRIES:
                raise _too_many()
    return entries


def _too_many() -> InputError:
    return InputError("", f"the limit is {MOST_ENTRIES:,} days of all nurses together")


def _find(sheet: Sheet) -> Listing | list[Block] | None:
    listing = find_listing(sheet, ENTRIES, lambda found: names_someone(found) and "date" in found)
    if listing and _holds_times(listing, "until"):
        del listing.columns["until"]
    return listing or find_blocks(sheet) or None


def _holds_times(table: Listing, name: str) -> bool:
    """A column headed "End" may hold dates, or times of day."""
    first = next(table.texts(table.columns.get(name)), "")
    return written_time(first) is not None and not written_date(first)


def _from_list(
    table: Listing, nurses: Directory, is_code: IsCode, reading: Reading
) -> Iterator[Entry]:
    if _fewest_days(table) > MOST_ENTRIES:
        raise _too_many()
    rows = []
    for row in table.rows(reading):
        who = Who.of(row)
        opening = who.number or who.name
        is_entry = (
            re.search(r"\d", row["date"].text)
            or nurses.knows(who)
            or not _is_aside(row, opening, is_code)
        )
        is_refused = is_entry and _NOT_GRANTED.match(fold(row["status"].text))
        if is_refused:
            reading.note("A row whose status says that it was declined or withdrawn is not read.")
        if is_entry and not is_refused:
            rows.append((who, row))
        else:
            reading.passed_over.append(who.place._replace(column=None))
    cells = [row[column] for _, row in rows for column in ("date", "until")]
    dates = read_dates(cells, reading, above=table.sheet.rows[: table.header])
    spans = [_span(row, dates, reading) for _, row in rows]
    if sum(map(len, spans)) > MOST_ENTRIES:
        raise _too_many()
    for (who, row), span in zip(rows, spans, strict=True):
        if not str(who):
            reading.fault(who.place, "the nurse is missing")
        nurse = nurses.find(who) if str(who) else None
        if (priority := _PRIORITIES.get(fold(row["priority"].text))) is None:
            cause = f"{quoted(row['priority'].text)} is not must, high, normal or low"
            reading.fault(row["priority"].place, cause)
        given = [cell for cell in (row["code"], row["shift"]) if cell.place.column is not None]
        code = Cell(" ".join(c.text for c in given).strip(), (given or [row["code"]])[0].place)
        details = priority or "", row["note"].text, bool(_UNDECIDED.match(fold(row["status"].text)))
        for day in span:
            yield Entry(nurse or "", dt.date.fromordinal(day), code, False, *details)


def _fewest_days(table: Listing) -> int:
    """Of its spells, whichever way their dates are read. It refuses too many at once."""
    first, last = table.columns["date"], table.columns.get("until", table.columns["date"])
    rows = (row for row in table.sheet.rows if len(row) > max(first, last))
    days, parse = 0, cache(written_date)
    for ends, times in Counter((row[first], row[last]) for row in rows).items():
        if (start := parse(ends[0])) and (end := parse(ends[1])) and start.year and end.year:
            ways = ((start.on(start.year, way), end.on(end.year, way)) for way in (True, False))
            lengths = [(until - since).days + 1 for since, until in ways if since and until]
            days += times * min((n for n in lengths if 0 < n <= limits.DAYS), default=0)
        if days > MOST_ENTRIES:
            break
    return days


def _is_aside(row: Row, opening: str, is_code: IsCode) -> bool:
    """A line of a legend, or a remark that stands alone in its row."""
    return is_code(opening) or sum(bool(cell.text) for cell in row.values()) == 1


def _span(row: Row, dates: dict[Cell, dt.date], reading: Reading) -> range:
    """The ordinals of a row's days."""
    if not row["date"].text:
        reading.fault(row["date"].place, "the date is missing")
    if (first := dates.get(row["date"])) is None:
        return range(0)
    days = range(first.toordinal(), dates.get(row["until"], first).toordinal() + 1)
    if not 0 < len(days) <= limits.DAYS:
        cause = f"the limit is {limits.DAYS} days" if days else "it is before the first day"
        reading.fault(row["until"].place, cause)
        return range(0)
    return days[:1] if len(days) == 2 and _is_one_night(row) else days


def _is_one_night(row: Row) -> bool:
    """Of a row that ends on the next day. A night belongs to the day on which it begins."""
    start = written_time(row["start_time"].text or row["date"].text)
    end = written_time(row["end_time"].text or row["until"].text)
    return start is not None and end is not None and dt.timedelta(1) + end - start <= _LONGEST_SHIFT


def _from_grid(
    block: Block, nurses: Directory, is_code: IsCode, reading: Reading
) -> Iterator[Entry]:
    sheet, dates = block.sheet, block.dates(reading)
    columns = block.labelled(WHO)
    if not names_someone(columns):
        columns = {"name": _name_column(block, nurses)}
    in_legend = False
    for row in block.body:
        if not any(sheet.rows[row]):
            continue
        naming = {name: block.cell(row, columns.get(name)) for name in WHO}
        who = Who.of(naming)
        texts = [t for column in dates if (t := sheet.text(row, column)) and not is_error(t)]
        goes_on = not any(sheet.text(row, c) for c in columns.values())  # under a merged name
        if goes_on or not nurses.knows(who):
            opening = next(filter(None, sheet.rows[row]))
            in_legend = in_legend or opens_a_legend(sheet.rows[row], block.columns[0])
            figures = all(_FIGURE.fullmatch(text) and not is_code(text) for text in texts)
            explains = is_code(opening) and (not goes_on or not all(map(is_code, texts)))
            if in_legend or figures or explains or is_edge(opening) or is_edge(who.name):
                reading.passed_over.append(Place(sheet.name, row))
                continue
        if not str(who):
            reading.fault(who.place, "the nurse is missing")
            continue
        days = [block.cell(row, column) for column in dates]
        if reading.are_sound([*naming.values(), *days]):
            nurse = nurses.find(who) or ""
            for date, cell in zip(dates.values(), days, strict=True):
                yield Entry(nurse, date, cell, in_grid=True)


def _name_column(block: Block, nurses: Directory) -> int:
    """With no heading to go by: the one that names the most nurses, or holds the most words."""

    def fit(column: int) -> tuple[int, int]:
        texts = {block.sheet.text(row, column) for row in block.body[: limits.NURSES]}
        named = sum(nurses.knows(Who("", text, Place())) for text in texts)
        return named, sum(text[:1].isalpha() for text in texts)

    return max(range(block.columns[0]), key=fit)
