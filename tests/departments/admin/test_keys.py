import pytest

from departments.keys.issuing import find_key
from departments.models import ApiKey
from tests.support.admin import errors, submit, url


@pytest.fixture
def issued(client):
    return submit(client, url(ApiKey, "add"), name="County CAD", read_only="on")


def test_the_secret_is_shown_once_and_kept_nowhere(client, issued, department):
    secret = issued.context["secret"]
    key = find_key(secret)
    assert (key.department, key.read_only, key.history.get().history_actor) == (department, True, "alder-administrator")
    assert secret in issued.text
    assert "no-store" in issued["Cache-Control"]
    assert "messages" not in issued.cookies
    assert secret not in str(dict(client.session))
    for address in (url(key), url(key, "history"), url(ApiKey, "changelist")):
        page = client.get(address).text
        assert secret not in page
        assert key.digest not in page


def test_reloading_the_secrets_page_issues_no_second_key(client, issued):
    assert "already has this name" in errors(submit(client, url(ApiKey, "add"), name="County CAD"))


def test_a_key_is_revoked_from_its_page_but_not_by_opening_it(client, issued):
    address = url(ApiKey.objects.get(), "revoke")
    client.get(address)
    assert find_key(issued.context["secret"])
    client.post(address)
    assert find_key(issued.context["secret"]) is None


def test_keys_are_revoked_from_the_list(client, issued):
    client.post(url(ApiKey, "changelist"), {"action": "revoke", "_selected_action": ApiKey.objects.get().pk})
    assert find_key(issued.context["secret"]) is None


def test_an_issued_key_cannot_be_edited_or_deleted(client, issued):
    key = ApiKey.objects.get()
    assert {client.post(url(key, view), {"post": "yes"}).status_code for view in ("change", "delete")} == {403}
