import datetime as dt
import hashlib
from concurrent.futures import ThreadPoolExecutor

from django.db import connection
from django.test import Client
from django.utils import timezone

from api import gate
from tests.support.api import Api
from tests.support.factories import small_ward
from wards import accounts
from wards.models import Token


def status_with(secret):
    headers = {"Authorization": f"Bearer {secret}"}
    return Client().get("/api/v1/wards/", headers=headers).status_code


def test_a_token_is_shown_once_stored_hashed_and_revoked(elm, client):
    client.force_login(elm.senior)
    made = client.post("/account/tokens/", {"name": "Payroll", "read_only": "on"})
    secret, [row] = made.context["secret"], Token.objects.values()
    assert secret in made.text
    assert (row["digest"], row["read_only"]) == (hashlib.sha256(secret.encode()).hexdigest(), True)
    assert secret not in f"{row} {client.get('/account/tokens/').text} {dict(client.session)}"
    assert status_with(secret) == 200
    client.post(f"/account/tokens/{row['id']}/revoke/")
    assert status_with(secret) == 401


def test_reloading_the_page_makes_no_second_token(elm, client):
    client.force_login(elm.senior)
    client.post("/account/tokens/", {"name": "Payroll"})
    assert "already have a token" in client.post("/account/tokens/", {"name": "Payroll"}).text
    assert Token.objects.count() == 1


def test_a_session_is_no_way_in(elm, client):
    client.force_login(elm.manager)
    response = client.get("/api/v1/wards/")
    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")
    assert response.json()["errors"][0]["code"] == "not_authenticated"


def test_a_read_only_token_changes_nothing(elm, ward, period):
    api = Api(elm.manager, read_only=True)
    assert api.ok(f"GET {ward}/")["name"] == "Elm Ward"
    for line in ("POST wards/", f"PATCH {ward}/", f"DELETE {period}/", f"PUT {ward}/skills/x/"):
        assert api.refused(line, {"name": "New"}) == (403, (None, "read_only"))


def test_a_token_ends_with_a_password_reset_or_with_its_account(elm):
    reset, closed = Api(elm.manager), Api(elm.senior)
    link = accounts.find_password_link(accounts.password_path(elm.manager).split("/")[-2])
    accounts.reset_password(link, "a quite different phrase")
    elm.senior.is_active = False
    elm.senior.save()
    assert reset.refused("GET wards/") == closed.refused("GET wards/") == (401, (None, "bad_token"))


def test_a_token_is_throttled_until_its_minute_is_over(elm, api):
    began = timezone.now()
    Token.objects.update(counted_from=began, calls=599)
    assert api("GET wards/").status_code == 200
    assert api.refused("GET wards/") == (429, (None, "throttled"))
    assert 1 <= int(api("GET wards/")["Retry-After"]) <= 60
    assert Api(elm.manager)("GET wards/").status_code == 200
    Token.objects.update(counted_from=began - dt.timedelta(seconds=61))
    assert api("GET wards/").status_code == 200
    assert set(Token.objects.values_list("calls", flat=True)) == {1}


def test_calls_on_many_connections_share_one_count(transactional_db, monkeypatch):
    monkeypatch.setattr(gate, "CALLS_A_MINUTE", 5)
    secret = Api(small_ward().manager).secret

    def call(_number):
        try:
            return status_with(secret)
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(call, range(12))) == [200] * 5 + [429] * 7
