import pytest
from django.db import OperationalError

from api.views import wards


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (b'{"name": ', (400, (None, "bad_json"))),
        (b'{"name": "A", "name": "B"}', (400, (None, "bad_json"))),
        (b"[]", (400, (None, "bad_json"))),
        (b'{"name": "\xff"}', (400, (None, "bad_json"))),
        (b'{"name": ' + b"[" * 17 + b"]" * 17 + b"}", (400, (None, "bad_json"))),
        (b"[" * 500_000, (400, (None, "bad_json"))),
        (b" " * (2**20 + 1), (413, (None, "too_large"))),
        (b"", (400, (None, "no_body"))),
        (b"{}", (400, ("name", "required"))),
        (b'{"name": "A", "colour": 1}', (400, ("colour", "unknown"))),
        (b'{"name": "A\\u0000"}', (400, ("name", "invalid"))),
        (b'{"name": "A\\ud800"}', (400, ("name", "invalid"))),
        (b'{"name": "A\\nB"}', (400, ("name", "invalid"))),
        (b'{"name": "A", "min_granted": NaN}', (400, ("min_granted", "invalid"))),
        (b'{"name": "A", "time_zone": "Mars"}', (400, ("time_zone", "invalid"))),
        (b'{"name": "A", "weekend_days": ["sat", 7]}', (400, ("weekend_days[1]", "invalid"))),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_a_bad_body_is_refused_at_its_field(api, body, expected):
    assert api.refused("POST wards/", body) == expected
    assert api.ok("GET wards/")["count"] == 1


def test_json_as_windows_saves_it_is_read(api):
    for encoding in ("utf-8-sig", "utf-16"):
        assert api.ok("POST wards/", '{"name": "Süd"}\r\n'.encode(encoding))["name"] == "Süd"


def test_every_other_refusal_has_the_same_shape(api, ward):
    form = {"content_type": "application/x-www-form-urlencoded"}
    assert api.refused("POST wards/", "name=A", **form) == (415, (None, "unsupported_media_type"))
    for address in ("wards", "nowhere/", f"wards/{10**30}/", f"{ward}/nurses/%00/"):
        assert api.refused(f"GET {address}") == (404, (None, "not_found"))
    for line in ("DELETE wards/", "POST schema/"):
        assert api.refused(line) == (405, (None, "method_not_allowed"))
    assert api.refused("GET wards/?limit=0") == (400, ("limit", "invalid"))
    assert api.refused("GET wards/?" + "a=1&" * 2_000) == (400, (None, "invalid"))
    assert api.refused(f"POST {ward}/import/?dryrun=true", {}) == (400, ("dryrun", "unknown"))
    html = {"headers": {"Accept": "text/html"}}
    assert api.refused("GET runs/1/", **html) == (404, (None, "not_found"))


def test_an_oversize_import_is_refused_before_it_is_read(api, ward):
    """The test client fails a read past the bytes that were really sent."""
    claim = {"CONTENT_LENGTH": str(20 * 2**20 + 1)}
    assert api.refused(f"POST {ward}/import/", b"{}", **claim) == (413, (None, "too_large"))
    assert api.refused(f"POST {ward}/import/", b"[" * 500_000) == (400, (None, "invalid"))


@pytest.mark.parametrize(
    ("fault", "expected"),
    [(KeyError, (500, (None, "server_error"))), (OperationalError, (503, (None, "unavailable")))],
)
def test_a_fault_of_ours_has_it_too(api, monkeypatch, fault, expected):
    def fail(*_):
        raise fault

    monkeypatch.setattr(wards, "page", fail)
    api.client.raise_request_exception = False
    assert api.refused("GET wards/") == expected
