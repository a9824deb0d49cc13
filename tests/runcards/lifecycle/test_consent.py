"""A neighbour agrees to its own units before a revision that names them is approved."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import pytest
from django.contrib.auth.models import User
from django.db import IntegrityError, connection, transaction
from django.utils import timezone

from common.actors import SYSTEM, Actor
from common.database.triggers import triggers_lifted
from common.errors import Conflict, NotAllowed, Refused
from departments.models import OutgoingMail
from incidents.record.verifying import verify
from operations.sweep import sweep
from runcards import lifecycle
from runcards.lifecycle import lenders, submitting
from runcards.lifecycle.lenders import State
from runcards.models import ConsentAnswer, ConsentRequest
from tests.support.admin import writes
from tests.support.lifecycle import Office, status_of
from tests.support.neighbours.lending import Lender


@pytest.fixture
def oak(office, member):
    return Lender("oakdale", "OAK", office.department, member)


@pytest.fixture
def pine(office, member):
    return Lender("pinehill", "PIN", office.department, member)


@pytest.fixture
def asked(office, oak):
    """A submission that puts Oakdale's engine on Fire."""
    return office.submit(office.draft("1E, OAK-E1"))


def test_only_the_lenders_whose_units_are_newly_named_are_asked(office, oak, pine, asked):
    assert [(line["units"], line["title"]) for line in oak.request.lines] == [(["E1"], "Fire")]
    assert [mail.recipient for mail in oak.mail] == [oak.chief.email]
    assert "Your E1. Fire. First alarm: Oakdale Engine." in oak.mail[0].body
    assert pine.request is None
    assert pine.mail == []


def test_an_acceptance_after_the_last_signature_approves_it(office, oak, asked):
    office.sign(asked)
    assert status_of(asked.revision) == "in_review"
    assert lenders.still_needed(asked) == "the agreement of Oakdale Fire"
    answer = oak.accept()
    assert status_of(asked.revision) == "approved"
    assert asked.revision.effective_at == answer.answered_at
    assert "The cards of Cedar Fire call on E1 from" in oak.mail[-1].subject


def test_a_signature_after_the_last_acceptance_approves_it(office, oak, asked):
    oak.accept()
    assert status_of(asked.revision) == "in_review"
    office.sign(asked)
    assert status_of(asked.revision) == "approved"


def test_every_lender_must_accept(office, oak, pine):
    submission = office.submit(office.draft("OAK-E1, PIN-E1"))
    office.sign(submission)
    oak.accept()
    assert status_of(submission.revision) == "in_review"
    pine.accept()
    assert status_of(submission.revision) == "approved"


@pytest.mark.parametrize(("answered_after", "starts_after"), [(1, 2), (3, 3)])
def test_it_starts_as_scheduled_or_at_the_answer_if_that_is_later(office, oak, answered_after, starts_after):
    now, day = timezone.now(), timedelta(days=1)
    submission = office.submit(office.draft("OAK-E1"), starts_at=now + 2 * day)
    office.sign(submission)
    oak.accept(now=now + answered_after * day)
    assert status_of(submission.revision) == "approved"
    assert submission.revision.effective_at == now + starts_after * day


def test_cards_that_are_approved_already_are_not_asked_about_until_a_rollback_brings_them_back(office, oak, asked):
    oak.accept()
    office.sign(asked)
    assert status_of(office.approved("2E, OAK-E1")) == "approved"
    assert status_of(office.approved("2E")) == "approved"
    assert ConsentRequest.objects.count() == 1
    rollback = office.submit(office.draft("", source=asked.revision))
    assert oak.request.submission == rollback


def test_a_decline_returns_it_to_its_authors_and_frees_the_other_lender(office, oak, pine):
    submission = office.submit(office.draft("OAK-E1, PIN-E1"))
    office.sign(submission)
    with pytest.raises(Refused, match="Give a reason"):
        oak.decline(" ")
    oak.decline("We have one crew by day.")
    assert status_of(submission.revision) == "draft"
    assert "We have one crew by day." in OutgoingMail.objects.filter(recipient=office.editor.email).latest("pk").body
    assert "has taken back its request" in pine.mail[-1].subject
    assert "Oakdale" not in pine.mail[-1].body
    with pytest.raises(Conflict, match="taken this request back"):
        pine.accept()


def test_the_same_cards_are_asked_about_again_after_a_decline(office, oak, asked):
    oak.decline()
    again = office.submit(asked.revision)
    office.sign(again)
    assert lenders.state_of(oak.request) is State.WAITING
    assert status_of(again.revision) == "in_review"


def test_an_acceptance_stands_when_the_same_cards_are_submitted_again(office, oak, asked):
    answer = oak.accept()
    office.send_back(asked)
    office.edit(asked.revision, "2E, OAK-E1")
    sent = len(oak.mail)
    again = office.submit(asked.revision)
    assert oak.request.outcome == answer
    assert len(oak.mail) == sent
    office.sign(again)
    assert status_of(again.revision) == "approved"


def test_an_acceptance_does_not_cover_more_places_or_a_sooner_start(office, oak):
    next_month = timezone.now() + timedelta(days=30)
    draft = office.draft("1OAK")
    for assignment, starts_at in [("1OAK", next_month), ("2OAK", next_month), ("2OAK", None)]:
        office.edit(draft, assignment)
        submission = office.submit(draft, starts_at=starts_at)
        assert lenders.state_of(oak.request) is State.WAITING
        oak.accept()
        office.send_back(submission)


def test_an_old_page_cannot_answer_for_a_newer_submission(office, oak, asked):
    old = oak.request
    office.send_back(asked)
    office.submit(asked.revision)
    with pytest.raises(Conflict, match="taken this request back"):
        oak.accept(old)
    assert lenders.state_of(oak.request) is State.WAITING


def test_a_withdrawal_is_told_without_its_reason(office, oak, asked):
    lifecycle.withdraw(revision=asked.revision, reason="Budget", actor=Actor.of(office.editor), now=timezone.now())
    assert "has taken back its request for E1" in oak.mail[-1].subject
    assert "Budget" not in oak.mail[-1].body
    assert lenders.state_of(oak.request) is State.TAKEN_BACK


def test_an_overtaken_request_takes_no_answer_until_the_other_revision_is_cancelled(office, oak, asked):
    office.sign(asked)
    other = office.approved("3E", starts_at=timezone.now() + timedelta(days=1))
    with pytest.raises(Conflict, match="approved other changes since"):
        oak.accept()
    office.cancel(other)
    oak.accept()
    assert status_of(asked.revision) == "approved"


def test_a_double_click_answers_once_and_an_answer_cannot_be_reversed(office, oak, asked):
    office.sign(asked)
    request = oak.request
    assert oak.accept(request) == oak.accept(request)
    with pytest.raises(Conflict, match="has already accepted"):
        oak.decline()
    assert asked.revision.events.filter(kind__in=["accepted", "approved"]).count() == 2


def test_only_the_lenders_signers_and_chief_can_answer(office, oak, asked, member):
    root = User.objects.create_superuser("root")
    for person in (office.approver, member(oak.department, "administrator", "editor"), root):
        with pytest.raises(NotAllowed, match="approver or fire chief in Oakdale Fire"):
            oak.accept(by=person)
    with pytest.raises(NotAllowed, match="Only a person"):
        lifecycle.accept(request=oak.request, actor=SYSTEM, now=timezone.now())
    assert oak.accept(by=member(oak.department, "approver")).roles == ["approver"]


def test_an_author_cannot_answer_for_the_lender_but_a_signer_can(office, oak, member):
    for person in (office.editor, office.approver):
        person.memberships.create(department=oak.department, role="fire_chief")
    submission = office.submit(office.draft("OAK-E1"))
    assert office.editor.email not in [mail.recipient for mail in oak.mail]
    with pytest.raises(NotAllowed, match="someone else must answer for Oakdale Fire"):
        oak.accept(by=office.editor)
    office.sign(submission)
    assert status_of(submission.revision) == "in_review"
    oak.accept(by=office.approver)
    assert status_of(submission.revision) == "approved"


def test_with_nobody_to_answer_it_waits_and_the_lenders_administrators_are_told(office, oak, member):
    oak.chief.memberships.get().delete()
    administrator = member(oak.department, "administrator")
    submission = office.submit(office.draft("OAK-E1"))
    office.sign(submission)
    assert status_of(submission.revision) == "in_review"
    assert oak.mail[0].recipient == administrator.email
    assert "Nobody can answer for Oakdale Fire" in oak.mail[0].body


def test_ending_the_share_ends_the_wait(office, oak, asked):
    office.sign(asked)
    oak.stop_sharing()
    assert status_of(asked.revision) == "approved"
    assert "Oakdale Fire no longer shares E1" in asked.revision.events.last().text
    assert lenders.state_of(oak.request) is State.UNSHARED


def test_a_retired_unit_ends_the_wait_and_nothing_is_written_before(office, oak, asked):
    office.sign(asked)
    with writes() as written:
        lifecycle.advance_reviews(office.department, timezone.now())
    assert written == []
    oak.department.unit_set.update(retired=True)
    assert sweep(timezone.now()) == []
    assert status_of(asked.revision) == "approved"


def test_the_borrower_cannot_end_the_wait_by_unlinking(office, oak, asked):
    oak.unlink()
    office.sign(asked)
    assert status_of(asked.revision) == "in_review"


def test_a_declined_card_cannot_be_had_by_linking_after_approval(office, oak, asked):
    oak.decline()
    oak.unlink()
    office.sign(office.submit(asked.revision))
    with pytest.raises(Conflict, match="Oakdale Fire declined to have E1 on Fire"):
        oak.link()
    office.approved("1E")
    oak.link()
    assert list(lenders.loans(office.department)) == ["OAK-E1"]


def test_a_unit_that_is_linked_during_review_is_asked_about(office, oak):
    oak.unlink()
    submission = office.submit(office.draft("OAK-E1"))
    assert oak.request is None
    oak.link()
    assert lenders.state_of(oak.request) is State.WAITING
    office.sign(submission)
    assert status_of(submission.revision) == "in_review"
    assert ConsentRequest.objects.count() == 1


def test_a_lender_is_told_of_approved_cards_when_its_unit_is_linked(office, oak):
    oak.unlink()
    office.approved("OAK-E1")
    oak.link()
    assert oak.mail[0].subject == "Oakdale Fire: Approved cards of Cedar Fire now call on E1"
    assert "Your E1. Fire." in oak.mail[0].body


def test_a_submission_from_before_lenders_were_asked_can_be_signed_and_then_asks(office, oak, monkeypatch):
    monkeypatch.setattr(submitting, "ask_lenders", lambda *arguments: None)
    submission = office.submit(office.draft("OAK-E1"))
    office.sign(submission)
    assert status_of(submission.revision) == "in_review"
    oak.accept()
    assert status_of(submission.revision) == "approved"


def test_requests_and_answers_are_permanent(oak, asked):
    oak.accept()
    for change in (
        lambda: ConsentAnswer.objects.update(name="Another"),
        lambda: ConsentAnswer.objects.all().delete(),
        lambda: ConsentRequest.objects.update(lines=[]),
    ):
        with pytest.raises(IntegrityError, match="cannot be changed"), transaction.atomic():
            change()


def test_the_seal_shows_an_altered_request(transactional_db, oak, asked):
    oak.accept()
    assert verify(oak.borrower).faults == []
    with triggers_lifted():
        ConsentRequest.objects.update(lines=[])
    assert verify(oak.borrower).faults == ["Revision 2: the answer of Oakdale Fire was altered."]


def test_two_lenders_and_a_signer_at_once_approve_it_once(transactional_db, member):
    office = Office(member)
    oak, pine = (Lender(*names, office.department, member) for names in [("oakdale", "OAK"), ("pinehill", "PIN")])
    submission = office.submit(office.draft("OAK-E1, PIN-E1"))
    start = Barrier(4)

    def at_once(step):
        try:
            start.wait(timeout=20)
            step()
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(at_once, [oak.accept, oak.accept, pine.accept, lambda: office.sign(submission)]))
    assert status_of(submission.revision) == "approved"
    assert ConsentAnswer.objects.count() == 2
    assert submission.revision.events.filter(kind="approved").count() == 1
