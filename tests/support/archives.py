"""Archives whose figures are set by hand, and a week whose figures can be worked out by hand."""

import datetime as dt

from scheduling.choosing.entries import Entry
from scheduling.choosing.measures import measures_of
from solvers import lower
from solvers.samples import demo_ward
from tests.support.factories import MONDAY, add_rule, cells_of, small_ward
from wards.models import Request
from wards.requests import add_requests

# Every shift has its nurse. Ann's Monday and Bea's Tuesday are refused; Cat works six days running.
COVERED = cells_of(ann="EEE....", bea="LLL.EEE", cat=".NNNNNN", dee="N..ELLL", eve="...L...")
# Both requests are granted, and Monday's Early and Tuesday's Late are left empty.
GENEROUS = COVERED | cells_of(ann=".EE....", bea="L.L.EEE")
# Eve takes Ann's Monday, and the last two nights.
RESTFUL = COVERED | cells_of(ann=".EE....", cat=".NNNN..", eve="E..L.NN")


def on(day):
    return MONDAY + dt.timedelta(day)


def asking_ward():
    """Ann asks for Monday off, Bea for Tuesday, and Eve for Wednesday and Friday."""
    elm = small_ward()
    add_rule(elm.ward, "max_days_on", days=5, weight="important")
    add_rule(elm.ward, "min_rest", hours=8)
    asked = [("ann", 0), ("bea", 1), ("eve", 2), ("eve", 4)]
    wishes = [Request(nurse=elm.nurses[key], kind="day_off", date=on(day)) for key, day in asked]
    add_requests(elm.ward, elm.senior, wishes)
    return elm


def four_measures():
    """Cover, requests, fairness and patterns."""
    return measures_of(lower(demo_ward()))[:4]


def entry(id, penalty, cover=0, requests=0, fairness=0, patterns=0, *, nights=0, hard=()):
    """Of 100 requests, `requests` are refused. Each count costs ten."""
    counts = {"cover": cover, "requests": requests, "fairness": fairness, "patterns": patterns}
    costs = {name: 10 * count for name, count in counts.items()}
    summary = {"counts": counts, "costs": costs, "requests": 100, "nights_short": nights}
    return Entry(id, penalty, list(hard), costs, summary)
