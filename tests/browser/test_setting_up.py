import pytest

from departments.keys.issuing import find_key
from departments.models import Membership

pytestmark = pytest.mark.browser


def test_an_administrator_creates_a_department_adds_a_person_and_issues_a_key(page, sign_in, department, member):
    def follow(*links):
        for name in links:
            page.get_by_role("link", name=name, exact=True).first.click()

    sign_in(member(department, "administrator"))
    page.goto("/")
    follow("Departments", "Add department")
    page.get_by_label("Name:", exact=True).fill("Cedar Fire")
    page.get_by_label("Short name").focus()
    page.get_by_label("Time zone").select_option("America/Denver")
    page.get_by_role("button", name="Save", exact=True).click()

    follow("People", "Add person")
    page.get_by_label("Username").fill("cedar-editor")
    page.get_by_label("Email").fill("editor@example.org")
    page.get_by_label("Department:").select_option(label="Cedar Fire")
    page.get_by_label("Policy editor").check()
    page.get_by_role("button", name="Save", exact=True).click()

    follow("API keys", "Add API key", "Cedar Fire")
    page.get_by_label("Name:").fill("County CAD")
    page.get_by_role("button", name="Issue key").click()

    assert find_key(page.locator(".secret").inner_text()).department.slug == "cedar-fire"
    assert Membership.objects.get(department__slug="cedar-fire", role="editor").user.username == "cedar-editor"
