import datetime as dt

from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.support.api import Api
from tests.support.factories import (
    MONDAY,
    add_rule,
    finished_run,
    make_period,
    published_roster,
    rotating_cells,
    small_ward,
)
from wards.changes import record
from wards.models import Request


def test_next_leads_through_every_row_once(api, ward):
    address, seen = f"{ward}/nurses/?limit=2", []
    while address:
        found = api.ok(f"GET {address}")
        seen.append([nurse["id"] for nurse in found["results"]])
        address = found["next"] and found["next"].partition("/api/v1/")[2]
    assert (seen, found["count"]) == ([["ann", "bea"], ["cat", "dee"], ["eve"]], 5)
    assert api.ids(f"{ward}/nurses/?offset={10**30}") == []


def test_nurses_are_filtered(api, ward):
    api.ok(f"PATCH {ward}/nurses/bea/", {"grade": "hca", "last_day": "2035-01-01"})
    assert api.ids(f"{ward}/nurses/?skill=iv") == ["ann"]
    assert api.ids(f"{ward}/nurses/?grade=hca&employed_on=2035-01-01") == ["bea"]
    assert api.ids(f"{ward}/nurses/?grade=hca&employed_on=2035-01-02") == []


def queries_by_list(size):
    elm = small_ward(f"Ward {size}", nurses=size)
    ward, api = elm.ward, Api(elm.manager)
    for number, nurse in enumerate(elm.nurses.values(), 1):
        date = MONDAY + dt.timedelta(7 * number)
        skill = ward.skills.create(key=f"s{number}")
        nurse.secondary_skills.add(skill)
        nurse.contract_changes.create(date=date, contract=nurse.contract)
        ward.demand.create(shifts=["E"], grade=nurse.grade, skill=skill)
        ward.holidays.create(date=date)
        Request.objects.create(ward=ward, nurse=nurse, kind="day_off", date=date)
        add_rule(ward, "max_days_on", days=5, nurse=nurse)
        record(ward, elm.manager, "nurses", "Added.", nurse)
        published_roster(make_period(ward, date))
        run = finished_run(elm.period)
    run = finished_run(elm.period, [rotating_cells(run.document, turn) for turn in range(size)])
    names = "shift-types grades skills contracts nurses rules demand holidays requests"
    lists = [f"wards/{ward.pk}/{name}/" for name in f"{names} periods rosters changes".split()]
    lists += [f"periods/{elm.period.pk}/runs/", f"runs/{run.pk}/candidates/", "wards/"]
    counts = []
    for address in lists:
        with CaptureQueriesContext(connection) as queries:
            assert api.ids(address)
        counts.append(len(queries))
    return counts


def test_a_lists_queries_do_not_grow_with_the_ward(db):
    assert queries_by_list(6) == queries_by_list(3)
