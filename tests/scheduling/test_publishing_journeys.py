import re

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from scheduling import runs
from scheduling.models import Roster, Run
from tests.support.factories import (
    MONDAY,
    add_rule,
    cells_of,
    make_member,
    published_roster,
    small_ward,
)
from tests.support.rostered import FRIDAY, THURSDAY, WEEK, rostered_ward
from tests.support.waiting import wait_until
from wards.models import Role
from wards.requests import add_leave


def follow(page, name):
    page.get_by_role("link", name=name).first.click()


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def sees(page, text):
    expect(page.get_by_text(text).first).to_be_visible()


def fits_the_screen(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_roster_is_checked_again_published_and_reaches_a_nurses_calendar(worker, new_page):
    elm = small_ward()
    run = runs.start_run(elm.period, user=elm.manager, seconds=0.5)
    wait_until(Run.objects.filter(pk=run.pk, finished_at__isnull=False).exists)
    candidate = runs.archive(run).first()
    busy = next(key for key, row in candidate.cells.items() if row[0])
    add_leave(elm.nurses[busy], elm.manager, MONDAY, MONDAY, label="Dentist")

    manager = new_page(elm.manager)
    manager.goto(reverse("candidate", args=[candidate.pk]))
    follow(manager, "Publish…")
    sees(manager, f"Requests or leave have changed for {busy.title()}.")
    press(manager, "Publish")
    sees(manager, "Say why it is published all the same.")
    manager.get_by_label("Why is it published all the same?").fill("The leave is to be moved.")
    press(manager, "Publish")
    sees(manager, "Version 1 is published.")
    assert Roster.objects.get().cells == candidate.cells

    with manager.expect_download() as download:
        follow(manager, "Download XLSX")
    assert download.value.suggested_filename == "elm-ward-2035-01-08-v1.xlsx"

    press(manager, "Change by hand")
    cell = manager.get_by_role("grid").locator(f'tr[data-nurse="{busy}"] td').first
    cell.click()
    manager.keyboard.press("Delete")
    expect(manager.locator(".save-status [role=status]")).to_have_text("Saved")
    follow(manager, "Publish…")
    sees(manager, "1 change from version 1")
    press(manager, "Publish")
    sees(manager, "Version 2 is published.")
    follow(manager, "Versions")
    expect(manager.locator(".differences tbody tr")).to_contain_text([busy.title()])

    nurse = new_page(elm.nurse, phone=True)
    nurse.goto("/")
    follow(nurse, "Shifts in my calendar")
    press(nurse, "Make my link")
    feed = new_page().request.get(nurse.get_by_label("Your private link").input_value())
    shifts = Roster.objects.get(is_current=True).cells["ann"]
    assert feed.text().count("BEGIN:VEVENT") == sum(map(bool, shifts))
    assert fits_the_screen(nurse)


def test_a_sick_call_is_mended_by_a_stand_in_a_search_the_bank_and_a_swap(worker, new_page):
    elm = rostered_ward()
    add_rule(elm.ward, "never_work", shifts=["N"], nurse=elm.nurses["dee"])
    manager = new_page(elm.manager)
    manager.goto(reverse("period", args=[elm.period.pk]))

    def mark_absent(name, first, last):
        follow(manager, "Mend")
        manager.get_by_label("Nurse", exact=True).select_option(label=name)
        manager.get_by_label("First day").fill(str(first))
        manager.get_by_label("Last day, if later").fill(str(last))
        press(manager, "Mark absent")

    mark_absent("Ann", THURSDAY, FRIDAY)
    sees(manager, "Who could take Early on Thu 11 Jan?")
    follow(manager, "Early on Fri 12 Jan")
    sees(manager, "Who could take Early on Fri 12 Jan?")
    expect(manager.locator(".stand-ins ol li")).to_contain_text(["Dee"])
    follow(manager, "Give the shift")
    press(manager, "Publish")
    sees(manager, "Version 2 is published.")

    press(manager, "Search for repairs")
    sees(manager, "No changes, 1 short")
    repair = manager.get_by_role("article").filter(has_text="1 change, fully covered")
    repair.wait_for()
    runs.stop_run(Run.objects.get())
    expect(manager.get_by_role("progressbar")).to_be_hidden()
    follow(repair, "Look at this one")
    press(manager, "Publish")
    sees(manager, "Version 3 is published.")
    sees(manager, "Fully covered")
    assert Roster.objects.get(is_current=True).cells["ann"] == cells_of(ann="EEE....")["ann"]

    mark_absent("Cat", MONDAY, MONDAY)
    follow(manager, "Bank shifts")
    press(manager, "Mark as filled")
    sees(manager, "Every shift still to come is covered.")

    ann = new_page(elm.nurse, phone=True)
    ann.goto("/")
    sees(ann, "Your shifts have changed")
    follow(ann, "Swaps")
    bea = new_page(make_member(elm.ward, Role.NURSE, elm.nurses["bea"]), phone=True)
    follow(ann, "Wed 10 Jan")
    follow(ann, "Bea")
    sees(ann, "It would break a rule for Bea.")  # her Late on Tuesday ends at 21:00
    assert fits_the_screen(ann)
    press(ann, "Propose")
    sees(ann, "Now Bea has to agree.")
    bea.goto("/")
    follow(bea, "A colleague asks you for a swap")
    press(bea, "Agree")
    sees(bea, "Waiting for a manager")
    follow(manager, "Swaps")
    follow(manager, "Check and approve")
    manager.get_by_label("Why is it published all the same?").fill("Both asked for it.")
    press(manager, "Approve and publish")
    sees(manager, "Version 4 is published.")
    cells = Roster.objects.get(is_current=True).cells
    assert (cells["ann"][2], cells["bea"][2]) == (WEEK["bea"][2], WEEK["ann"][2])


@pytest.mark.parametrize(("nurses", "query"), [(62, ""), (56, "?full")])
def test_each_full_sheet_of_a_print_is_one_page_of_a4_landscape(new_page, nurses, query):
    elm = small_ward(days=35, nurses=nurses)
    page = new_page(elm.manager)
    page.goto(reverse("roster-print", args=[published_roster(elm.period).pk]) + query)
    sees(page, "4 sheets of A4 landscape.")
    boxes = re.findall(rb"/MediaBox \[0 0 (\d+)\S* (\d+)", page.pdf(prefer_css_page_size=True))
    assert len(boxes) == 4
    assert [int(points) for points in boxes[0]] == pytest.approx([842, 595], abs=1)


def test_on_a_phone_the_roster_opens_at_today(new_page):
    elm = small_ward(days=28)
    roster = published_roster(elm.period)
    page = new_page(elm.nurse, phone=True)
    page.clock.set_fixed_time("2035-01-24T12:00:00")
    page.goto(reverse("roster", args=[roster.pk]))
    today = page.locator("th[aria-current=date]")
    expect(today).to_have_attribute("data-date", "2035-01-24")
    expect(today).to_be_in_viewport()
