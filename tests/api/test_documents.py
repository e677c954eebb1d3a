import pytest

from solvers import WardDocument, check, lower
from solvers.samples import demo_ward
from tests.support.factories import rotating_cells


@pytest.fixture
def document(api, period):
    return api.ok(f"GET {period}/document/")


def test_export_then_import_gives_the_same_ward_and_the_same_scores(api):
    def through_a_new_ward(sent):
        address = f"wards/{api.ok('POST wards/', {'name': 'New'})['id']}/import/"
        period = api.ok(f"POST {address}", sent)["period"]
        assert api.ok(f"POST {address}", sent)["changes"] == []
        return api.ok(f"GET periods/{period}/document/")

    original = demo_ward()
    exported = through_a_new_ward(original.dump())
    assert through_a_new_ward(exported) == exported
    cells = rotating_cells(original)
    before, after = (check(lower(ward), cells) for ward in (original, WardDocument.parse(exported)))
    assert before.penalty > 0
    assert (after.objectives, sorted(after.hard)) == (before.objectives, sorted(before.hard))


def test_a_dry_run_lists_the_changes_and_saves_none(elm, api, ward, period, document):
    sent = document | {"nurses": [*document["nurses"], {"id": "fay"}], "name": "Oak"}
    dry = api.ok(f"POST {ward}/import/?dry_run=true", sent)
    assert {"action": "add", "part": "nurses", "id": "fay", "changed": []} in dry["changes"]
    assert (api.ok(f"GET {period}/document/"), elm.ward.changes.count()) == (document, 0)
    assert api.ok(f"POST {ward}/import/", sent) == dry | {"dry_run": False}
    assert elm.ward.changes.count() == 1


def test_nothing_is_deleted_unless_the_call_asks(api, ward, document):
    sent = document | {"demand": document["demand"][:1]}
    api.ok(f"POST {ward}/import/", sent)
    assert len(api.ids(f"{ward}/demand/")) == 3
    api.ok(f"POST {ward}/import/?prune=true", sent)
    assert len(api.ids(f"{ward}/demand/")) == 1


def test_one_fault_saves_nothing_and_all_are_named(api, ward, period, document):
    nurses = [{"id": "fay"}, {"id": "gil", "contract": "ful"}, {"id": "hal", "grade": "x"}]
    assert api.refused(f"POST {ward}/import/", document | {"nurses": nurses}) == (
        400,
        ("nurses[1].contract", "invalid"),
        ("nurses[2].grade", "invalid"),
    )
    overlapping = document | {"start": "2035-01-09", "nurses": nurses[:1]}
    assert api.refused(f"POST {ward}/import/", overlapping) == (400, (None, "invalid"))
    assert api.ok(f"GET {period}/document/") == document
