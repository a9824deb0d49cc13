"""One person cannot both write a revision and sign it as another, unseen."""

import json
from importlib import import_module

import pytest
from django.apps import apps
from django.contrib.admin.models import CHANGE, LogEntry
from django.core import mail

from common.database.triggers import triggers_lifted
from common.errors import NotAllowed, Refused
from common.seals import Seal, check_seal
from departments.models import Department
from incidents.models import Decision
from runcards.models import Signature, Submission
from tests.support.accounts import (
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
from tests.support.admin import submit, url
from tests.support.commands import run
from tests.support.lifecycle import Office, status_of

CONFIRM = "/admin/confirm-accounts/"


@pytest.fixture
def office(member):
    office = Office(member)
    office.admin = member(office.department, "administrator", username="admin")
    return office


def written_by(office, author):
    return office.submit(office.draft(by=author), by=author)


def warnings(office, submission, signer=None):
    signer = signer or office.approver
    signer.refresh_from_db()
    return " ".join(office.sign(submission, by=signer).warnings)


def joined(by, username, *roles):
    person = invite(by, username, *roles)
    choose(link_in(mail.outbox[-1].body))
    return person


def reset_own(person):
    forget(person.username)
    choose(link_in(mail.outbox[-1].body))


def confirm(by, person):
    client = as_user(by)
    [row] = [row for row in client.get(CONFIRM).context["accounts"] if row["person"] == person]
    return client.post(CONFIRM, {"person": person.pk, "seen": row["seen"], "asked": "on"}, follow=True).text


def test_a_reset_by_an_author_is_shown_wherever_the_signature_is(office, cad, time_machine):
    time_machine.move_to("2026-03-02T15:00:00Z")
    submission = written_by(office, office.admin)
    type_password(office.admin, office.approver)
    said = "admin, an author of this revision, set the password of cedar-approver on Mar 2, 2026, 09:00 CST."
    review = f"/admin/runcards/revision/{submission.revision.pk}/review/"
    assert said in as_user(office.approver).get(review).text
    with delivering():
        assert warnings(office, submission) == said

    viewer, api = as_user(office.person("viewer")), cad(office.department)
    assert said in viewer.get(review).text.partition('id="impact"')[0]
    assert said in viewer.get("/admin/audit/").text
    assert said in viewer.get(f"/admin/revisions/{submission.revision.pk}/export/book.html").text
    assert said in api.get("/api/v1/departments/cedar/audit/").text
    [signature] = api.get("/api/v1/departments/cedar/revisions/2/").json()["signatures"]
    assert (signature["name"], signature["warnings"]) == ("cedar-approver", [said])
    assert said in mail_to(office.approver.email)[-1].body


def test_a_decision_shows_the_warning_beside_its_policys_signers(office, cad):
    type_password(office.admin, office.approver)
    warnings(office, written_by(office, office.admin))
    said = "admin, an author of this revision, set the password of cedar-approver"
    call = {"cad_id": "1", "call_type": "Fire"}
    assert cad(office.department).post("/api/v1/departments/cedar/incidents/", call, format="json").status_code == 201
    assert said in as_user(office.editor).get(url(Decision.objects.get())).text


def test_an_upgrade_carries_over_earlier_resets_and_required_codes(office):
    reset = {"differences": [{"label": "Password", "before": "", "after": "reset"}], "reason": ""}
    LogEntry.objects.log_actions(office.admin.pk, [office.approver], CHANGE, json.dumps(reset))
    import_module("departments.migrations.0004_account_events").carry_over_access(apps, None)
    assert "set the password of cedar-approver" in warnings(office, written_by(office, office.admin))

    waiting = office.submit(office.draft("3E"))
    Department.objects.update(requires_totp=True)
    with triggers_lifted():
        import_module("runcards.migrations.0004_signing_requirements").keep_required_codes(apps, None)
    assert list(Submission.objects.filter(requires_totp=True)) == [waiting]


def test_a_warning_is_under_the_seal(office):
    type_password(office.admin, office.approver)
    warnings(office, written_by(office, office.admin))
    signature = Signature.objects.get()
    assert check_seal(signature.sealed_facts(), signature.seal) == Seal.INTACT
    signature.warnings = []
    assert check_seal(signature.sealed_facts(), signature.seal) == Seal.BROKEN


def by_a_handed_link(office):
    choose(hand_link(office.admin, office.approver))


def by_changing_it_again_as_the_approver(office):
    type_password(office.admin, office.approver)
    change_password(office.approver)


def by_a_new_address(office):
    change_address(office.admin, office.approver, "mine@example.org")


def by_a_link_to_a_new_address_that_is_then_put_back(office):
    by_a_new_address(office)
    reset_own(office.approver)
    change_address(office.person("administrator"), office.approver, "cedar-approver@example.org")


def by_changing_the_address_as_the_approver(office):
    office.approver.memberships.create(department=office.department, role="administrator")
    type_password(office.admin, office.approver)
    change_address(office.approver, office.approver, "mine@example.org")
    reset_own(office.approver)


def by_inventing_an_approver(office):
    office.approver = joined(office.admin, "invented", "approver")


def by_inventing_an_administrator(office):
    type_password(joined(office.admin, "invented", "administrator"), office.approver)


def by_a_link_made_as_an_administrator_who_has_since_recovered(office):
    deputy = office.person("administrator")
    type_password(office.admin, deputy)
    link = hand_link(deputy, office.approver)
    reset_own(deputy)
    choose(link)


def by_confirming_as_an_invented_chief(office):
    by_a_handed_link(office)
    assert "could sign in to your account too" in confirm(
        joined(office.admin, "invented", "fire_chief"), office.approver
    )
    assert "someone else must confirm it" in confirm(office.admin, office.approver)
    assert "Someone else must confirm your account" in confirm(office.approver, office.approver)


def as_a_superuser(office):
    office.admin.is_superuser = True
    office.admin.save()
    type_password(office.admin, office.approver)


@pytest.mark.parametrize(
    "take_over",
    [
        by_a_handed_link,
        by_changing_it_again_as_the_approver,
        by_a_new_address,
        by_a_link_to_a_new_address_that_is_then_put_back,
        by_changing_the_address_as_the_approver,
        by_inventing_an_approver,
        by_inventing_an_administrator,
        by_a_link_made_as_an_administrator_who_has_since_recovered,
        by_confirming_as_an_invented_chief,
        as_a_superuser,
    ],
)
def test_every_way_into_the_approvers_account_is_shown_though_it_came_before_the_draft(office, take_over):
    take_over(office)
    assert warnings(office, written_by(office, office.admin)).startswith("admin, an author of this revision, ")


def test_writing_as_someone_else_and_signing_as_oneself_is_shown(office):
    office.admin.memberships.create(department=office.department, role="approver")
    type_password(office.admin, office.editor)
    submission = office.submit()
    reset_own(office.editor)
    said = warnings(office, submission, office.admin)
    assert said.startswith("admin set the password of cedar-editor (an author of this revision)")


def test_writing_as_one_person_and_signing_as_another_is_shown(office):
    type_password(office.admin, office.approver)
    said = warnings(office, written_by(office, joined(office.admin, "invented", "editor")))
    assert said.startswith("admin set the password of cedar-approver")
    assert "admin set the email address of invented (an author of this revision)" in said


def test_signing_twice_as_two_people_is_shown(office):
    office.require(signatures_needed=2)
    office.admin.memberships.create(department=office.department, role="fire_chief")
    type_password(office.admin, office.approver)
    submission = office.submit()
    assert warnings(office, submission, office.admin) == ""
    assert warnings(office, submission).startswith("admin, who also signed, set the password")


def test_a_password_set_on_the_server_is_shown(office, monkeypatch):
    monkeypatch.setattr("getpass.getpass", lambda prompt: PASSWORD)
    run("changepassword", "cedar-approver")
    assert warnings(office, office.submit()).startswith("Someone at the server's command line set the password")


@pytest.mark.parametrize(
    "honestly",
    [
        lambda office: choose(mail_link(office.admin, office.approver)),
        lambda office: hand_link(office.admin, office.approver),
        lambda office: type_password(office.person("administrator"), office.approver),
        lambda office: [type_password(office.admin, office.approver), reset_own(office.approver)],
        lambda office: [by_a_handed_link(office), confirm(office.person("fire_chief"), office.approver)],
        lambda office: [by_a_new_address(office), run("confirm_account", "cedar-approver")],
    ],
)
def test_an_account_that_only_its_owner_can_use_signs_under_the_strict_rule(office, honestly):
    office.require(requires_independence=True)
    honestly(office)
    assert warnings(office, written_by(office, office.admin)) == ""


def test_inviting_both_people_counts_only_under_the_strict_rule_until_one_is_confirmed(office):
    editor, approver = joined(office.admin, "writer", "editor"), joined(office.admin, "signer", "approver")
    assert warnings(office, written_by(office, editor), approver) == ""
    office.require(requires_independence=True)
    submission = office.submit(office.draft("3E", by=editor), by=editor)
    with pytest.raises(NotAllowed, match="admin set the email address of signer"):
        warnings(office, submission, approver)
    confirm(office.approver, editor)
    assert warnings(office, submission, approver) == ""


def test_a_typed_password_must_be_changed_before_the_account_is_confirmed(office):
    chief = office.person("fire_chief")
    type_password(office.admin, office.approver)
    assert "must first change the password" in confirm(chief, office.approver)
    change_password(office.approver)
    assert "You have confirmed cedar-approver" in confirm(chief, office.approver)


def test_a_confirmation_covers_only_what_its_page_showed(office):
    by_a_handed_link(office)
    chief = as_user(office.person("fire_chief"))
    [row] = chief.get(CONFIRM).context["accounts"]
    by_a_new_address(office)
    sent = {"person": office.approver.pk, "seen": row["seen"], "asked": "on"}
    assert "changed after you opened" in chief.post(CONFIRM, sent, follow=True).text
    assert as_user(office.editor).post(CONFIRM, sent).status_code == 403


def test_the_rule_refuses_such_a_signature_though_it_is_loosened_during_review(office):
    office.require(requires_independence=True)
    submission = written_by(office, office.admin)
    office.require(requires_independence=False)
    type_password(office.admin, office.approver)
    with pytest.raises(NotAllowed, match="admin, an author of this revision, set the password"):
        warnings(office, submission)
    page = as_user(office.editor).get(f"/admin/runcards/revision/{submission.revision.pk}/review/")
    assert "can confirm cedar-approver" in page.text
    reset_own(office.approver)
    assert warnings(office, submission) == ""
    assert status_of(submission.revision) == "approved"


def test_codes_are_needed_as_they_were_at_submission(office):
    submit(as_user(office.admin), url(office.department), requires_totp="on")
    submission = office.submit()
    submit(as_user(office.admin), url(office.department), requires_totp="")
    office.department.refresh_from_db()
    assert (
        'name="code"' in as_user(office.approver).get(f"/admin/runcards/revision/{submission.revision.pk}/review/").text
    )
    with pytest.raises(NotAllowed, match="authenticator"):
        office.sign(submission)


def test_a_password_replaced_while_signing_signs_nothing(office):
    submission = office.submit()
    type_password(office.admin, office.approver, "pumper-nozzle-77")
    with pytest.raises(Refused, match="just been changed"):
        office.sign(submission)
