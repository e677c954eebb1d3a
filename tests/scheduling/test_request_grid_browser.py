import datetime as dt

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tests.support.factories import small_ward
from wards.models import Request
from wards.notation import Notation


@pytest.fixture
def elm(transactional_db):
    return small_ward(days=14)


def open_grid(new_page, elm, user=None):
    page = new_page(user or elm.senior)
    page.goto(reverse("period-requests", args=[elm.period.pk]))
    page.get_by_role("grid").wait_for()
    return page


def press(page, keys):
    """Words are keys where they name one, and are otherwise typed."""
    arrows = {
        ">": "ArrowRight",
        "v": "ArrowDown",
        "S>": "Shift+ArrowRight",
        "Sv": "Shift+ArrowDown",
    }
    for word in keys.split():
        if word in arrows or word in ("Tab", "Enter", "Home", "Delete", "Escape") or "+" in word:
            page.keyboard.press(arrows.get(word, word))
        else:
            page.keyboard.type(word)


def paste(page, text):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+v")


def wait_until_saved(page):
    expect(page.locator(".save-status [role=status]")).to_have_text("Saved")


def stored(elm, nurse):
    """Her row as the database has it, a dot for each empty day."""
    notation = Notation([shift.to_part() for shift in elm.ward.shift_types.all()])
    parts = [row.to_part() for row in elm.nurses[nurse].requests.all()]
    cells = (notation.write(p for p in parts if p.date == date) for date in elm.period.dates)
    return " ".join(cell.replace(" ", "") or "." for cell in cells).rstrip(" .")


def test_a_fortnights_requests_are_entered_by_keyboard_alone(new_page, elm):
    page = open_grid(new_page, elm)
    for _ in range(60):
        page.keyboard.press("Tab")
        if page.evaluate("document.activeElement.id") == "grid-0-0":
            break
    press(page, "o > e > e/l > -n!! > > o#wedding Tab w? > 9-15 > sd > > o;-n > l > n > n v")
    press(page, "Home S> S> S> S> al Enter")  # a range
    press(page, "n > Home S> S> Sv Control+r Control+d Escape")  # fills
    press(page, "Delete > Delete Control+z Control+z Control+y")
    press(page, "v v o v")
    wait_until_saved(page)
    press(page, "!")
    expect(page.locator("#grid-4-0 .high")).to_be_visible()

    press(page, "> Enter")  # the form
    expect(page.get_by_role("dialog")).to_contain_text("Eve, Tue 9 Jan")
    press(page, "Tab Tab Tab dentist Enter")
    expect(page.locator("#grid-4-1")).to_have_attribute("title", "Day off: dentist")
    expect(page.locator("#grid-4-1")).to_be_focused()

    assert [stored(elm, nurse) for nurse in elm.nurses] == [
        "O E E/L -N!! . O W? 09:00-15:00 duty09:00-17:00Studyday . O;-N L N N",
        "AL AL AL AL AL",
        ". N N",
        "N N N",
        "O! O",
    ]
    assert Request.objects.get(note="wedding").date == dt.date(2035, 1, 13)
    # Ann asks to be off and Bea is on leave; Eve asks to be off too.
    expect(page.locator("tfoot td").first).to_have_text("2/3")


def test_cells_are_pasted_from_a_spreadsheet_and_copied_back(new_page, elm):
    page = open_grid(new_page, elm)
    page.click("#grid-0-12")
    paste(page, 'O\t"E # ""ring""\nfirst"\tL\r\n\tA/L\t\r\n')
    wait_until_saved(page)
    expect(page.locator(".rota-left-out")).to_contain_text("left out: 1")
    assert Request.objects.get(kind="shift").note == '"ring" first'
    press(page, "Control+z")
    wait_until_saved(page)
    assert not Request.objects.exists()

    page.click("#grid-0-0")
    paste(page, "eve\t-N\tO # vet\nCat\tL\tbanana\n")
    expect(page.locator(".rota-refusals")).to_contain_text("“banana” is not a request")
    expect(page.locator("#grid-2-1")).to_have_attribute("data-typed", "banana")
    assert (stored(elm, "eve"), stored(elm, "cat")) == ("-N O", "L")
    page.get_by_role("button", name="Discard mine").click()

    page.drag_and_drop("#grid-4-0", "#grid-4-1")
    press(page, "Control+c")
    assert page.evaluate("navigator.clipboard.readText()") == " -N\tO\n"
    page.drag_and_drop("#grid-0-0", "#grid-0-3")
    press(page, "Control+v")
    expect(page.locator("#grid-0-3")).to_have_attribute("title", "Day off: vet")
    assert stored(elm, "ann") == "-N O -N O"


def test_two_people_editing_at_once_lose_nothing(new_page, elm):
    hers, mine = open_grid(new_page, elm, elm.manager), open_grid(new_page, elm)
    hers.click("#grid-0-0")
    press(hers, "n > n >")
    wait_until_saved(hers)

    mine.click("#grid-0-0")
    press(mine, "o v")
    refusals = mine.locator(".rota-refusals")
    expect(refusals).to_contain_text("Manager 1 has changed this day to “N” meanwhile. You typed o")
    expect(mine.locator("#grid-0-0")).to_have_text("N")
    expect(mine.locator("#grid-0-1")).to_have_text("N")
    press(mine, "Control+z")  # has nothing of mine to take back
    assert stored(elm, "ann") == "N N"

    refusals.get_by_role("button", name="Use mine").click()
    expect(mine.locator("#grid-0-0")).to_have_text("O")
    assert stored(elm, "ann") == "O N"


def test_a_save_that_fails_says_so_and_keeps_what_was_typed(new_page, elm, browser_errors):
    page = open_grid(new_page, elm)
    page.route("**/cells/", lambda route: route.fulfill(status=500))
    page.click("#grid-0-0")
    press(page, "o > e >")
    expect(page.locator(".save-status")).to_contain_text("Not saved. Something went wrong")
    expect(page.locator("#grid-0-1[data-state=failed]")).to_have_attribute("data-typed", "e")
    assert stored(elm, "ann") == ""

    page.unroute("**/cells/")
    page.get_by_role("button", name="Try again").click()
    wait_until_saved(page)
    assert stored(elm, "ann") == "O E"
    assert all("500" in error for error in browser_errors)
    browser_errors.clear()


def test_thirty_nurses_by_four_weeks_fit_a_desktop_with_the_dates_in_view(new_page):
    page = open_grid(new_page, small_ward(days=28, nurses=30))
    page.set_viewport_size({"width": 1440, "height": 500})
    page.click("#grid-0-0")
    press(page, "Control+End")
    for selector in ("#grid-29-27", "#grid-day-27", "tbody tr:last-child th", "thead .total"):
        expect(page.locator(selector)).to_be_in_viewport(ratio=0.95)
    for box in ("html", ".rota-scroll"):
        assert page.locator(box).evaluate("box => box.scrollWidth <= box.clientWidth")


def test_the_check_before_a_search_follows_the_typing_and_points_at_its_cells(new_page, elm):
    page = open_grid(new_page, elm)
    expect(page.locator("#check")).to_contain_text("finds no clash")
    page.click("#grid-1-2")
    press(page, "o!!;e!! Enter")
    page.get_by_text("1 thing cannot work").click()
    page.locator("#check").get_by_role("link", name="Bea").click()
    expect(page.locator("[data-pointed]")).to_have_id("grid-1-2")
