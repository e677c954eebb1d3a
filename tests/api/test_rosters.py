import pytest

from scheduling.models import Run
from solvers import read_roster
from tests.support.api import Api
from tests.support.factories import add_rule, cells_of, finished_run

KEY = {"headers": {"Idempotency-Key": "march"}}
IDLE = "......."
CELLS = cells_of(ann="EEEEEEE", bea="LLLLLLL", cat="NNNNN..", dee=IDLE, eve=IDLE)


@pytest.fixture
def candidate(elm):
    return f"candidates/{finished_run(elm.period, [CELLS]).candidates.get().pk}"


def test_a_run_answers_202_with_its_address_and_a_key_never_starts_a_second(api, period):
    started = api(f"POST {period}/runs/", {"seconds": 5}, **KEY)
    address = f"runs/{started.json()['id']}/"
    assert (started.status_code, started["Location"]) == (
        202,
        f"http://testserver/api/v1/{address}",
    )
    assert api.ok(f"GET {address}")["progress"]["phase"] == "no_worker"
    assert api.ok(f"POST {address}stop/")["active"] is False
    again = api(f"POST {period}/runs/", {"seconds": 5}, **KEY)
    assert (again.status_code, again["Location"]) == (202, started["Location"])
    other = api.refused(f"POST {period}/runs/", {"seconds": 6}, **KEY)
    assert (other, Run.objects.count()) == ((409, ("Idempotency-Key", "key_reused")), 1)


def test_without_a_key_a_retry_gives_the_run_that_is_going(api, ward, period):
    def start():
        return api.ok(f"POST {period}/runs/")["id"]

    first = start()
    assert start() == first
    api.ok(f"POST runs/{first}/stop/")
    second = start()
    assert first != second == start()
    api.ok(f"DELETE {ward}/nurses/eve/")
    assert start() not in (first, second)
    assert api.refused(f"POST {period}/runs/", {"seed": 1}) == (409, (None, "busy"))
    assert api.ids(f"{period}/runs/?state=stopped") == [first]


@pytest.mark.parametrize(
    "settings", [{"seconds": 0}, {"engine": "x"}, {"objectives": ["x"]}, {"options": {"x": 1}}]
)
def test_a_runs_settings_are_checked(api, period, settings):
    assert api.refused(f"POST {period}/runs/", settings) == (400, (*settings, "invalid"))


def test_a_candidate_comes_with_the_checkers_findings(elm, api, candidate):
    response = api(f"GET {candidate}/")
    found = response.json()
    assert read_roster(response.content) == CELLS
    assert (found["penalty"], found["figures"]["nights_short"], found["stale"]) == (200, 2, False)
    assert [(v["rule"], v["dates"]) for v in found["violations"]] == [
        ("demand", ["2035-01-13"]),
        ("demand", ["2035-01-14"]),
    ]
    [listed] = api.ok(f"GET runs/{found['run']}/candidates/")["results"]
    [card] = api.ok(f"GET runs/{found['run']}/shortlist/")["results"]
    assert found.items() > listed.items()
    assert (card["candidate"], card["recommended"]) == (listed, True)
    add_rule(elm.ward, "max_days_on", days=5)
    assert api.ok(f"GET {candidate}/")["stale"] is True


def test_publishing_needs_a_reason_for_a_broken_must_which_no_nurse_reads(elm, api, candidate):
    add_rule(elm.ward, "max_days_on", days=5)
    line = f"POST {candidate}/publish/"
    assert api.refused(line) == (400, ("reason", "reason_needed"))
    roster = api.ok(line, {"reason": "Agreed"})
    assert (roster["version"], roster["roster"], roster["reason"]) == (1, CELLS, "Agreed")
    night = {"start": "21:00:00", "end": "07:00:00", "minutes": 600, "night": True}
    assert roster["shift_types"][2] == {"id": "N", "name": "Night", **night}
    assert Api(elm.nurse).ok(f"GET rosters/{roster['id']}/") == roster | {"reason": ""}
    assert api.refused(line, {"reason": "Agreed"}) == (409, (None, "stale"))
    assert api.refused(line, {"replaces": 1}) == (409, (None, "unchanged"))


def test_a_draft_is_adjusted_whole_or_not_at_all_and_published(api, ward, period, candidate):
    first = api.ok(f"POST {candidate}/publish/")
    draft, line = api.ok(f"POST {candidate}/choose/"), f"PATCH {period}/draft/"
    night = {"nurse": "dee", "date": "2035-01-13", "shift": "N"}
    for wrong, field in [({"shift": "Q"}, "changes[1].shift"), ({"nurse": "zoe"}, "changes[1]")]:
        changes = [night, night | {"nurse": "eve"} | wrong]
        assert api.refused(line, {"changes": changes}) == (400, (field, "invalid"))
    assert api.ok(f"GET {period}/draft/") == draft
    assert api.ok(line, {"changes": [night]})["penalty"] == 100
    seen = {"revision": draft["revision"], "replaces": 1}
    assert api.refused(f"POST {period}/draft/publish/", seen) == (409, ("revision", "stale"))
    assert api.refused(f"POST {candidate}/choose/") == (409, (None, "stale"))

    second = api.ok(f"POST {period}/draft/publish/", {"replaces": 1})
    assert api.ok(f"GET {period}/")["current_roster"] == second["id"]
    assert api.ids(f"{ward}/rosters/") == [second["id"], first["id"]]
    assert api.ids(f"{ward}/rosters/?current=true&last_day=2035-01-08") == [second["id"]]
    assert "dee,Dee,,,,,,N," in api(f"GET rosters/{second['id']}/roster.csv").text
    assert api(f"GET rosters/{second['id']}/roster.xlsx").content.startswith(b"PK")
    assert api.refused(f"DELETE {period}/") == (409, (None, "in_use"))
