"""Choosing and adjusting, in Chromium."""

import random
import re

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from scheduling import drafts, runs
from scheduling.models import Candidate, Draft, Roster, Run
from tests.support.archives import COVERED, GENEROUS, RESTFUL, asking_ward, on
from tests.support.factories import add_rule, cells_of, finished_run
from wards.models import Request
from wards.requests import add_leave, add_requests


@pytest.fixture
def elm(transactional_db):
    return asking_ward()


@pytest.fixture
def brief_searches(monkeypatch):
    for queue, allowance in runs.ALLOWANCES.items():
        monkeypatch.setitem(runs.ALLOWANCES, queue, allowance._replace(usual_seconds=0.5))


def visit(new_page, user, name, id):
    page = new_page(user)
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto(reverse(name, args=[id]))
    return page


def click(page, name, role="button"):
    page.get_by_role(role, name=name).first.click()


def test_she_weighs_the_rosters_compares_two_and_asks_why_not(
    new_page, elm, worker, brief_searches
):
    eve = elm.nurses["eve"]
    add_requests(elm.ward, elm.senior, [Request(nurse=eve, kind="shift", shifts=["N"], date=on(1))])
    add_leave(eve, elm.senior, on(2), on(2))
    finished_run(elm.period, [COVERED, GENEROUS, RESTFUL])
    page = visit(new_page, elm.manager, "period-choose", elm.period.pk)
    recommended, rows = page.locator("#cards .selected"), page.locator("#archive tbody tr")
    expect(page.locator("#cards h3 a")).to_have_text(["Best cover", "Most requests granted"])
    expect(page.locator("#cards .trade li")).to_contain_text(
        ["1 more request granted", "2 more shifts short", "1 more soft rule broken"]
    )

    page.get_by_label("My order").check()
    click(page, "Move Requests up")
    expect(recommended).to_contain_text("Most requests granted")
    page.get_by_label("Shifts short at most").fill("0")
    expect(rows).to_have_count(2)
    expect(recommended).to_contain_text("0 shifts short")
    page.reload()
    expect(page.locator("#summary")).to_have_text("Your filters leave 2 of 3 rosters.")
    click(page, "Clear")
    page.get_by_label("Importance").check()
    page.get_by_role("slider", name="Requests").fill("0")
    expect(recommended).to_contain_text("0 soft rules broken")
    expect(rows).to_have_count(3)

    click(page, "Requests granted")
    expect(rows.locator("td:nth-of-type(2)")).to_have_text(["75%", "50%", "25%"])
    rows.nth(1).get_by_role("checkbox").check()
    rows.nth(2).get_by_role("checkbox").check()
    click(page, "Compare these two", "link")
    expect(page.get_by_text("82% alike: 6 cells differ")).to_be_visible()
    expect(page.locator("#first td.differs")).to_have_count(6)
    expect(page.locator(".stakes tr", has_text="Cat")).to_contain_text("2 more nights")

    page.get_by_role("link", name="Open").last.click()
    page.get_by_role("link", name=re.compile("^Cat works")).click()
    expect(page.locator("[data-pointed]")).to_have_count(6)
    page.locator("#grid-4-1").click()
    page.locator("#cell-note").get_by_role("button", name="Why not?").click()
    expect(page.locator(".why-not li")).to_have_text(["Leave on Wed 10 Jan"])
    click(page, "Back to the roster", "link")
    click(page, "Why not? Ann asked")
    click(page, "Open the roster that grants it", "link")
    expect(page.locator("#grid-0-0")).to_have_class(re.compile("granted"))
    expect(page.locator(".figure", has_text="shifts short")).to_have_text("0 shifts short")

    click(page, "More like this")
    expect(page.locator("#cards .selected")).to_contain_text("changed")
    expect(page.get_by_role("button", name="Stop")).to_have_count(0)
    page.get_by_text("Earlier runs").click()
    click(page, "3 rosters", "link")
    expect(rows.first).to_be_visible()


def test_she_adjusts_pins_regenerates_and_publishes(new_page, elm, worker, brief_searches):
    candidate = finished_run(elm.period, [COVERED]).candidates.get()
    page = visit(new_page, elm.manager, "candidate", candidate.pk)
    click(page, "Choose and adjust")
    grid, figures = page.get_by_role("grid"), page.locator(".figures")
    grid.locator("#grid-3-1").click()
    page.keyboard.type("E\n")
    expect(page.locator(".musts")).to_contain_text("Dee has too little rest")
    expect(grid.locator("td.broken")).to_have_count(2)
    page.keyboard.press("Control+z")
    expect(figures).to_contain_text("0 musts broken")

    grid.locator("#grid-0-0").click()
    click(page, "Swap")
    grid.locator("#grid-4-0").click()
    expect(figures).to_contain_text("75%")
    assert Draft.objects.get().cells == COVERED | cells_of(ann=".EE....", eve="E..L...")
    click(page, "Undo")
    expect(figures).to_contain_text("50%")
    click(page, "Redo")

    # A colleague, who opened the draft before this edit, types over the same cell.
    other = visit(new_page, elm.senior, "period-draft", elm.period.pk)
    other.get_by_role("grid").locator("#grid-0-6").click()
    grid.locator("#grid-0-6").click()
    page.keyboard.type("N\n")
    expect(grid.locator("#grid-0-6.differs")).to_have_text("N")
    other.keyboard.type("L\n")
    expect(other.locator(".rota-refusals")).to_contain_text("just changed this to Night")

    click(page, "Pin my changes")
    expect(grid.locator("td.pinned")).to_have_count(3)
    grid.locator("#grid-1-3").click()
    click(page, "Pin nurse")
    click(page, "Pin day")
    expect(grid.locator("td.pinned")).to_have_count(14)
    click(page, "Regenerate the rest")
    expect(page.get_by_text("Searched around 14 pinned cells")).to_be_visible()
    expect(page.get_by_role("button", name="Stop")).to_have_count(0)
    page.locator("#cards .selected").get_by_role("link", name="Open").click()
    click(page, "Make this the draft")
    expect(grid.locator("td.pinned")).to_have_count(14)
    expect(figures).to_contain_text("0 soft rules broken")

    grid.locator("#grid-1-2").click()
    for key in ("N", "Tab", "E"):
        page.keyboard.press(key)
    click(page, "Publish…", "link")  # with the last cell still being typed
    page.wait_for_url("**/publish/")
    expect(page.get_by_text("Bea has too little rest").first).to_be_visible()
    page.get_by_role("textbox").fill("Bea asked for it herself.")
    page.get_by_role("button", name="Publish", exact=True).click()
    page.wait_for_url("**/rosters/*/")
    roster = Roster.objects.get()
    assert roster.reason == "Bea asked for it herself."
    assert roster.cells["bea"] == cells_of(bea="LLNEEEE")["bea"]
    assert [roster.cells["ann"][0], roster.cells["ann"][6], roster.cells["eve"][0]] == [
        None,
        "N",
        "E",
    ]


def test_a_pin_holds_even_where_it_breaks_a_must(elm, worker, brief_searches):
    draft = drafts.start_draft(elm.period, None, COVERED | cells_of(dee="NE.ELLL"))
    draft.pins = {"dee": [0, 1]}
    run = drafts.regenerate(draft)
    worker.wait_until(Run.objects.filter(state=Run.State.DONE).exists, "the search")
    assert {tuple(found.cells["dee"][:2]) for found in runs.archive(run)} == {("N", "E")}


def test_two_thousand_rosters_on_nine_objectives_can_be_plotted_filtered_and_stepped_through(
    new_page, elm
):
    own = [
        add_rule(elm.ward, "max_days_on", days=n, weight=1, id=f"r{n}", objective=f"o{n}")
        for n in range(1, 7)
    ]
    run = finished_run(elm.period, [COVERED])
    run.candidates.all().delete()
    assert len(run.objectives) == 3 + len(own)
    draw = random.Random(0).randrange

    def figures(n):
        counts = {name: draw(1, 40) for name in run.objectives} | {
            "cover": n,
            "requests": draw(400),
        }
        return {"counts": counts, "costs": counts, "requests": 400, "nights_short": 0}

    Candidate.objects.bulk_create(
        Candidate(run=run, cells=COVERED, penalty=n, figures=figures(n)) for n in range(2000)
    )
    page = visit(new_page, elm.senior, "run", run.pk)
    expect(page.locator("#parallel .axis")).to_have_count(9)
    expect(page.locator("#scatter .dots circle, #scatter .disc")).to_have_count(2000)

    page.get_by_label("Horizontal axis").select_option("cover")
    scatter = page.get_by_role("application", name="Scatter plot")
    for key in ("Home", "ArrowLeft", "ArrowLeft"):
        scatter.press(key)
    expect(page.locator("#selected")).to_contain_text("2 more shifts short")
    expect(page.locator("#archive tr.current td").first).to_have_text("2")
    page.locator("#scatter .disc").click()
    expect(page.locator("#selected")).to_contain_text("Recommended")

    grip = page.locator("#parallel .grip").first.bounding_box()
    page.mouse.move(grip["x"] + 5, grip["y"] + 5)
    page.mouse.down()
    page.mouse.move(grip["x"] + 5, grip["y"] + grip["height"] / 2)
    page.mouse.up()
    limit = int(page.get_by_label("Shifts short at most").input_value())
    assert abs(limit - 1000) < 20
    expect(page.locator("#scatter .dots.out circle")).to_have_count(1999 - limit)
    scatter.press("Enter")
    page.wait_for_url(re.compile(rf"/candidates/\d+/\?limit-cover={limit}$"))


def test_a_ward_with_one_thing_to_count_still_has_its_card_and_plots(new_page, elm):
    elm.ward.requests.all().delete()
    elm.ward.rules.all().delete()
    run = finished_run(elm.period, [COVERED, GENEROUS])
    page = visit(new_page, elm.senior, "run", run.pk)
    expect(page.locator("#cards .measures li")).to_have_text(["0 shifts short"])
    expect(page.locator("#parallel .axis")).to_have_count(1)
    page.get_by_role("application", name="Parallel").press("ArrowDown")
    expect(page.locator("#selected")).to_contain_text("Recommended")
