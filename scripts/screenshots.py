"""Remake the pictures in docs/images/ from the demo ward.

    python -m scripts.screenshots [NAME ...]

To add one, write a function that brings the page into the state to be shown, under `@picture`.
"""

import datetime as dt
import io
import sys
from collections.abc import Callable
from typing import NamedTuple

from PIL import Image
from playwright.sync_api import Browser, Page, sync_playwright

from tests.support.browser import CHROMIUMS, DESKTOP, OFFLINE, PATIENCE_MS, PHONE
from tests.support.needs import program
from tests.support.processes import CHECKOUT, WARDROTA, Process, free_port
from tests.support.scratch import scratch_installation

IMAGES = CHECKOUT / "docs" / "images"
MOST_BYTES = 150_000

Steps = Callable[[Page], None]


class Picture(NamedTuple):
    steps: Steps
    role: str
    size: dict[str, int]


PICTURES: dict[str, Picture] = {}


def picture(role: str = "manager", *, phone: bool = False, height: int = 0) -> Callable:
    """The steps begin on the start page. The file is named after the function."""

    def add(steps: Steps) -> Steps:
        size = PHONE if phone else DESKTOP
        name = steps.__name__.replace("_", "-")
        PICTURES[name] = Picture(steps, role, {**size, "height": height or size["height"]})
        return steps

    return add


@picture(height=380)
def periods(page: Page) -> None:
    page.get_by_role("heading", name="Periods").wait_for()


@picture("senior", height=930)
def requests(page: Page) -> None:
    page.get_by_role("link", name="Enter requests").click()
    page.locator("#check > summary[class]").wait_for()
    page.locator("#grid td.noted").first.click()


@picture("senior", height=800)
def spreadsheet_preview(page: Page) -> None:
    page.get_by_role("link", name="Enter requests").click()
    page.get_by_role("link", name="Import a spreadsheet").click()
    with page.expect_download() as template:
        page.get_by_role("link", name="Template as CSV").click()
    header, *nurses = (line.split(",") for line in template.value.path().read_text().splitlines())
    rows = [
        header[1:6],
        [nurses[0][1], "AL", "AL", "", "DO"],
        [nurses[1][1], "", "LD", "09:00-17:00", "N"],
        [nurses[2][1].split()[0], "E", "", "", "off"],
        ["Total", "1", "1", "1", "1"],
    ]
    text = "\n".join(map(",".join, rows))
    page.get_by_label("Spreadsheet").set_input_files(
        {"name": "off duty.csv", "mimeType": "text/csv", "buffer": text.encode()}
    )
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("button", name="Use these answers").wait_for()


@picture(height=600)
def members(page: Page) -> None:
    page.get_by_role("link", name="Members").click()
    page.get_by_role("heading", name="Members").wait_for()


@picture("nurse", phone=True)
def my_shifts(page: Page) -> None:
    page.get_by_role("heading", name="My shifts").wait_for()


@picture(height=1150)
def choose(page: Page) -> None:
    _generate(page)
    page.locator("#scatter .disc.mark-2").click()
    page.locator("#selected .choice").wait_for()
    page.mouse.move(0, 0)
    page.evaluate("document.activeElement.blur(); scrollTo(0, 0)")


@picture(height=640)
def candidate(page: Page) -> None:
    _generate(page)
    page.locator("#cards").get_by_role("link", name="Open").first.click()
    page.locator("td.refused").first.click()


@picture(height=960)
def compare(page: Page) -> None:
    _generate(page)
    page.locator("#cards").get_by_role("link", name="Compare").first.click()
    page.locator("#second").wait_for()


@picture(height=760)
def adjust(page: Page) -> None:
    candidate(page)
    page.get_by_role("button", name="Choose and adjust").click()
    rows = page.get_by_role("grid").locator("tbody tr")
    rows.nth(5).locator("th").click()
    page.get_by_role("button", name="Pin nurse").click()
    page.locator("td.pinned").first.wait_for()
    after_nights = page.locator("td[data-text=N] + td[id]:not([data-text], .pinned)").first
    after_nights.click()
    page.keyboard.type("E\n")
    page.locator(".musts").wait_for()
    page.evaluate("scrollTo(0, 0)")


def _generate(page: Page) -> None:
    """Unless an earlier picture has done so."""
    page.get_by_role("link", name="Generate").first.click()
    page.get_by_role("heading", name="Before you start").wait_for()
    if not page.get_by_role("heading", name="Earlier runs").count():
        page.get_by_role("button", name="Generate").click()
        page.locator("[data-phase=done]").wait_for()
        page.reload()
    else:
        page.get_by_role("link", name="Generate,").first.click()


@picture(height=860)
def published(page: Page) -> None:
    page.get_by_role("link", name="See the roster").click()
    page.get_by_role("link", name="Download XLSX").wait_for()


@picture(height=760)
def mend(page: Page) -> None:
    _ring_in_sick(page)


@picture(height=520)
def repairs(page: Page) -> None:
    _ring_in_sick(page)
    page.get_by_role("button", name="Search for repairs").click()
    page.get_by_text("The search has finished.").wait_for()


@picture(height=860)
def confirm(page: Page) -> None:
    repairs(page)
    page.get_by_role("link", name="Look at this one").last.click()
    page.get_by_role("button", name="Publish").wait_for()


def _ring_in_sick(page: Page) -> None:
    """Unless an earlier picture has done so."""
    published(page)
    page.get_by_role("link", name="Mend", exact=True).click()
    page.get_by_role("button", name="Mark absent").wait_for()
    if not page.get_by_text("will not be worked").count():
        page.get_by_label("Nurse", exact=True).select_option(label="Dalia Haddad")
        page.get_by_label("Last day, if later").fill(str(dt.date.today() + dt.timedelta(4)))
        page.get_by_role("button", name="Mark absent").click()
    page.get_by_role("heading", name="Open shifts").wait_for()


@picture(height=830)
def demand(page: Page) -> None:
    page.get_by_role("link", name="Set-up").click()
    page.get_by_role("link", name="Demand").click()
    page.get_by_role("heading", name="Demand").wait_for()


@picture(height=440)
def rule(page: Page) -> None:
    page.get_by_role("link", name="Set-up").click()
    page.get_by_role("link", name="Rules").click()
    page.get_by_role("link", name="At most 4 Night shifts in a row").click()
    page.get_by_role("heading", name="Change a rule").wait_for()


def main(names: list[str]) -> None:
    if unknown := set(names) - PICTURES.keys():
        sys.exit(f"No picture is called {', '.join(unknown)}. There are: {', '.join(PICTURES)}.")
    IMAGES.mkdir(parents=True, exist_ok=True)
    with scratch_installation():
        sessions, port = _load_demo(), free_port()
        chromium = program(*CHROMIUMS)
        with Process([*WARDROTA, "serve", "--port", port]) as server, sync_playwright() as driver:
            server.wait_until(lambda: f":{port}" in server.output, "the address")
            # Grey edges on letters, in place of coloured ones, halve the size of a file.
            flags = [*OFFLINE, "--disable-lcd-text"]
            browser = driver.chromium.launch(executable_path=chromium, args=flags)
            for name in names or PICTURES:
                _take(name, browser, f"http://127.0.0.1:{port}", sessions)


def _load_demo() -> dict[str, str]:
    """A session's cookie for each role."""
    from django.test import Client

    from scheduling.demo import load_demo
    from wards.models import User

    sessions = {}
    for account in load_demo():
        client = Client()
        client.force_login(User.objects.get(email=account.email))
        sessions[str(account.role)] = client.cookies["sessionid"].value
    return sessions


def _take(name: str, browser: Browser, url: str, sessions: dict[str, str]) -> None:
    steps, role, size = PICTURES[name]
    file = IMAGES / f"{name}.png"
    with browser.new_context(base_url=url, viewport=size, locale="en-GB") as context:
        context.set_default_timeout(3 * PATIENCE_MS)  # a first search waits for its compilation
        context.add_cookies([{"name": "sessionid", "value": sessions[role], "url": url}])
        page = context.new_page()
        page.goto("/")
        steps(page)
        image = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    # 256 colours are plenty for these pages, at a third of the size.
    image.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=1).save(file, optimize=True)
    size_in_bytes = file.stat().st_size
    advice = " (too large: show less)" if size_in_bytes > MOST_BYTES else ""
    print(f"{file.relative_to(CHECKOUT)}: {size_in_bytes // 1000} kB{advice}")


if __name__ == "__main__":
    main(sys.argv[1:])
