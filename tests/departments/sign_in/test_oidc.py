"""Against a real OpenID provider on loopback."""

import pytest
import requests
from oidc_provider_mock import User, run_server_in_thread

from benchmarks.processes import free_port
from tests.support.openid_provider import use_provider

EMAIL = "alder-editor@example.org"
PEOPLE = [
    User(sub="known", claims={"email": EMAIL.upper(), "email_verified": True}),
    User(sub="unmarked", claims={"email": EMAIL}),
    User(sub="unverified", claims={"email": EMAIL, "email_verified": False}),
    User(sub="stranger", claims={"email": "stranger@example.org", "email_verified": True}),
]


@pytest.fixture(scope="module")
def issuer():
    with run_server_in_thread(user_claims=PEOPLE, require_nonce=True) as server:
        yield f"http://localhost:{server.server_port}"


@pytest.fixture
def editor(issuer, settings, monkeypatch, department, member):
    use_provider(settings, monkeypatch, issuer)
    return member(department, "editor")


def through_provider(client, subject, next_page="/admin/"):
    at_provider = client.get("/sso/", {"next": next_page}).url
    return requests.post(at_provider, {"sub": subject}, allow_redirects=False, timeout=30).headers["Location"]


def test_a_known_address_signs_in_and_goes_to_the_page_that_was_asked_for(client, editor):
    assert "Use single sign-on" in client.get("/admin/login/").text
    page = client.get(through_provider(client, "known", "/admin/import/"), follow=True)
    assert (page.wsgi_request.user, page.wsgi_request.path) == (editor, "/admin/import/")
    editor.is_active = False
    editor.save()
    assert client.get("/admin/").status_code == 302


def test_the_next_page_is_never_on_another_site(client, editor):
    assert client.get(through_provider(client, "known", "https://example.org/")).url == "/"


@pytest.mark.parametrize("subject", ["unverified", "unmarked", "stranger"])
def test_nobody_else_is_signed_in_or_given_an_account(client, editor, django_user_model, subject):
    page = client.get(through_provider(client, subject), follow=True)
    assert "needs a verified email address" in page.text
    assert page.wsgi_request.user.is_authenticated is False
    assert django_user_model.objects.count() == 1


def test_a_reply_with_another_state_is_refused(client, editor):
    page = client.get(through_provider(client, "known").replace("state=", "state=x"), follow=True)
    assert "Single sign-on failed" in page.text
    assert not page.wsgi_request.user.is_authenticated


def test_a_provider_that_is_down_leaves_passwords_working(client, editor, settings):
    settings.RUNCARDS_OIDC_ISSUER = f"http://localhost:{free_port()}"
    assert "sign in with your password" in client.get("/sso/", follow=True).text
    assert client.login(username=editor.username, password="ladder-hydrant-42")


def test_it_is_off_until_it_is_set_up(client, db):
    assert "single sign-on" not in client.get("/admin/login/").text
    assert client.get("/sso/").status_code == 404
