"""A real Celery worker on the test database."""

import os

import pytest
from django.conf import settings
from django.db import connection

from tests.support.processes import CHECKOUT, Process
from tests.support.steady import STEADY_WARDROTA


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that want the worker come last, so that it never touches another test's runs."""
    yield
    items.sort(key=lambda item: "worker" in getattr(item, "fixturenames", ()))


@pytest.fixture(scope="session")
def worker_process(django_db_setup):
    database = connection.settings_dict
    environment = {
        "WARDROTA_HEARTBEAT_SECONDS": "0.3",
        "WARDROTA_LOG_PERSONAL_DATA": "1",
        "WARDROTA_THREADS": "1",
        "DJANGO_SETTINGS_MODULE": "wardrota.settings",
    }
    if connection.vendor == "postgresql":
        url = "postgres://{USER}@{HOST}:{PORT}/{NAME}".format(**database)
        environment |= {"DATABASE_URL": url, "REDIS_URL": settings.CELERY_BROKER_URL}
    command = [*STEADY_WARDROTA, "worker"]
    with Process(command, cwd=CHECKOUT, env=os.environ | environment) as process:
        yield process


@pytest.fixture
def worker(worker_process, transactional_db):
    """A warm worker for both queues. What it logged is shown when the test fails."""
    from scheduling import runs
    from scheduling.models import Run, Worker

    logged_before = len(worker_process.output)
    worker_process.wait_until(Worker.objects.filter(ready=True).exists, "the compilation")
    yield worker_process
    for run in Run.objects.filter(finished_at=None):
        runs.stop_run(run)
    busy = Run.objects.filter(state=Run.State.RUNNING, finished_at=None)
    worker_process.wait_until(lambda: not busy.exists(), "the end of the last search")
    print(worker_process.output[logged_before:])
