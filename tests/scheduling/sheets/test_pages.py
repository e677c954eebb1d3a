import datetime as dt

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from playwright.sync_api import expect

from scheduling.retention import tidy
from tests.support.sheets import csv_file, table, xlsx_file

ROTA = """
Elm Ward requests
           | January |     |
           | Mon     | Tue | Wed
Name       | 8       | 9   | 10
SMITH, Ann | E       | DO  | LD
Zo         | A/L     |     | N
Total      | 1       | 0   | 2
"""


def upload(client, elm, kind, text):
    client.force_login(elm.manager)
    file = SimpleUploadedFile("sheet.csv", csv_file(text))
    return client.post(reverse("sheet-import", args=[elm.ward.pk, kind]), {"file": file}).url


def test_a_senior_nurse_goes_from_her_own_sheet_to_the_request_grid(new_page, elm):
    page = new_page(elm.senior)
    page.goto(reverse("period-requests", args=[elm.period.pk]))
    page.get_by_role("link", name="Import a spreadsheet").click()
    with page.expect_download() as template:
        page.get_by_role("link", name="Template as CSV").click()
    assert "007,Ann Smith" in template.value.path().read_text()

    file = {"name": "rota.xlsx", "mimeType": "", "buffer": xlsx_file(Rota=table(ROTA))}
    page.get_by_label("Spreadsheet").set_input_files(file)
    page.get_by_role("button", name="Preview").click()
    page.get_by_label("Who is “Zo”?").select_option(label="Zoë O'Neil")
    page.get_by_label("What does “LD” mean?").select_option(label="Late")
    page.get_by_role("button", name="Use these answers").click()
    expect(page.get_by_role("row", name="Zoë O'Neil Mon 8 Jan 2035 Annual leave")).to_be_visible()
    assert not elm.ward.requests.exists()

    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_text("Imported: 5 added, 0 changed, 0 removed.")).to_be_visible()
    expect(page.get_by_role("grid").locator("td[data-text=L]")).to_have_count(1)
    assert (elm.ward.aliases.count(), elm.ward.uploads.count()) == (2, 0)


def test_a_file_with_a_fault_cannot_be_imported_and_can_be_cancelled(client, elm):
    address = upload(client, elm, "staff", "Name | Hours\nDee | 40\nEve | lots")
    page = client.post(address, {"save": ""}).text
    assert "Row 3, column B: “lots” is not hours a week" in page
    assert 'name="save"' not in page
    client.post(address, {"discard": ""})
    assert (elm.ward.nurses.count(), elm.ward.uploads.count()) == (3, 0)


def test_a_remembered_word_is_listed_and_can_be_forgotten(client, elm):
    alias = elm.ward.aliases.create(question="nurse:annie", answer="007")
    client.force_login(elm.manager)
    assert "<td>Ann Smith</td>" in client.get(reverse("spreadsheets", args=[elm.ward.pk])).text
    client.post(reverse("alias-forget", args=[alias.pk]))
    address = upload(client, elm, "roster", "Name | 2035-01-01\nAnnie | E")
    assert "Who is “Annie”?" in client.get(address).text


def test_an_abandoned_file_is_deleted_after_a_day(client, elm):
    upload(client, elm, "staff", "Name\nDee")
    upload(client, elm, "demand", "Shift | Min\nE | 1")
    old = elm.ward.uploads.filter(kind="staff")
    old.update(created_at=old.get().created_at - dt.timedelta(hours=25))
    tidy()
    assert elm.ward.uploads.get().kind == "demand"
