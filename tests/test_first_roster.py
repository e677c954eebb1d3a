"""From nothing to a published roster through the pages alone, in Chromium, with a real worker."""

import re

from playwright.sync_api import expect

from scheduling.models import Roster
from solvers import check, lower
from tests.support.factories import PASSWORD, make_user
from tests.support.needs import public_data
from wards.accounts import first_account_path

STAFF = """Name\tGrade\tHours\tSkills
<b>O'Neil</b>\tSenior nurse\t37.5\tIn charge
Bea Novak\tRegistered nurse\t30\tIn charge
Cat Iqbal\tRegistered nurse
Dee Moss\tRegistered nurse\t22,5
Eve Laine\tCare assistant
Fay Li\tCare assistant
Gil Roca
Hal Byrne
"""


def follow(page, name):
    page.get_by_role("link", name=name).last.click()
    page.wait_for_load_state()


def press(page, name):
    page.get_by_role("button", name=name, exact=isinstance(name, str)).click()
    page.wait_for_load_state()


def generate_and_publish(page):
    follow(page, "Generate rosters")
    page.get_by_text("Advanced").click()
    page.get_by_label("Seconds to search").fill("1")
    press(page, "Generate")
    expect(page.get_by_role("heading", name="Choose a roster")).to_be_visible()
    expect(page.get_by_role("button", name="Stop")).to_have_count(0)
    page.get_by_role("link", name=re.compile("^Open ")).first.click()
    follow(page, "Publish…")
    press(page, "Publish")
    expect(page.get_by_text("Version 1 is published.")).to_be_visible()
    roster = Roster.objects.get()
    assert check(lower(roster.document), roster.cells).hard == []
    return roster


def test_a_manager_goes_from_an_empty_database_to_a_published_roster(page, worker):
    page.goto(first_account_path())  # the link that the server prints
    page.get_by_label("Your name").fill("Ruth Ashdown")
    page.get_by_label("E-mail address").fill("ruth@example.org")
    page.get_by_label("New password").fill(PASSWORD)
    page.get_by_label("The same password again").fill(PASSWORD)
    press(page, "Create the account")

    follow(page, "New ward")
    page.get_by_label("Name of the ward").fill("Ash Ward")
    page.get_by_label("Public holidays").select_option(label="United Kingdom")
    page.get_by_label("Region").select_option(label="Wales")
    press(page, "Create the ward")
    follow(page, "Next: grades and skills")
    follow(page, "Add a skill")
    page.get_by_label("Name").fill("In charge")
    press(page, "Save")
    follow(page, "Next: contracts")
    follow(page, "Next: nurses")
    page.get_by_label("Nurses, one on each line").fill(STAFF)
    press(page, "Add these nurses")
    expect(page.get_by_text("Added 8 nurses.")).to_be_visible()

    follow(page, "Next: demand")
    page.get_by_label("Early · Anyone, Sunday").fill("1")
    press(page, "Save")
    follow(page, "Next: rules")
    follow(page, "Add a rule")
    follow(page, "No type shifts")
    page.get_by_role("checkbox", name="Night").check()
    page.get_by_label("For", exact=True).select_option(label="<b>O'Neil</b>")
    press(page, "Save")
    expect(page.get_by_role("link", name="No Night shifts")).to_be_visible()
    follow(page, "Next: the first period")
    press(page, re.compile("^Create "))

    roster = generate_and_publish(page)
    expect(page.get_by_role("rowheader", name="<b>O'Neil</b>")).to_be_visible()
    assert roster.period.ward.country == "GB-WLS"
    assert set(roster.cells["boneilb"]) - {None} <= {"E", "L"}
    assert all(any(row) for row in roster.cells.values())  # nobody is left without shifts


def test_a_real_ward_goes_from_upload_to_a_published_roster(new_page, worker):
    file = public_data("wards/QMC-2.ros")
    page = new_page(make_user("ruth@example.org"))
    page.goto("/")
    follow(page, "Upload a ward")
    page.get_by_label("Ward file").set_input_files(file)
    press(page, "Upload")
    roster = generate_and_publish(page)
    assert (len(roster.cells), roster.period.days) == (19, 28)
