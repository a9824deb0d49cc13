"""Invitations, resets, and what an account's owner is told."""

import pytest
from django.contrib.auth.models import User
from django.db import IntegrityError
from django.test import Client
from django.utils import timezone
from django_otp.plugins.otp_totp.models import TOTPDevice

from departments.models import AccountEvent, OutgoingMail, PrivateMail
from operations.sweep import sweep
from tests.support.accounts import (
    CONSOLE,
    PASSWORD,
    as_user,
    change_address,
    change_password,
    choose,
    delivering,
    forget,
    hand_link,
    invite,
    link_in,
    mail_link,
    mail_to,
    type_password,
)
from tests.support.admin import errors, submit, url
from tests.support.commands import run

NEW = "pumper-nozzle-77"


@pytest.fixture
def owner(department, member):
    return member(department, "approver", username="owner")


def works(link):
    return Client().get(link).status_code == 200


def test_an_invitation_lets_the_owner_choose_a_password_once(administrator, mailoutbox):
    person = invite(administrator, "captain", "approver")
    [invitation] = mailoutbox
    link = link_in(invitation.body)
    assert invitation.to == ["captain@example.org"]
    assert not person.has_usable_password()
    assert "too common" in choose(link, "password").text
    assert choose(link, NEW).url == "/admin/login/"
    assert choose(link, PASSWORD).status_code == 410
    assert Client().login(username="captain", password=NEW)


def test_half_a_typed_password_is_not_taken_for_an_invitation(administrator):
    typed = {"username": "captain", "email": "c@example.org", "roles": ["viewer"], "password1": NEW}
    assert "required" in errors(submit(as_user(administrator), url(User, "add"), **typed))


def test_a_mailed_link_is_stored_nowhere(administrator, owner):
    secret = mail_link(administrator, owner).partition("-")[2]
    for model in (AccountEvent, OutgoingMail, PrivateMail):
        assert secret not in str(list(model.objects.values()))
    assert Client().login(username="owner", password=PASSWORD)


def test_with_no_mail_server_a_link_is_handed_over_and_never_printed(administrator, settings, capsys):
    settings.EMAIL_BACKEND = CONSOLE
    typed = {"username": "captain", "email": "c@example.org", "roles": ["viewer"]}
    response = submit(as_user(administrator), url(User, "add"), **typed)
    person = User.objects.get(username="captain")
    assert response.url == url(person, "password_change")
    assert "No mail server" in as_user(administrator).post(response.url, {"link": "mail"}, follow=True).text
    assert "sends no mail" in forget("captain").text
    choose(hand_link(administrator, person))
    assert Client().login(username="captain", password=PASSWORD)
    printed = capsys.readouterr().out
    assert "made a link" in printed
    assert "token" not in printed


def test_a_worker_with_no_mail_server_keeps_the_link_for_a_retry(
    administrator, owner, settings, capsys, wait, mailoutbox
):
    with delivering():
        as_user(administrator).post(url(owner, "password_change"), {"link": "mail"})
        working, settings.EMAIL_BACKEND = settings.EMAIL_BACKEND, CONSOLE
    assert "token" not in capsys.readouterr().out
    assert "was not sent" in as_user(administrator).get(url(owner, "password_change")).text
    settings.EMAIL_BACKEND = working
    wait(minutes=5)
    assert sweep(timezone.now()) == []
    assert works(link_in(mailoutbox[-1].body))


def test_links_expire(administrator, owner, wait, mailoutbox):
    forget("owner")
    requested = link_in(mailoutbox[0].body)
    links = [requested, mail_link(administrator, owner), hand_link(administrator, owner)]
    wait(hours=23)
    assert [works(link) for link in links] == [True, True, True]
    wait(hours=1)
    assert [works(link) for link in links] == [False, True, True]
    wait(days=2)
    assert [works(link) for link in links] == [False, False, False]


@pytest.mark.parametrize(
    "change",
    [
        lambda by, owner: type_password(by, owner),
        lambda by, owner: change_password(owner),
        lambda by, owner: choose(mail_link(by, owner)),
        lambda by, owner: [change_address(by, owner, each) for each in ("new@example.org", "owner@example.org")],
        lambda by, owner: submit(as_user(by), url(owner), is_active=""),
    ],
)
def test_a_change_to_the_account_ends_its_links(administrator, owner, change):
    links = [mail_link(administrator, owner), hand_link(administrator, owner)]
    change(administrator, owner)
    assert not any(map(works, links))


def test_a_handed_link_ends_when_its_maker_no_longer_manages_the_account(administrator, owner, neighbour):
    link = hand_link(administrator, owner)
    owner.memberships.create(department=neighbour, role="approver")
    assert not works(link)


def test_a_made_up_token_opens_nothing(administrator, owner):
    link, other = hand_link(administrator, owner), hand_link(administrator, administrator)
    swapped = f"{other.partition('-')[0]}-{link.partition('-')[2]}"
    made_up = [f"/password/choose/?token={token}" for token in ("", "-", "9" * 30, "%00", "²-é", "1")]
    assert {choose(each).status_code for each in (link[:-1], swapped, *made_up)} == {410}


def test_a_reset_signs_the_account_out_and_keeps_its_authenticator(administrator, owner):
    session = as_user(owner)
    TOTPDevice.objects.create(user=owner, confirmed=True)
    choose(mail_link(administrator, owner), NEW)
    assert session.get("/admin/").status_code == 302
    assert "Type the code" in Client().post("/admin/login/", {"username": "owner", "password": NEW}).text


def test_forgetting_shows_nothing_of_which_accounts_exist(owner, department, member, mailoutbox):
    User.objects.filter(pk=member(department, "viewer", username="gone").pk).update(is_active=False)
    assert "Forgot your password?" in Client().get("/admin/login/").text
    assert len({forget(name).text for name in ("OWNER@example.org", "owner", "gone", "nobody")}) == 1
    assert [message.to for message in mailoutbox] == [["owner@example.org"]]


def test_forgetting_cannot_flood_the_owner_or_leave_them_without_a_link(owner, wait, mailoutbox):
    for _ in range(9):
        forget("owner")
        forget("owner@example.org")
        wait(minutes=16)
    assert len(mailoutbox) == 5
    assert works(link_in(mailoutbox[0].body))
    wait(hours=22)
    forget("owner")
    assert len(mailoutbox) == 6


def test_a_superuser_in_no_department_can_reset_and_is_told(admin_user, mailoutbox):
    forget("admin")
    choose(link_in(mailoutbox[0].body), NEW)
    assert [message.subject for message in mail_to(admin_user.email)][1:] == ["Your Runcards password was set"]


def test_the_owner_and_the_audit_trail_are_told_of_every_reset(administrator, owner, monkeypatch):
    monkeypatch.setattr("getpass.getpass", lambda prompt: PASSWORD)
    type_password(administrator, owner)
    choose(hand_link(administrator, owner))
    change_password(owner)
    TOTPDevice.objects.create(user=owner, confirmed=True)
    with delivering():
        run("changepassword", "owner")
        run("unlock", "owner", "--remove-authenticator")
    told = [
        "alder-administrator set a new password",
        "alder-administrator made a link",
        "through a link handed over by alder-administrator",
        "changed its password",
        "The changepassword command set a new password",
        "The unlock command removed its authenticator",
    ]
    for words, message in zip(told, mail_to(owner.email), strict=True):
        assert words in message.body
    trail = as_user(administrator).get("/admin/audit/", {"kind": "departments.accountevent"}).context["page"]
    assert [entry.changes[0].after for entry in reversed(trail)] == [
        "reset",
        "link made to hand over",
        "chosen through a link handed over by alder-administrator",
        "changed",
        "reset",
        "removed",
    ]


def test_another_department_reads_none_of_it(administrator, owner, neighbour, member):
    type_password(administrator, owner)
    outsider = as_user(member(neighbour, "administrator"))
    assert not outsider.get("/admin/audit/", {"kind": "departments.accountevent"}).context["page"]
    assert outsider.get("/admin/confirm-accounts/").context["accounts"] == []


def test_both_addresses_are_told_of_a_change_even_while_the_account_is_off(administrator, owner, mailoutbox):
    session = as_user(owner)
    with delivering():
        submit(as_user(administrator), url(owner), email="new@example.org", is_active="")
    assert sorted(message.to for message in mailoutbox) == [["new@example.org"], ["owner@example.org"]]
    assert "alder-administrator changed its email address from owner@example.org to new@" in mailoutbox[0].body
    submit(as_user(administrator), url(owner), is_active="on")
    assert session.get("/admin/").status_code == 302


def test_an_accounts_record_cannot_be_erased(administrator, owner):
    type_password(administrator, owner)
    with pytest.raises(IntegrityError, match="cannot be changed"):
        AccountEvent.objects.update(access=[])
