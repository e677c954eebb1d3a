"""Fixtures for every test.

The suite runs on SQLite and the folder broker, or, with WARDROTA_TEST_DATABASE=postgresql, on a
PostgreSQL and a Redis that it starts itself.
"""

import os

import pytest
from django.conf import settings

from tests.support.processes import PostgreSQL, Redis
from wardrota.memory import settle

pytest_plugins = ["tests.support.browser", "tests.support.worker"]


@pytest.fixture(scope="session")
def postgresql():
    with PostgreSQL() as server:
        yield server


@pytest.fixture(scope="session")
def redis():
    with Redis() as server:
        yield server


@pytest.fixture(scope="session")
def django_db_modify_db_settings(request):
    """Start the servers only when a test first asks for the database."""
    database = settings.DATABASES["default"]
    if database["ENGINE"].endswith("postgresql"):
        database["PORT"] = request.getfixturevalue("postgresql").port
        settings.CELERY_BROKER_URL = request.getfixturevalue("redis").url


def pytest_collection_finish():
    settle()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _forbid_skipping_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _forbid_skipping_in_ci((yield))


def _forbid_skipping_in_ci(report):
    """`.ci/run` installs all that the tests need, so a skip there is a test that never runs."""
    if report.skipped and os.environ.get("WARDROTA_TEST_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"Nothing may be skipped in CI: {report.longrepr}"
    return report
