import pytest
from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.utils import timezone

from common.actors import SYSTEM, Actor
from common.errors import Conflict, NotAllowed, Refused
from common.seals import Seal, check_seal
from departments.changes import changing
from runcards import lifecycle
from runcards.lifecycle import drafts, signing, standing, submitting
from runcards.models import CallType, Revision, RevisionEvent, Signature, Snapshot, Submission
from tests.support.accounts import PASSWORD
from tests.support.lifecycle import Office, status_of
from tests.support.times import DAY, LONG_AGO


@pytest.fixture
def answer(cad):
    """answer(office, at) is the revision that the API uses for a Fire, and how many engines it sends."""

    def ask(office, at=None):
        body = {"call_type": "Fire", **({"at": at.isoformat()} if at else {})}
        data = cad(office.department).post("/api/v1/departments/cedar/resolve/", body, format="json").json()
        return data["revision"]["number"], len(data["units"])

    return ask


def test_a_revision_changes_the_answer_only_once_it_is_signed(office, answer):
    submission = office.submit()
    assert answer(office) == (1, 1)
    signature = office.sign(submission)
    assert answer(office) == (2, 2)
    assert signature.sha256 == submission.snapshot_id
    assert check_seal(signature.sealed_facts(), signature.seal) == Seal.INTACT
    assert [event.kind for event in submission.revision.events.all()] == ["started", "submitted", "signed", "approved"]


@pytest.mark.parametrize("superuser", [False, True])
@pytest.mark.parametrize("part", ["started", "edited", "deleted a row", "wrote the summary", "submitted"])
def test_nobody_signs_their_own_work(office, part, superuser):
    author = office.person("approver", "editor")
    author.is_superuser = superuser
    author.save()
    draft = office.draft(None, by=author if part == "started" else None)
    office.edit(draft, "2E", by=author if part == "edited" else None)
    with changing(office.department, Actor.of(author)):
        if part == "deleted a row":
            office.call_type(draft, "Alarm").delete()
        elif part == "wrote the summary":
            draft.summary = "Mine"
            draft.save()
    submission = office.submit(draft, by=author if part == "submitted" else None)
    with pytest.raises(NotAllowed, match="someone else must sign"):
        office.sign(submission, by=author)
    assert status_of(draft) == "in_review"
    assert Signature.objects.count() == 0


def test_only_a_person_with_a_signing_role_in_the_department_can_sign(office, member, neighbour):
    submission = office.submit()
    superuser = User.objects.create_superuser("root", password=PASSWORD)
    for user in (superuser, office.person("administrator"), member(neighbour, "approver")):
        with pytest.raises(NotAllowed, match="approver or fire chief"):
            office.sign(submission, by=user)
    with pytest.raises(NotAllowed, match="Only a person"):
        lifecycle.sign(submission=submission, password="", actor=SYSTEM, now=timezone.now())
    with pytest.raises(Refused, match="not your password"):
        office.sign(submission, password="wrong")
    assert not Signature.objects.exists()


def test_signatures_lapse_when_a_revision_is_returned(office):
    office.require(signatures_needed=2)
    first, other = office.submit(), office.person("approver")
    office.sign(first)
    office.send_back(first, by=other)
    second = office.submit(first.revision)
    with pytest.raises(Conflict, match="submitted it again"):
        office.sign(first, by=other)
    office.sign(second, by=other)
    assert status_of(second.revision) == "in_review"
    office.sign(second)
    assert status_of(second.revision) == "approved"


def test_a_required_role_cannot_be_outvoted_or_dropped_during_review(office):
    office.require(signatures_needed=2, required_roles=["fire_chief"])
    submission = office.submit()
    office.require(signatures_needed=1, required_roles=[])
    office.sign(submission)
    office.sign(submission, by=office.person("approver"))
    assert status_of(submission.revision) == "in_review"
    office.sign(submission, by=office.person("fire_chief"))
    assert status_of(submission.revision) == "approved"


def test_a_person_with_two_required_roles_signs_for_only_one(office):
    office.require(signatures_needed=2, required_roles=["approver", "fire_chief"])
    submission, both = office.submit(), office.person("approver", "fire_chief")
    assert office.sign(submission, by=both) == office.sign(submission, by=both)
    assert status_of(submission.revision) == "in_review"
    office.sign(submission)
    assert status_of(submission.revision) == "approved"


def test_a_scheduled_revision_answers_from_its_time_until_it_is_cancelled(office, answer):
    start = timezone.now() + DAY
    revision = office.approved(starts_at=start)
    assert [answer(office, at) for at in (None, start - DAY / 86400, start)] == [(1, 1), (1, 1), (2, 2)]
    with pytest.raises(NotAllowed):
        office.cancel(revision, by=office.editor)
    with pytest.raises(Conflict, match="has taken effect"):
        office.cancel(revision, now=start)
    office.cancel(revision)
    assert answer(office, start) == (1, 1)


def test_scheduled_revisions_start_in_order_and_are_cancelled_from_the_last(office):
    start = timezone.now() + DAY
    earlier, draft = office.approved(starts_at=start), office.draft("3E")
    for too_soon in (None, start):
        with pytest.raises(Refused, match="would undo this one"):
            office.submit(draft, starts_at=too_soon)
    office.sign(office.submit(draft, starts_at=start + DAY))
    with pytest.raises(Conflict, match="Cancel that one first"):
        office.cancel(earlier)


def test_rolling_back_is_a_new_revision_and_leaves_the_past_as_it_was(office, answer):
    second = office.approved()
    office.sign(office.submit(office.draft(None, source=office.first)))
    assert [answer(office, at) for at in (LONG_AGO, second.effective_at, None)] == [(1, 1), (2, 2), (3, 1)]


def test_only_the_first_revision_can_be_backdated(member, answer):
    office = Office(member, in_force_from=None)
    office.sign(office.submit(office.first, starts_at=LONG_AGO))
    assert answer(office, LONG_AGO) == (1, 1)
    with pytest.raises(Refused, match="first revision can be backdated"):
        office.submit(starts_at=LONG_AGO + DAY)


def test_a_revision_signed_after_its_time_starts_when_it_is_signed(office):
    now = timezone.now()
    submission = office.submit(starts_at=now + DAY)
    office.sign(submission, now=now + 2 * DAY)
    assert submission.revision.effective_at == now + 2 * DAY


def test_a_draft_on_an_old_base_is_refused_with_what_changed_and_keeps_its_rows(office):
    draft, waiting = office.draft("3E"), office.submit(office.draft("3E"))
    office.approved(summary="Two engines")
    for step in (lambda: office.submit(draft), lambda: office.sign(waiting)):
        with pytest.raises(Conflict, match=r"Revision 4 has been approved.*Two engines"):
            step()
    assert office.call_type(draft).assignment == "3E"


def test_a_draft_with_an_error_cannot_be_submitted(office):
    draft = office.draft("2 Zeppelins")
    with pytest.raises(submitting.SubmissionBlocked, match="Zeppelin"):
        office.submit(draft)
    assert status_of(draft) == "draft"


def test_the_database_refuses_any_change_after_submission(office):
    revision = office.submit().revision
    rows, itself = CallType.objects.filter(revision=revision), Revision.objects.filter(pk=revision.pk)
    for change in (lambda: rows.update(assignment="3E"), rows.delete, lambda: itself.update(summary="Other")):
        with pytest.raises(IntegrityError, match="draft"), transaction.atomic():
            change()


def test_a_withdrawn_revision_cannot_be_signed(office):
    submission = office.submit()
    lifecycle.withdraw(revision=submission.revision, reason="No", actor=Actor.of(office.editor), now=timezone.now())
    with pytest.raises(Conflict, match="cedar-editor withdrew it"):
        office.sign(submission)


def test_a_double_click_starts_one_draft(office):
    arguments = {"department": office.department, "actor": Actor.of(office.editor), "now": timezone.now()}
    assert lifecycle.start_draft(**arguments) == lifecycle.start_draft(**arguments)


@pytest.mark.parametrize(
    ("module", "last_event"), [(drafts, "started"), (submitting, "submitted"), (signing, "approved")]
)
def test_a_failure_half_way_leaves_nothing(office, monkeypatch, module, last_event):
    draft, submission, record = office.draft("3E"), office.submit(), module.record
    steps = {drafts: office.draft, submitting: lambda: office.submit(draft), signing: lambda: office.sign(submission)}

    def fail_at_the_end(revision, kind, *rest):
        record(revision, kind, *rest)
        if kind == last_event:
            raise OSError("The disk is full.")

    def everything():
        tables = (Revision, CallType, Snapshot, Submission, Signature, RevisionEvent, Revision.history.model)
        return [list(model.objects.order_by("pk").values()) for model in tables]

    before = everything()
    monkeypatch.setattr(module, "record", fail_at_the_end)
    with pytest.raises(OSError, match="disk is full"):
        steps[module]()
    assert everything() == before


def test_a_shortage_of_signers_counts_only_active_people_who_are_not_authors(office):
    def shortage(*authors):
        return standing.signer_shortage(office.department, standing.signing_rule(office.department), authors)

    assert shortage() == ""
    assert "nobody can sign" in shortage(office.approver.pk)
    office.require(required_roles=["fire_chief"])
    chief = office.person("fire_chief")
    assert shortage() == ""
    User.objects.filter(pk=chief.pk).update(is_active=False)
    assert "nobody is free to sign as fire chief" in shortage()
