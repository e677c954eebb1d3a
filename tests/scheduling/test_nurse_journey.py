import datetime as dt

from playwright.sync_api import expect

from tests.support.factories import PASSWORD, small_ward


def test_an_invited_nurse_joins_makes_a_request_and_is_given_leave_on_her_phone(new_page):
    start = dt.date.today() + dt.timedelta(30)
    elm = small_ward(start=start)
    desk, phone = new_page(elm.manager), new_page(phone=True)

    desk.goto(f"/wards/{elm.ward.pk}/members/")
    desk.get_by_role("link", name="Bea").click()
    desk.get_by_role("button", name="Invite").click()
    phone.goto(desk.get_by_label("Invitation link for Bea").input_value())
    phone.get_by_label("E-mail address").fill("bea@example.org")
    phone.get_by_label("New password").fill(PASSWORD)
    phone.get_by_label("The same password again").fill(PASSWORD)
    phone.get_by_role("button", name="Create my account and join").click()
    expect(phone.get_by_role("heading", name="My shifts")).to_be_visible()

    phone.get_by_role("link", name="Requests").click()
    phone.get_by_role("link", name="Make a request").click()
    phone.get_by_label("Day", exact=True).select_option(start.isoformat())
    expect(phone.get_by_label("Night")).to_be_hidden()
    phone.get_by_label("To avoid a shift").check()
    phone.get_by_label("Night").check()
    phone.get_by_role("button", name="Save the request").click()
    expect(phone.get_by_text("Not Night")).to_be_visible()

    phone.get_by_role("link", name="Leave").click()
    phone.get_by_role("link", name="Ask for leave").click()
    phone.get_by_label("First day").fill(elm.period.end.isoformat())
    phone.get_by_role("button", name="Ask for this leave").click()
    expect(phone.get_by_text("Waiting for approval")).to_be_visible()
    desk.get_by_role("link", name="Leave").click()
    desk.get_by_role("button", name="Approve").click()
    expect(desk.get_by_text("Approved leave for Bea.")).to_be_visible()
    phone.reload()
    expect(phone.get_by_text("Approved", exact=True)).to_be_visible()
