"""Lockout and authenticator codes."""

import pytest
from django.test import Client
from django_otp.oath import totp
from django_otp.plugins.otp_totp.models import TOTPDevice

from common.errors import NotAllowed, Refused
from tests.support.accounts import PASSWORD
from tests.support.admin import signed_in
from tests.support.commands import run
from tests.support.lifecycle import Office, status_of

PAGE = "/admin/authenticator/"


@pytest.fixture
def editor(department, member):
    return member(department, "editor")


def attempt(user, password=PASSWORD, address="10.0.0.1", headers=None, **more):
    """302 signs in, 200 shows the form again, and 429 is the lockout."""
    form = {"username": user.username, "password": password, **more}
    return Client().post("/admin/login/", form, REMOTE_ADDR=address, headers=headers).status_code


def code_of(user):
    return f"{totp(TOTPDevice.objects.get(user=user).bin_key):06}"


def with_authenticator(user):
    TOTPDevice.objects.create(user=user, confirmed=True)
    return user


def test_five_wrong_passwords_lock_that_name_at_that_address_for_15_minutes(editor, department, member, wait):
    assert [attempt(editor, "wrong") for _ in range(5)] == [200, 200, 200, 200, 429]
    assert attempt(editor) == 429
    assert attempt(editor, headers={"X-Forwarded-For": "10.9.9.9"}) == 429
    assert attempt(editor, address="10.0.0.2") == attempt(member(department, "viewer")) == 302
    wait(minutes=14)
    assert attempt(editor) == 429
    wait(minutes=2)
    assert attempt(editor) == 302


def test_the_unlock_command_ends_a_lockout_and_removes_a_lost_authenticator(editor):
    with_authenticator(editor)
    assert [attempt(editor, code="000000") for _ in range(5)][-1] == 429
    run("unlock", editor.username)
    assert attempt(editor) == 200
    run("unlock", editor.username, "--remove-authenticator")
    assert attempt(editor) == 302


def test_an_authenticator_counts_once_its_first_code_is_given_and_each_code_works_once(editor, wait):
    client = signed_in(editor)
    assert "not your password" in client.post(PAGE, {"password": "wrong"}).text
    assert "secret" in client.post(PAGE, {"password": PASSWORD}, follow=True).context
    assert "secret" not in signed_in(editor).get(PAGE).context
    assert attempt(editor) == 302

    assert client.post(PAGE, {"code": code_of(editor)}).status_code == 302
    assert "secret" not in client.get(PAGE).context
    assert attempt(editor) == attempt(editor, code=code_of(editor)) == 200
    wait(seconds=30)
    assert attempt(editor, code=code_of(editor)) == 302

    wait(seconds=30)
    assert client.post(PAGE, {"password": PASSWORD}).status_code == 200
    assert client.post(PAGE, {"password": PASSWORD, "code": code_of(editor)}).status_code == 302
    assert attempt(editor) == 302


def test_a_department_can_require_a_code_for_each_signature(member, wait):
    office = Office(member)
    office.department.requires_totp = True
    office.department.save()
    submission = office.submit()
    with pytest.raises(NotAllowed, match="Set one up"):
        office.sign(submission)
    with_authenticator(office.approver)
    with pytest.raises(Refused, match="wrong or has been used"):
        office.sign(submission, code="12345")
    assert status_of(submission.revision) == "in_review"
    wait(seconds=30)
    office.sign(submission, code=code_of(office.approver))
    assert status_of(submission.revision) == "approved"


def test_guessing_the_password_from_an_open_session_locks_signing_too(member):
    office = Office(member)
    submission, client = office.submit(), signed_in(office.approver)
    page, seen = f"/admin/runcards/revision/{submission.revision.pk}/sign/", {"sha256": submission.snapshot_id}
    tries = [
        client.post(page, {**seen, "submission": submission.pk, "password": each}) for each in [*"12345", PASSWORD]
    ]
    assert [each.status_code for each in tries] == [400, 400, 400, 400, 429, 403]
    assert status_of(submission.revision) == "in_review"
