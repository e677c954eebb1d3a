import logging

from celery import shared_task
from django.contrib.auth.decorators import login_not_required
from django.urls import path

from wardrota.logs import ImpersonalFormatter

NAME = "Amara Okafor"


@login_not_required
def failing(request, token):
    try:
        {}[NAME]
    except KeyError as error:
        raise ValueError(f"{NAME} is off sick") from error


urlpatterns = [path("feeds/<token>/", failing)]


def test_a_fault_is_logged_by_route_and_place_without_secret_or_name(client, settings, caplog):
    settings.ROOT_URLCONF = __name__
    client.raise_request_exception = False
    client.get("/feeds/s3cret/")
    [record] = [record for record in caplog.records if record.levelno == logging.ERROR]
    line = ImpersonalFormatter().format(record)
    assert line.startswith("GET /feeds/<token>/ answered 500")
    for clue in ("in failing", "builtins.ValueError", "builtins.KeyError"):
        assert clue in line
    assert "s3cret" not in line
    assert "Okafor" not in line


def test_a_task_that_fails_is_logged_without_the_exceptions_message(caplog):
    shared_task(failing).apply([None, "token"])
    [record] = [record for record in caplog.records if record.levelno == logging.ERROR]
    line = ImpersonalFormatter().format(record)
    assert "builtins.ValueError" in line
    assert "Okafor" not in line
