import pytest

from tests.support.api import Api


def history(elm):
    return [change.summary for change in elm.ward.changes.order_by("pk")]


def test_a_ward_is_made_from_a_template_changed_and_deleted(elm):
    api = Api(elm.nurse)
    made = api("POST wards/", {"name": "Oak", "template": "long-days"})
    oak = f"wards/{made.json()['id']}"
    assert (made.status_code, made["Location"]) == (201, f"http://testserver/api/v1/{oak}/")
    assert api.ids(f"{oak}/shift-types/") == ["D", "N"]
    changed = api.ok(f"PATCH {oak}/", {"country": "NL"})
    assert changed == made.json() | {"country": "NL"}
    roles = [(ward["name"], ward["role"]) for ward in api.ok("GET wards/")["results"]]
    assert roles == [("Elm Ward", "nurse"), ("Oak", "manager")]
    assert api.refused(f"DELETE {oak}/") == (400, ("name", "invalid"))
    api.ok(f"DELETE {oak}/?name=Oak")
    assert api.ids("wards/") == [elm.ward.pk]


def test_a_nurse_goes_by_her_staff_number_and_sending_her_twice_changes_nothing(elm, api, ward):
    move = {"date": "2035-02-01", "contract": "full"}
    fay = {"name": "Fay", "grade": "hca", "skills": ["iv"], "contract_changes": [move]}
    address = f"{ward}/nurses/007%2FB/"
    first, second = api(f"PUT {address}", fay), api(f"PUT {address}", fay)
    assert (first.status_code, second.status_code) == (201, 200)
    unsaid = {"secondary_skills": [], "contract": None, "first_day": None, "last_day": None}
    assert api.ok(f"GET {address}") == first.json() == {"id": "007/B", **fay, **unsaid}
    assert len(history(elm)) == 2  # she was added, and will move
    assert api.ok(f"PATCH {address}", {"name": "Faye"}) == first.json() | {"name": "Faye"}
    bare = api.ok(f"PUT {address}", {"name": "Faye"})
    assert (bare["grade"], bare["skills"], bare["contract_changes"]) == (None, [], [])
    api.ok(f"DELETE {address}")
    assert api(f"GET {address}").status_code == 404


@pytest.mark.parametrize(
    ("line", "body", "expected"),
    [
        ("POST nurses/", {"id": "ann"}, (409, ("id", "exists"))),
        ("POST nurses/", {}, (400, ("name", "required"))),
        ("PATCH nurses/ann/", {"id": "anne"}, (400, ("id", "invalid"))),
        ("PATCH nurses/ann/", {"skills": ["iv", "icu"]}, (400, ("skills[1]", "invalid"))),
        (
            "PATCH nurses/ann/",
            {"contract_changes": [{"contract": "full"}]},
            (400, ("contract_changes[0].date", "required")),
        ),
        ("POST shift-types/", {"id": "X", "code": "e", "minutes": 1}, (400, ("code", "invalid"))),
        ("PATCH shift-types/E/", {"start": "07:00+01:00"}, (400, ("start", "invalid"))),
        ("PATCH shift-types/E/", {"end": None}, (400, (None, "invalid"))),
        ("PUT contracts/x/", {"hours_per_week": 169}, (400, ("hours_per_week", "invalid"))),
        ("DELETE contracts/full/", None, (409, (None, "in_use"))),
        ("POST rules/", {"kind": "max_days_on", "days": 0}, (400, ("days", "invalid"))),
        ("POST rules/", {"kind": "no_lone_night", "nurse": "zoe"}, (400, ("nurse", "invalid"))),
        ("PUT rules/%20/", {"kind": "no_lone_night"}, (400, ("id", "invalid"))),
        ("POST demand/", {"shifts": ["Q"]}, (400, ("shifts", "invalid"))),
        ("POST demand/", {"shifts": ["E"], "weekdays": ["sat"]}, (409, (None, "exists"))),
        ("POST holidays/", {"date": "1066-10-14"}, (400, ("date", "invalid"))),
        ("POST periods/", {"start": "2035-01-14", "end": "2035-01-20"}, (400, (None, "invalid"))),
    ],
)
def test_what_the_pages_refuse_is_refused(elm, api, ward, line, body, expected):
    assert api.refused(line.replace(" ", f" {ward}/"), body) == expected
    assert history(elm) == []


def test_a_rule_is_added_changed_and_removed_with_its_history(elm, api, ward):
    rule = api.ok(f"POST {ward}/rules/", {"kind": "max_days_on", "days": 5, "contract": "full"})
    assert (rule["id"], rule["weight"]) == ("max-days-on", "must")
    assert api.ok(f"PATCH {ward}/rules/max-days-on/", {"days": 4}) == rule | {"days": 4}
    assert api.ids(f"{ward}/rules/?contract=full") == ["max-days-on"]
    assert api.ids(f"{ward}/rules/?kind=min_rest") == []
    api.ok(f"DELETE {ward}/rules/max-days-on/")
    changes = api.ok(f"GET {ward}/changes/?topic=rules")["results"]
    assert [change["summary"].split()[0] for change in changes] == ["Removed", "Changed", "Added"]
    assert {change["user"] for change in changes} == {elm.manager.name}


def test_a_line_of_demand_keeps_only_the_weights_that_differ(elm, api, ward):
    body = {"shifts": ["N"], "date": "2035-01-09", "minimum": 2, "weights": {"below_minimum": 500}}
    line = api.ok(f"POST {ward}/demand/", body)
    address = f"demand/{line['id']}/"
    assert (line["weights"]["below_minimum"], line["weights"]["above_maximum"]) == (500, 30)
    assert api.ok(f"PATCH {address}", line) == line
    assert api.ok(f"PATCH {address}", {"maximum": 3}) == line | {"maximum": 3}
    assert api.refused(f"PATCH {address}", {"date": None}) == (409, (None, "exists"))
    assert elm.ward.demand.get(pk=line["id"]).weights == {"below_minimum": 500}
    assert len(history(elm)) == 2
    assert api.ids(f"{ward}/demand/?weekly=false") == [line["id"]]
    api.ok(f"DELETE {address}")
    assert api.ids(f"{ward}/demand/?first_day=2035-01-01") == []


def test_a_period_is_made_closed_and_deleted(api, ward):
    made = api.ok(f"POST {ward}/periods/", {"start": "2035-01-15", "end": "2035-01-28"})
    address = f"periods/{made['id']}/"
    assert (made["requests_open"], made["current_roster"]) == (True, None)
    assert api.ok(f"PATCH {address}", {"requests_open": False}) == made | {"requests_open": False}
    assert api.ids(f"{ward}/periods/?first_day=2035-01-15") == [made["id"]]
    api.ok(f"DELETE {address}")
    assert api(f"GET {address}").status_code == 404
