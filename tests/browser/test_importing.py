import pytest
from playwright.sync_api import expect

from departments.models import KeptMapping
from tests.support.imports import newest_policy

pytestmark = pytest.mark.browser

PASTE = "What\tAssignment\nShed Fire\t2 Engines, 1 Truck\nLockout\t1 Engine\nLockout\t1 Truck\n"
HISTORY = b"Incident,Call type,Units,Dispatched\n1,Lockout,E1,2026-04-15 09:00\n2,Shed Fire,E1,2026-04-15 10:00\n"


def test_a_new_department_goes_from_its_files_to_a_draft_and_an_audit(page, sign_in, department, member):
    def press(name):
        page.get_by_role("button", name=name).click()

    def upload(kind, content):
        page.goto("/admin/import/")
        page.get_by_role("radio", name=kind).check()
        page.get_by_label("The file").set_input_files({"name": "a.csv", "mimeType": "text/csv", "buffer": content})
        press("Preview")

    sign_in(member(department, "administrator"))
    page.goto("/admin/import/")
    page.get_by_label("Run cards").check()
    page.get_by_label("Or paste a table").fill(PASTE)
    press("Preview")
    page.get_by_label("What").select_option("Call type")
    press("Preview again")
    press("Take the suggestions")
    expect(page.locator(".problem")).to_contain_text("also on row 3")
    page.locator(".problem textarea").first.fill("Lockout (District 2)")
    press("Preview again")
    press("Import into a new draft")
    expect(page.locator(".notice.ok")).to_contain_text("Imported into draft revision 1")
    assert [rule.sentence for rule in newest_policy(department).rules] == ["Lockout in District 2: use 1 truck"]
    assert KeptMapping.objects.get().columns == {"What": "call_type"}

    upload("Units", b"Unit,Type\nE1,Engine\n")
    press("Import into the live fleet")
    upload("CAD history", HISTORY)
    press("Import into")
    page.get_by_role("link", name="See the result").click()
    press("Audit")
    page.locator("a.tile.short").click()
    expect(page.locator(".verdicts")).to_contain_text("Short of 1 engine and 1 truck.")
