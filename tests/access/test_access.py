"""Walks the table of URLs with every method, as every kind of caller."""

import re
from collections import Counter
from dataclasses import replace

import pytest
from django.db import connection, transaction
from django.test import Client
from django.urls import resolve

from tests.access.routes import Route, parameters, patterns
from tests.access.table import ROUTES
from tests.access.world import PRIVATE, WARD_NAME, World

WRITE = re.compile(r'(INSERT|UPDATE|DELETE) (?!.*"django_session"|"wards_token" SET "calls")')
FORM = "application/x-www-form-urlencoded"
REFUSED = (401, 403, 404)


@pytest.fixture(scope="module")
def world(django_db_setup, django_db_blocker):
    """Made once, inside a transaction that is never committed."""
    with django_db_blocker.unblock(), transaction.atomic():
        world = World()
        world.sessions = {}
        for caller, user in world.users.items():
            client = Client()
            if user:
                client.force_login(user)
            world.sessions[caller] = {name: cookie.value for name, cookie in client.cookies.items()}
        yield world
        transaction.set_rollback(True)


def call(world, client, caller, method, route):
    """The response and the statements that wrote to the database, which are then undone."""
    url, body = route.url(world), "" if method == "GET" else route.body(world)
    headers = {"Authorization": f"Bearer {world.secrets.get(caller)}"}  # only the API reads it
    client.cookies.clear()
    client.cookies.load(world.sessions[caller])
    writes = []

    def note_writes(execute, sql, *arguments):
        if WRITE.match(sql):
            writes.append(sql)
        return execute(sql, *arguments)

    with transaction.atomic(), connection.execute_wrapper(note_writes):
        response = client.generic(method, url, body, FORM, headers=headers)
        response.body = response.getvalue().decode(errors="replace")
        transaction.set_rollback(True)
    return response, writes


def asks_to_sign_in(response):
    return bool(re.match(r"/(sign-in|admin/login)/\?next=", response.get("Location", "")))


def methods_of(world, route):
    """A page tells only GET from POST. A view of the API, which has a `cls`, knows more methods."""
    view = resolve(route.url(world).partition("?")[0]).func
    return ["GET", "POST", *(["PUT", "PATCH", "DELETE"] if hasattr(view, "cls") else [])]


def faults(world, client, route):
    for method in methods_of(world, route):
        allowed = route.allowed(method)
        answers = {caller: call(world, client, caller, method, route) for caller in world.users}
        unsupported = bool(allowed) and answers[allowed[-1]][0].status_code == 405
        for caller, (response, writes) in answers.items():
            status = response.status_code
            refused = status in REFUSED or asks_to_sign_in(response)
            outside = caller in ("stranger", "outsider") and not route.names_the_ward
            checks = {
                "is let in": caller not in allowed and not (refused or unsupported),
                "is kept out": caller in allowed and refused and not unsupported,
                "changes something": writes and (caller not in allowed or unsupported),
                "learns that it exists": (
                    caller == "outsider" and status == 403 and parameters()[route.name]
                )
                and not unsupported,
                "reads the ward's name": outside and WARD_NAME in response.body,
                "reads what is private": (
                    caller not in ("senior", "manager") and PRIVATE in response.body
                ),
            }
            yield from (f"{method}: the {caller} {f} ({status})" for f in checks if checks[f])


def test_every_url_has_a_stated_rule():
    assert set(parameters()) == {route.name for route in ROUTES}


def test_no_two_urls_share_a_name():
    assert [name for name, n in Counter(name for name, _ in patterns()).items() if n > 1] == []


@pytest.mark.parametrize("route", ROUTES, ids=str)
def test_a_url_lets_in_exactly_those_whom_its_rule_names(world, db, client, route):
    assert list(faults(world, client, route)) == []


def test_a_manager_cannot_reach_another_wards_row_through_her_own_ward(world, db, client):
    answers = {}
    for route in ROUTES:
        ids = [name for name in parameters()[route.name] if name == "pk" or name.endswith("_id")]
        if "ward_id" in ids and len(ids) > 1:
            mixed = replace(route, args=route.args | {"ward_id": "other_ward"})
            for method in methods_of(world, route):
                response, _writes = call(world, client, "outsider", method, mixed)
                answers[route.name, method] = response.status_code
    assert answers
    assert {key: status for key, status in answers.items() if status not in (404, 405)} == {}


def test_the_walk_notices_a_rule_that_is_not_kept(world, db, client):
    found = list(faults(world, client, Route("members", ("senior",), write=("manager",))))
    assert found == ["GET: the senior is kept out (403)", "GET: the manager is let in (200)"]


def test_the_walk_notices_a_write(world, db, client):
    found = faults(world, client, Route("member-remove", ("manager",), write=()))
    assert "POST: the manager changes something (302)" in found


@pytest.mark.parametrize("route", [r for r in ROUTES if "token" in r.args], ids=str)
def test_a_link_with_a_wrong_secret_leads_nowhere(world, db, client, route):
    wrong = Route(route.name, (), args=route.args | {"token": "=" + "x" * 43})
    assert client.get(wrong.url(world)).status_code == 404
