"""The demo's manager in Chromium, on an installation of its own whose worker is warm."""

import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from tests.support.browser import CHROMIUMS, DESKTOP, OFFLINE, PATIENCE_MS
from tests.support.installation import Installation
from tests.support.needs import program


@contextmanager
def managers_page() -> Iterator[Page]:
    """Signed in, and on the list of the demo ward's periods."""
    with tempfile.TemporaryDirectory() as home, Installation(Path(home)) as site:
        del site.environment["WARDROTA_THREADS"]
        server = site.serve("--demo")
        cold = "SELECT count(*) = 0 OR NOT min(ready) FROM scheduling_worker"
        server.wait_until(lambda: not site.value(cold), "the compilation")
        [(email, password)] = re.findall(r"Manager +(\S+) +password (\S+)", server.output)
        with sync_playwright() as driver:
            chromium = program(*CHROMIUMS)
            browser = driver.chromium.launch(executable_path=chromium, args=OFFLINE)
            page = browser.new_page(base_url=f"http://127.0.0.1:{site.port}", viewport=DESKTOP)
            page.set_default_timeout(3 * PATIENCE_MS)
            page.goto("/")
            page.get_by_role("textbox").first.fill(email)
            page.locator("[type=password]").fill(password)
            page.get_by_role("button", name="Sign in").click()
            page.get_by_role("heading", name="Periods").wait_for()
            yield page
