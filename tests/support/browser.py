"""Fixtures for the system's Chromium against a live server."""

import os
import threading

import pytest
from django.core import signals
from playwright.sync_api import expect, sync_playwright

from tests.support.needs import program
from tests.support.waiting import wait_until

DESKTOP = {"width": 1440, "height": 900}
PHONE = {"width": 390, "height": 844}
PATIENCE_MS = 60_000
# The headless shell is the same engine without a browser around it, and costs far less to run.
CHROMIUMS = "chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
# A test's page lasts a second: too short for optimising its scripts or collecting garbage to pay.
SHORT_LIVED = (
    "--js-flags=--no-maglev --no-turbofan --single-threaded --no-flush-bytecode"
    " --min-semi-space-size=64 --initial-old-space-size=512"
)

# A test is quicker than any person, and would click before a page's scripts have run.
NO_CLICKS_UNTIL_READY = """{
  const sheet = new CSSStyleSheet();
  sheet.replaceSync("* { pointer-events: none !important }");
  document.adoptedStyleSheets.push(sheet);
  addEventListener("DOMContentLoaded", () => sheet.replaceSync(""));
}"""


def pytest_itemcollected(item):
    if "browser" in item.fixturenames:
        item.add_marker("browser")


@pytest.fixture(scope="session")
def browser():
    chromium = program(*CHROMIUMS)
    # Playwright keeps an event loop in this thread, which Django mistakes for async code.
    os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=[*OFFLINE, SHORT_LIVED])


@pytest.fixture
def browser_errors():
    """Script errors, policy violations and failed loads so far. Any left at the end fail the test.

    A test that provokes one on purpose checks it and clears the list.
    """
    errors = []
    yield errors
    assert errors == []


@pytest.fixture
def server(live_server, transactional_db):
    """The live server, which ends its answers before the tables are emptied.

    A page may leave a call behind, and on PostgreSQL that could deadlock with the emptying.
    """
    answering = set()

    def begin(**_details):
        answering.add(threading.get_ident())

    def end(**_details):
        answering.discard(threading.get_ident())

    signals.request_started.connect(begin)  # weakly, so only for as long as this fixture lasts
    signals.request_finished.connect(end)
    yield live_server
    wait_until(lambda: answering <= {threading.get_ident()}, "the server's last answer")


@pytest.fixture
def new_page(browser, server, browser_errors, client, settings):
    """`new_page(user=None, phone=False)` opens a page with its own cookies; URLs are relative."""
    contexts = []

    def note(message):
        is_guess = message.location["url"].endswith("/favicon.ico")  # on a page that names no icon
        if message.type == "error" and not is_guess and not _is_refusal(message):
            browser_errors.append(f"{message.text} ({message.location['url']})")

    def open_page(user=None, phone=False):
        viewport = PHONE if phone else DESKTOP
        context = browser.new_context(
            base_url=server.url,
            viewport=viewport,
            locale="en-GB",
            reduced_motion="reduce",  # with no graphics card, a moving bar takes much of a core
        )
        contexts.append(context)
        context.set_default_timeout(PATIENCE_MS)
        context.add_init_script(NO_CLICKS_UNTIL_READY)
        context.on("console", note)
        context.on("weberror", lambda failure: browser_errors.append(str(failure.error)))
        if user:
            client.cookies.clear()
            client.force_login(user)
            name = settings.SESSION_COOKIE_NAME
            cookie = {"name": name, "value": client.cookies[name].value, "url": server.url}
            context.add_cookies([cookie])
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()


@pytest.fixture
def page(new_page):
    """A desktop page with nobody signed in."""
    return new_page()


def _is_refusal(message):
    """Chromium logs every 4xx answer, but refusing bad input or a stale write is no fault."""
    statuses = (400, 409, 422, 429)
    return any(f"responded with a status of {status}" in message.text for status in statuses)
