"""Providers that differ, tokens that must be refused, and signing by authenticating again."""

from html import unescape
from re import search

import pytest
from django.test import Client
from django_otp.oath import totp
from django_otp.plugins.otp_totp.models import TOTPDevice

from common.seals import Seal, check_seal
from runcards.models import Signature
from tests.support.accounts import PASSWORD
from tests.support.admin import signed_in
from tests.support.lifecycle import Office, status_of
from tests.support.openid_provider import running_provider, use_provider

BASIC, POST = "client_secret_basic", "client_secret_post"
METHODS = "token_endpoint_auth_methods_supported"
EMAIL = "kim@example.org"


@pytest.fixture
def provider(settings, monkeypatch):
    with running_provider() as running:
        use_provider(settings, monkeypatch, running.issuer)
        yield running


@pytest.fixture
def signs_in(provider, department, member):
    """signs_in(claims={…}) tells the provider how to behave, and says whether that got the account in."""
    account = member(department, "editor", username="kim")
    provider.email = EMAIL

    def attempt(**behaviour):
        vars(provider).update(behaviour)
        client = Client()
        client.get(provider.authorize(client.get("/sso/").url))
        return client.session.get("_auth_user_id") == str(account.pk)

    return attempt


@pytest.mark.parametrize(
    "behaviour",
    [
        {"clock_ahead": 100},
        {"clock_ahead": -150},
        {"claims": {"aud": ["runcards", "other"], "azp": "runcards"}},
        {"claims": {"email_verified": "true"}},
        {"claims": {"email_verified": None, "xms_edov": True}},
        {"claims": {"email": None, "email_verified": None}, "userinfo": {"email": EMAIL, "email_verified": True}},
        {"claims": {"email_verified": None}, "userinfo": {"email": EMAIL, "email_verified": True}},
        {"userinfo": {"email": "another@example.org"}},
        {"userinfo_status": 401},
        {"metadata": {"userinfo_endpoint": None}},
        {"metadata": {"authorization_endpoint": "http://localhost/authorize?policy=staff"}},
    ],
    ids=str,
)
def test_these_providers_sign_in(signs_in, behaviour):
    assert signs_in(**behaviour)


@pytest.mark.parametrize(
    "behaviour",
    [
        {"clock_ahead": 200},
        {"clock_ahead": -200},
        {"key": "other"},
        *({"claims": {name: None}} for name in ("exp", "iat", "sub", "iss", "aud", "nonce", "email", "email_verified")),
        *({"claims": {name: "other"}} for name in ("iss", "aud", "azp", "nonce")),
        {"userinfo": {"sub": "other"}},
        {"userinfo": {"sub": None}},
        {"userinfo_status": 500},
        {"claims": {"email_verified": "false"}},
        {"userinfo": {"email": EMAIL, "email_verified": False}},
        {"claims": {"email_verified": None}, "userinfo": {"email": "another@example.org", "email_verified": True}},
        {"claims": {"email": [EMAIL]}},
        {"email": "k\N{LATIN SMALL LETTER DOTLESS I}m@example.org"},
        {"metadata": {METHODS: ["private_key_jwt"]}},
    ],
    ids=str,
)
def test_these_do_not(signs_in, behaviour):
    assert not signs_in(**behaviour)


@pytest.mark.parametrize(
    ("offered", "accepted", "tried"),
    [
        (None, BASIC, [BASIC]),
        ([POST, BASIC], BASIC, [BASIC]),
        ([POST], POST, [POST]),
        ([BASIC, POST], POST, [BASIC, POST]),
    ],
)
def test_the_client_authenticates_as_the_provider_asks(signs_in, provider, offered, accepted, tried):
    assert signs_in(metadata={METHODS: offered}, accepts=accepted)
    assert provider.methods_tried == tried


def test_an_address_marked_neither_way_needs_a_trusted_domain(signs_in, provider, settings, monkeypatch):
    use_provider(settings, monkeypatch, provider.issuer, "org, ample.org")
    assert not signs_in(claims={"email_verified": None})
    use_provider(settings, monkeypatch, provider.issuer, "city.example, Example.org")
    assert signs_in(claims={"email_verified": None})
    assert not signs_in(claims={"email_verified": False})
    assert not signs_in(claims={"email_verified": None, "xms_edov": False})
    with pytest.raises(SystemExit, match="whole domains"):
        use_provider(settings, monkeypatch, provider.issuer, "*.example.org")


def test_strangers_at_one_address_lock_nobody_out(signs_in):
    assert not any(signs_in(email="stranger@example.org") for _ in range(6))
    assert signs_in(email=EMAIL)


def test_a_code_in_the_address_of_the_password_form_is_not_redeemed(signs_in, provider, client):
    provider.codes["stolen"] = None
    assert client.post("/admin/login/?code=stolen&state=x", {"username": "kim", "password": "x"}).status_code == 200
    assert provider.methods_tried == []


class Signer:
    """An approver who has no password, at the review page."""

    def __init__(self, office, provider):
        self.office, self.provider, self.submission = office, provider, office.submit()
        office.approver.set_unusable_password()
        office.approver.save()
        provider.email = office.approver.email
        self.client = signed_in(office.approver)
        self.root = f"/admin/runcards/revision/{self.submission.revision.pk}"

    def leave(self):
        link = search(r'href="(/sso/\?[^"]+)"', self.client.get(f"{self.root}/review/").text)[1]
        return self.provider.authorize(self.client.get(unescape(link)).url)

    def authenticate(self):
        return self.client.get(self.leave(), follow=True)

    def signs(self, **more):
        seen = {"submission": self.submission.pk, "sha256": self.submission.snapshot_id}
        self.client.post(f"{self.root}/sign/", {**seen, **more})
        return self.submission.signatures.exists()


@pytest.fixture
def signer(member, provider):
    return Signer(Office(member), provider)


@pytest.mark.parametrize("clock_ahead", [0, 100, -100])
def test_someone_with_no_password_signs_by_authenticating_again(signer, provider, clock_ahead):
    provider.clock_ahead = clock_ahead
    assert not signer.signs()
    assert "Nothing is signed yet" in signer.authenticate().text
    assert (provider.asked["prompt"], provider.asked["max_age"]) == ("login", "0")
    assert signer.signs()
    signature = Signature.objects.get()
    assert signature.method == "single_sign_on"
    assert status_of(signer.submission.revision) == "approved"
    assert check_seal(signature.sealed_facts(), signature.seal) == Seal.INTACT


@pytest.mark.parametrize(
    ("behaviour", "complaint"),
    [
        ({"authenticated_ago": 30}, "did not ask you to authenticate again"),
        ({"authenticated_ago": 30, "clock_ahead": 100}, "did not ask you to authenticate again"),
        ({"authenticated_ago": -3600}, "did not ask you to authenticate again"),
        ({"claims": {"auth_time": None}}, "did not say when"),
        ({"email": "cedar-editor@example.org"}, "as someone else"),
    ],
)
def test_an_old_or_another_persons_authentication_signs_nothing(signer, provider, behaviour, complaint):
    vars(provider).update(behaviour)
    page = signer.authenticate()
    assert complaint in page.text
    assert (page.wsgi_request.user, page.wsgi_request.path) == (signer.office.approver, f"{signer.root}/review/")
    assert not signer.signs()


def test_signing_in_is_not_authenticating_to_sign(signer, provider):
    signer.client.get(provider.authorize(signer.client.get("/sso/").url))
    assert not signer.signs()


def test_cancelling_at_the_provider_leaves_the_signer_signed_in(signer):
    page = signer.client.get(signer.leave().replace("code=", "error=access_denied&x="), follow=True)
    assert page.wsgi_request.user == signer.office.approver
    assert not signer.signs()


def test_an_authentication_lasts_five_minutes_and_cannot_be_replayed(signer, wait):
    way_back = signer.leave()
    signer.client.get(way_back)
    wait(minutes=6)
    signer.client.get(way_back)
    assert not signer.signs()


def test_an_authentication_serves_only_the_submission_that_was_shown(signer):
    office, first = signer.office, signer.submission
    office.require(signatures_needed=2)
    signer.authenticate()
    office.send_back(first)
    signer.submission = office.submit(first.revision)
    assert signer.submission.snapshot_id == first.snapshot_id
    assert not signer.signs()


def test_a_required_code_is_still_needed_and_can_be_set_up_with_no_password(member, provider, wait):
    office = Office(member)
    office.department.requires_totp = True
    office.department.save()
    signer = Signer(office, provider)
    signer.client.post("/admin/authenticator/")
    key = TOTPDevice.objects.get().bin_key
    signer.client.post("/admin/authenticator/", {"code": f"{totp(key):06}"})
    wait(seconds=30)
    signer.authenticate()
    assert not signer.signs()
    assert signer.signs(code=f"{totp(key):06}")


def test_a_password_still_signs(signer):
    signer.office.approver.set_password(PASSWORD)
    signer.office.approver.save()
    signer.client = signed_in(signer.office.approver)
    assert not signer.signs(password="wrong")
    assert signer.signs(password=PASSWORD)
    assert Signature.objects.get().method == "password"
