"""Dates a row of day numbers from the month above it, its weekdays and the period."""

import datetime as dt
import re
from collections.abc import Mapping, Sequence
from itertools import pairwise

from solvers.sheets.cells import Place, fold
from solvers.sheets.reading import Reading, Unanswered
from solvers.sheets.titles import Label, month_labels, year_in
from solvers.sheets.written import YEARS, spell, weekdays_like

_DAY = re.compile(r"(?:([a-z]{1,9})\.? ?)?(\d\d?)(?:st|nd|rd|th|\.)?(?: ([a-z]{1,9}))?", re.ASCII)
_SHORTEST_MONTH = 28


def day_numbers(row: Sequence[str]) -> dict[int, int]:
    """The longest run of cells that count up like the days of a month, by column."""
    runs: list[dict[int, int]] = [{}]
    last = 0
    for column, text in enumerate(row):
        found = _DAY.fullmatch(fold(text[:30]))
        if not found or not all(weekdays_like(word) for word in found.group(1, 3) if word):
            continue
        if not 1 <= (day := int(found[2])) <= 31:
            continue
        if day != last + 1 and not (day == 1 and last >= _SHORTEST_MONTH):
            runs.append({})
        runs[-1][column] = last = day
    return max(runs, key=len)


def date_the_days(
    days: Mapping[int, int],
    above: Sequence[Sequence[str]],
    weekdays: Mapping[int, set[int]],
    place: Place,
    reading: Reading,
) -> dict[int, dt.date]:
    """Try every month that the first day could be in, and ask if more than one fits."""
    labels, year = month_labels(above), year_in(above)
    year = next((label.year for label in labels if label.year), year)
    middle = year or (reading.period.first if reading.period else reading.today).year
    opening = next(iter(days.values()))
    fitting = []
    for number in range((middle - 1) * 12, (middle + 2) * 12):
        dates = _run(number // 12, number % 12 + 1, opening, days)
        if (
            dates
            and year in (None, *(date.year for date in dates.values()))
            and all(_agrees(label, dates) for label in labels)
            and all(dates[column].weekday() in named for column, named in weekdays.items())
        ):
            fitting.append(dates)
    if not fitting:
        reading.fault(place, "these days do not fit the month or the weekdays that head them")
        raise Unanswered

    if len(fitting) > 1 and (period := reading.period):
        enough = 1 if labels else min(len(days), (period.last - period.first).days + 1)
        inside = [dates for dates in fitting if sum(map(period.holds, dates.values())) >= enough]
        if len(inside) == 1:
            return inside[0]
    if len(fitting) == 1 and (labels or year):
        return fitting[0]
    runs = {min(dates.values()): dates for dates in fitting}
    choices = {first.isoformat(): spell(first) for first in runs}
    id = f"first_date {place.sheet} {(place.row or 0) + 1}".replace(":", " ").replace("  ", " ")
    if answer := reading.ask(id, "Which date does the first column stand for?", place, choices):
        return runs[dt.date.fromisoformat(answer)]
    raise Unanswered


def _run(year: int, month: int, opening: int, days: Mapping[int, int]) -> dict[int, dt.date]:
    """The dates from that day on, if they have these numbers."""
    if year not in YEARS:
        return {}
    first = dt.date(year, month, 1) + dt.timedelta(opening - 1)
    dates = {column: first + dt.timedelta(n) for n, column in enumerate(days)}
    fits = all(date.day == days[column] and date.year in YEARS for column, date in dates.items())
    return dates if fits else {}


def _agrees(label: Label, dates: Mapping[int, dt.date]) -> bool:
    """A month among the days heads its own. One to their left or right is a title for any."""
    spans = pairwise([*dates, max(dates) + 1])
    below = [dates[first] for first, following in spans if first <= label.column < following]
    return any(
        date.month == label.month and label.year in (None, date.year)
        for date in below or dates.values()
    )
