"""A small ward with a published week, for the tests of all that follows publishing."""

import datetime as dt

from django.utils import timezone

from tests.support.factories import MONDAY, add_rule, cells_of, published_roster, small_ward

TUESDAY, WEDNESDAY, THURSDAY, FRIDAY = (MONDAY + dt.timedelta(day) for day in range(1, 5))

# Each shift has the one nurse that it needs. Early is 7 to 15, Late 13 to 21, Night 21 to 7.
WEEK = cells_of(
    ann="EEEEE..",
    bea="LLLL...",
    cat="NNNN...",
    dee=".....EE",
    eve="....NNN",
    n6="....LLL",
)


def rostered_ward(cells=WEEK):
    elm = small_ward(nurses=len(cells))
    add_rule(elm.ward, "min_rest", hours=11)
    elm.roster = published_roster(elm.period, cells, published_by=elm.manager)
    return elm


def set_clock(monkeypatch, date, hour):
    """London is on UTC in January."""
    monkeypatch.setattr(timezone, "now", lambda: dt.datetime.combine(date, dt.time(hour), dt.UTC))
