import datetime as dt

import pytest

from tests.support.api import Api

DAY_OFF = {"nurse": "ann", "kind": "day_off", "date": "2035-01-09"}
LEAVE = {"nurse": "ann", "first_day": "2035-01-10", "last_day": "2035-01-11"}


def test_a_senior_nurse_adds_changes_and_removes_any_request(elm, ward):
    api = Api(elm.senior)
    dated = api.ok(f"POST {ward}/requests/", DAY_OFF)
    standing = {"nurse": "bea", "kind": "shift", "shifts": ["N"], "weekday": "fri", "priority": 7}
    weekly = api.ok(f"POST {ward}/requests/", standing)
    assert weekly.items() >= standing.items()
    assert api.refused(f"POST {ward}/requests/", DAY_OFF) == (400, (None, "invalid"))
    address = f"requests/{dated['id']}/"
    assert api.ok(f"PATCH {address}", {"priority": "must"}) == dated | {"priority": "must"}
    for odd in ("top", "9" * 5_000):
        assert api.refused(f"PATCH {address}", {"priority": odd}) == (400, ("priority", "invalid"))
    assert api.ids(f"{ward}/requests/?first_day=2035-01-10") == [weekly["id"]]
    assert api.ids(f"{ward}/requests/?nurse=ann&kind=day_off") == [dated["id"]]
    api.ok(f"DELETE {address}")
    assert (elm.ward.requests.count(), elm.ward.changes.count()) == (1, 4)


def test_a_nurse_keeps_to_her_own_row_her_allowance_and_the_deadline(elm, api, ward, period):
    ann, line = Api(elm.nurse), f"POST {ward}/requests/"
    api.ok(f"PATCH {ward}/", {"request_allowance": 1})
    assert ann.refused(line, DAY_OFF | {"nurse": "bea"}) == (403, (None, "forbidden"))
    assert ann.refused(line, DAY_OFF | {"priority": "must"}) == (400, ("priority", "invalid"))
    assert ann.refused(line, DAY_OFF | {"kind": "leave"}) == (400, (None, "invalid"))
    assert ann.refused(line, DAY_OFF | {"date": "2036-01-01"}) == (400, ("date", "invalid"))
    hers = ann.ok(line, DAY_OFF)
    assert "no requests left" in ann(line, DAY_OFF | {"date": "2035-01-10"}).text
    api.ok(f"PATCH {period}/", {"requests_open": False})
    assert "closed" in ann(f"DELETE requests/{hers['id']}/").text
    api.ok(f"PATCH {period}/", {"requests_open": True})
    ann.ok(f"DELETE requests/{hers['id']}/")
    assert not elm.ward.requests.exists()


def test_a_nurse_reads_neither_a_colleagues_requests_nor_what_others_noted(elm, api, ward):
    api.ok(f"POST {ward}/requests/", DAY_OFF | {"nurse": "bea"})
    api.ok(f"POST {ward}/leave/", LEAVE | {"note": "Under review"})
    api.ok(f"POST {ward}/requests/", DAY_OFF | {"note": "Asks too often"})
    rows = Api(elm.nurse).ok(f"GET {ward}/requests/")["results"]
    assert [(row["nurse"], row["note"]) for row in rows] == [("ann", "")] * 3


@pytest.mark.parametrize("way", ["a patch", "an import"])
def test_a_note_that_is_written_over_her_own_is_not_hers_to_read(elm, api, ward, period, way):
    ann = Api(elm.nurse)
    hers = ann.ok(f"POST {ward}/requests/", DAY_OFF | {"note": "Wedding"})
    assert hers["note"] == "Wedding"
    if way == "a patch":
        api.ok(f"PATCH requests/{hers['id']}/", {"note": "Not true"})
    else:
        document = api(f"GET {period}/document/").text
        api.ok(f"POST {ward}/import/", document.replace("Wedding", "Not true").encode())
    notes = [who.ok(f"GET requests/{hers['id']}/")["note"] for who in (api, ann)]
    assert notes == ["Not true", ""]


def test_leave_that_a_nurse_asks_for_waits_for_a_manager(elm, api, ward):
    ann, tomorrow = Api(elm.nurse), elm.ward.today() + dt.timedelta(1)
    asked = {"nurse": "ann", "first_day": tomorrow, "last_day": tomorrow}
    past = asked | {"first_day": "2000-01-01"}
    assert ann.refused(f"POST {ward}/leave/", past) == (400, ("first_day", "invalid"))
    [day] = ann.ok(f"POST {ward}/leave/", asked)["results"]
    decision = {"requests": api.ids(f"{ward}/requests/?state=pending"), "approve": True}
    assert api.ok(f"POST {ward}/leave/decide/", decision)["results"] == [
        day | {"state": "approved"}
    ]
    assert api.refused(f"POST {ward}/leave/decide/", decision) == (409, ("requests", "stale"))
    assert ann(f"DELETE requests/{day['id']}/").status_code == 400
