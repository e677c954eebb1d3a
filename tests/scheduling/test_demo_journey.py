"""From the demo ward to a published roster, in Chromium with a real worker."""

import pytest
from playwright.sync_api import expect

from scheduling.demo import load_demo
from scheduling.models import Roster, Run
from solvers import check, lower
from wards.models import User

pytestmark = pytest.mark.usefixtures("worker")


def generate(page):
    """Stop as soon as there are rosters, which also shows that they come while it searches."""
    page.get_by_role("link", name="Generate rosters").click()
    expect(page.locator("#check > summary[class]")).to_be_visible()
    page.get_by_text("Advanced").click()
    page.get_by_label("Seconds to search").fill("600")
    page.get_by_role("button", name="Generate").click()
    expect(page.locator("#cards .choice").first).to_be_visible()
    expect(page.locator("#cards .must")).to_have_count(0)
    expect(page.get_by_role("progressbar")).to_be_visible()
    page.get_by_role("button", name="Stop").click()
    expect(page.get_by_text("The rosters that it had found are kept.")).to_be_visible()


def publish_the_recommended_one(page):
    page.locator("#cards .selected").get_by_role("link", name="Open").click()
    expect(page.get_by_role("heading", name="Refused requests")).to_be_visible()
    page.get_by_role("link", name="Publish…").click()
    page.get_by_role("button", name="Publish", exact=True).click()
    page.wait_for_url("**/rosters/*/")
    run = Run.objects.get()
    roster = Roster.objects.get(period=run.period)
    assert roster.cells == run.candidates.filter(superseded=False).first().cells
    assert check(lower(roster.document), roster.cells).hard == []
    return roster


def test_the_demo_ward_goes_from_a_request_to_a_published_roster(new_page):
    load_demo()
    senior = new_page(User.objects.get(email="senior@demo.test"))
    senior.goto("/")
    senior.get_by_role("link", name="Enter requests").click()
    senior.get_by_role("grid").locator("#grid-0-9").click()
    senior.keyboard.type("O!!\n")
    expect(senior.locator(".save-status [role=status]")).to_have_text("Saved")

    manager = new_page(User.objects.get(email="manager@demo.test"))
    manager.goto(senior.url)
    generate(manager)
    roster = publish_the_recommended_one(manager)
    assert len(roster.cells) == 24
    assert roster.cells[roster.document.nurses[0].id][9] is None
