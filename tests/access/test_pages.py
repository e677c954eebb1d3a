"""Opens every page of the table of URLs in Chromium.

The walk uses `evaluate` alone: a locator would first load Playwright's large script into each page.
"""

import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.access.table import ROUTES
from tests.access.world import MARKUP, World
from tests.support.browser import PHONE
from tests.support.factories import small_ward
from tests.support.waiting import wait_until

OPEN_WHAT_IS_FOLDED = "document.querySelectorAll('details:not(.menu)').forEach(d => d.open = true)"
HAS_LOADED = "() => !document.querySelector('.htmx-request, #reference:not(:has(.opblock))')"
SCROLLS_SIDEWAYS = "document.documentElement.scrollWidth > document.documentElement.clientWidth"
NAME_BECAME_MARKUP = """[...document.querySelectorAll('b')].some(b => b.textContent === "O'Neil")"""
NAME_IS_ESCAPED_TWICE = r"/&lt;|&#x27;|&#39;/.test(document.title + document.body.innerText)"

# The whole report is large, so it is sifted before it leaves the browser.
AXE_FAULTS = """async () => {
  const faults = async within => (await axe.run(within, {resultTypes: ["violations"]})).violations
    .filter(violation => ["serious", "critical"].includes(violation.impact))
    .map(violation => `${violation.id} at ${violation.nodes[0].html.slice(0, 120)}`);
  const found = await faults("html");
  for (const dialog of document.querySelectorAll("dialog:not([open])")) {
    dialog.showModal();
    found.push(...await faults(dialog));
    dialog.close();
  }
  return found;
}"""


@pytest.fixture
def page_with_axe(new_page):
    def open_page(user=None, phone=False):
        page = new_page(user, phone)
        page.add_init_script(Axe().axe_script)
        return page

    return open_page


def is_opened_by(route, caller):
    """A page costs about a second, so each is opened only by those who see it differently."""
    if "stranger" in route.read:
        return caller == "stranger"
    if route.name.startswith("my-") and "nurse" in route.read:
        return caller == "nurse"
    return caller in route.read


def is_a_page(response):
    return response.status_code == 200 and response.getvalue()[:15].lower() == b"<!doctype html>"


def faults(page):
    page.evaluate(OPEN_WHAT_IS_FOLDED)
    if page.evaluate(NAME_BECAME_MARKUP):
        yield "a name became markup"
    if page.evaluate(NAME_IS_ESCAPED_TWICE):
        yield "a name is escaped twice"
    yield from page.evaluate(AXE_FAULTS)
    size = page.viewport_size
    page.set_viewport_size(PHONE)
    if page.evaluate(SCROLLS_SIDEWAYS):
        yield "scrolls sideways on a phone"
    page.set_viewport_size(size)


@pytest.mark.parametrize("caller", ["stranger", "nurse", "manager"])
def test_every_page_is_accessible_fits_a_phone_and_keeps_names_as_text(
    page_with_axe, client, caller
):
    world = World()
    user = world.users[caller]
    page = page_with_axe(user, phone=caller != "manager")  # this signs `client` in as her too
    urls = dict.fromkeys(route.url(world) for route in ROUTES if is_opened_by(route, caller))
    found, showing_a_name = [], 0
    for url in urls:
        if is_a_page(client.get(url)):
            page.goto(url)
            wait_until(lambda: page.evaluate(HAS_LOADED), url)
            found += [f"{url}: {fault}" for fault in faults(page)]
            showing_a_name += MARKUP in page.evaluate("document.body.innerText")
    assert found == [], "\n".join(found)
    assert showing_a_name > 0


def test_the_pages_that_refuse_are_accessible_too(page_with_axe, browser_errors):
    elm = small_ward()
    page = page_with_axe(elm.nurse, phone=True)
    for url, status in [("/nowhere/", 404), ("/join/x/", 404), (f"/periods/{elm.period.pk}/", 403)]:
        assert (page.goto(url).status, list(faults(page))) == (status, [])
    browser_errors.clear()
    page.goto("/account/password/")
    for attempt in range(1, 6):
        for field in page.locator("[type=password]").all():
            field.fill("short")
        with page.expect_navigation():
            page.get_by_role("button", name="Change password").click()
        if attempt in (1, 5):  # the form with its errors, and the lockout
            assert list(faults(page)) == []
    assert page.inner_text("h1") == "Too many attempts"


def test_the_checks_notice_a_bad_page(page_with_axe):
    page = page_with_axe()
    page.goto("about:blank")
    page.set_content(
        f"<html lang=en><title>Bad</title><main><pre>{'wide ' * 30}</pre>{MARKUP} &amp;lt;<input>"
        "<dialog><button></button></dialog>"
    )
    assert list(faults(page)) == [
        "a name became markup",
        "a name is escaped twice",
        "label at <input>",
        "button-name at <button></button>",
        "scrolls sideways on a phone",
    ]
