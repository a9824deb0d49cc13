import pytest
from playwright.sync_api import expect

from tests.support.accounts import PASSWORD

pytestmark = pytest.mark.browser

HOTEL = "200 Example Ave"


def test_an_editor_changes_the_policy_an_approver_signs_and_the_api_answers_from_it(page, rogers, member, cad):
    editor, approver, dispatch = member(rogers, "editor"), member(rogers, "approver"), cad(rogers)

    def answers():
        calls = [{"call_type": "House Fire"}, {"call_type": "Business Alarm", "address": HOTEL}]
        found = [dispatch.post("/api/v1/departments/rogers/resolve/", call, format="json").json() for call in calls]
        return [(answer["revision"]["number"], len(answer["units"])) for answer in found]

    def follow(*links):
        for name in links:
            page.get_by_role("main").get_by_role("link", name=name, exact=True).first.click()

    def press(name):
        page.get_by_role("button", name=name, exact=True).click()

    def sign_in_as(user):
        page.context.clear_cookies()
        page.goto("/")
        page.get_by_label("Username").fill(user.username)
        page.get_by_label("Password").fill(PASSWORD)
        page.get_by_label("Password").press("Enter")
        page.get_by_label("Sections", exact=True).get_by_role("link", name="Revisions", exact=True).click()

    sign_in_as(editor)
    follow("Start a draft")
    press("Start the draft")

    follow("Hazard sites", "Add hazard site")
    page.get_by_label("Name:").fill("Example Inn")
    page.get_by_label("Address:").fill(HOTEL)
    page.get_by_label("target hazard").check()
    press("Save")

    follow("Classes", "A")
    page.get_by_label("Assignment:").fill("3E 2L 1Med 1R 1BC")
    expect(page.locator(".echo output").first).to_contain_text("2 ladder companies")
    page.get_by_label("Reason for change").fill("A second ladder for search")
    press("Save")

    follow("Review and submit")
    page.get_by_label("Summary").fill("A new hotel, and a second ladder on Class A")
    press("Submit for signing")
    expect(page.locator("#decision")).to_contain_text("someone else must sign it")
    # Class A is seven units, and an ordinary business alarm is one company.
    assert answers() == [(1, 7), (1, 1)]

    sign_in_as(approver)
    follow("Review Revision 2")
    expect(page.locator("#impact")).to_contain_text("House Fire")
    expect(page.locator("#impact")).to_contain_text("Example Inn")
    page.get_by_label("Your password").fill(PASSWORD)
    press("Sign")
    expect(page.get_by_text("Revision 2 is in force")).to_be_visible()
    # One more ladder; and Class E, two companies and a chief, at the hotel.
    assert answers() == [(2, 8), (2, 3)]

    expect(page.locator(".timeline")).to_contain_text("rogers-editor submitted it")
    expect(page.locator(".timeline")).to_contain_text("rogers-approver signed it")
    follow("Classes", "A", "History")
    expect(page.get_by_role("row").filter(has_text="A second ladder for search")).to_contain_text("rogers-editor")
