"""The schema, its page, and whether the API keeps to it.

WARDROTA_TEST_API_EXAMPLES=100 sends that many calls of each kind to each operation.
"""

import os
import re
from contextlib import contextmanager

import schemathesis
from django.core import signals
from django.db import close_old_connections, transaction
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.validation import validate_schema
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st
from playwright.sync_api import expect
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from api.tokens import make_token
from tests.access.world import World
from tests.support.factories import small_ward
from wardrota.wsgi import application

EXAMPLES = int(os.environ.get("WARDROTA_TEST_API_EXAMPLES", "3"))
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]
# Random ids name nothing, so most bodies would be refused before they reached the ward.
REAL_IDS = {
    "nurse": "ann",
    "grade": "rn",
    "skill": "iv",
    "contract": "full",
    "shifts": ["E"],
    "skills": ["iv"],
    "secondary_skills": [],
    "time_zone": "UTC",
    "country": "NL",
}


def test_the_schema_is_valid_and_made_without_a_warning():
    GENERATOR_STATS.reset()
    schema = SchemaGenerator().get_schema(public=True)
    assert not GENERATOR_STATS
    validate_schema(schema)
    used = set(re.findall(r"#/components/schemas/(\w+)", str(schema)))
    assert used == set(schema["components"]["schemas"])


def test_a_call_can_be_tried_on_the_page_with_no_other_site(page, live_server):
    secret, asked = make_token(small_ward().manager, "Trial"), []
    page.on("request", lambda request: asked.append(request.url))
    page.goto("/api/v1/docs/")
    page.get_by_role("button", name="Authorize").click()
    page.locator(".auth-container input").fill(secret)
    page.locator(".auth-container .authorize").click()
    page.locator(".auth-container .btn-done").click()
    page.get_by_text("List the caller's wards").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("Elm Ward")
    assert [url for url in asked if not url.startswith((live_server.url, "data:"))] == []


@contextmanager
def connection_kept_open():
    """As Django's test client does, so that each call can be rolled back."""
    moments = (signals.request_started, signals.request_finished)
    for signal in moments:
        signal.disconnect(close_old_connections)
    try:
        yield
    finally:
        for signal in moments:
            signal.connect(close_old_connections)


def ids_in(path, world):
    ids = {}
    for name in re.findall(r"\{(\w+)_id\}", path):
        ids[f"{name}_id"] = getattr(world, "next_period" if name == "period" else name).pk
    for sort in re.findall(r"([\w-]+)s/\{id\}", path):
        ids["id"] = getattr(world, sort.replace("-", "_")).key
    return ids


def statuses_of(operation, mode, world):
    seen = set()
    cases = operation.as_strategy(mode, path_parameters=ids_in(operation.path, world))

    @seed(2035)
    @settings(
        max_examples=EXAMPLES,
        phases=[Phase.generate],
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    @given(cases, st.booleans())
    def call(case, keeps_its_ids):
        if isinstance(case.body, dict) and not keeps_its_ids:
            case.body |= {name: REAL_IDS[name] for name in REAL_IDS if name in case.body}
        with transaction.atomic():
            response = case.call(headers={"Authorization": f"Bearer {world.secrets['manager']}"})
            transaction.set_rollback(True)
        case.validate_response(response, checks=CHECKS)
        seen.add(response.status_code)

    call()
    return seen


def test_schemathesis_finds_no_server_error_and_no_breach_of_the_schema(db, subtests):
    world, seen = World(), set()
    config = schemathesis.Config.from_dict({"generation": {"with-security-parameters": False}})
    with connection_kept_open():
        schema = schemathesis.openapi.from_wsgi("/api/v1/schema/", application, config=config)
        for operation in (found.ok() for found in schema.get_all_operations()):
            with subtests.test(operation.label):
                statuses = statuses_of(operation, GenerationMode.POSITIVE, world)
                if len(operation.body) or len(operation.query):
                    statuses |= statuses_of(operation, GenerationMode.NEGATIVE, world)
                assert 200 in statuses or operation.method != "get"
                seen |= statuses
    assert seen >= {200, 201, 202, 204, 400, 409}
