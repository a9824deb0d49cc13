"""Submitting a draft for signing, and returning it to draft."""

from datetime import datetime

from common.actors import Actor
from common.database.turns import one_turn
from common.errors import Conflict, Refused
from departments.roles import EDITORS, require_role
from runcards.checks import check_revision
from runcards.engine.findings import Finding, Severity
from runcards.engine.policy.snapshot import sha256_of
from runcards.lifecycle import lenders, standing
from runcards.lifecycle.asking import ask_lenders
from runcards.lifecycle.steps import record, require_status, required_text, taking_step
from runcards.models import Revision, RevisionEvent, Snapshot, Submission
from runcards.policies import compiled_revision, snapshot_text
from runcards.rows.saving import holding_drafts


class SubmissionBlocked(Refused):
    """The refusal to submit a draft whose checks find errors."""

    def __init__(self, revision: Revision, errors: list[Finding]) -> None:
        more = f" ({len(errors) - 1} more on the checks page.)" if len(errors) > 1 else ""
        super().__init__(f"{revision} cannot be submitted yet. {errors[0].message}{more}", code="policy_errors")
        self.errors = errors


def submit(
    *,
    revision: Revision,
    summary: str,
    actor: Actor,
    now: datetime,
    starts_at: datetime | None = None,
    seen: str | None = None,
) -> Submission:
    """Freeze the draft for signing, ask the neighbours whose units it newly names, and return the submission.

    `seen` is its `edit_mark` when the submitter last looked. `starts_at` of None means as soon as it is approved.
    Raises SubmissionBlocked if it has errors.
    """
    require_role(actor, revision.department, EDITORS, "submit a draft")
    summary = required_text(summary, "summary")
    revision.refresh_from_db()
    require_status(revision, (Revision.Status.DRAFT,), "submitted")
    standing.require_current_base(revision)
    seen = seen or standing.edit_mark(revision)
    if errors := [finding for finding in check_revision(revision) if finding.severity == Severity.ERROR]:
        raise SubmissionBlocked(revision, errors)
    text = snapshot_text(revision, compiled_revision(revision).policy)
    # All that grows with the policy comes before `stepping`, which takes the lock that dispatch waits for.
    with holding_drafts(revision.department):
        is_as_seen = seen == standing.edit_mark(revision)
        authors = standing.author_ids(revision) | ({actor.user.pk} if actor.user else set())
        questions = lenders.questions_for(revision)
        snapshot = Snapshot(sha256=sha256_of(text), text=text)
        with one_turn():
            Snapshot.objects.bulk_create([snapshot], ignore_conflicts=True)
            with taking_step(revision, actor, summary):
                require_status(revision, (Revision.Status.DRAFT,), "submitted")
                standing.require_current_base(revision)
                standing.check_start(revision, starts_at, now)
                if not is_as_seen:
                    message = f"{revision} was edited after you opened this page. Look it over again."
                    raise Conflict(message, code="stale_page")
                questions = lenders.questions_for(revision, questions)
                revision.snapshot = snapshot
                revision.status = Revision.Status.IN_REVIEW
                revision.summary = summary
                revision.save()
                submission = revision.submissions.create(
                    snapshot=snapshot,
                    submitted_by=actor.name,
                    submitted_at=now,
                    author_ids=sorted(authors),
                    starts_at=starts_at,
                    **standing.signing_requirements(revision.department),
                )
                record(revision, RevisionEvent.Kind.SUBMITTED, actor, now, summary)
                ask_lenders(submission, questions, actor, now)
    return submission


def return_to_draft(*, submission: Submission, reason: str, actor: Actor, now: datetime) -> None:
    """Make a revision in review a draft again, so that it can be changed. Signatures given so far lapse."""
    revision = submission.revision
    require_role(actor, revision.department, standing.returning_roles(submission), "return a revision")
    reason = required_text(reason, "reason")
    with taking_step(revision, actor, reason):
        require_in_review(submission, "returned")
        unfreeze(revision)
        record(revision, RevisionEvent.Kind.RETURNED, actor, now, reason)


def unfreeze(revision: Revision) -> None:
    """Save a revision in review as a draft. The caller holds the lock, and records why."""
    revision.status = Revision.Status.DRAFT
    revision.snapshot = None
    revision.save()


def require_in_review(submission: Submission, verb: str) -> None:
    """Raise Conflict unless the revision is in review under this submission, and not a later one."""
    revision = submission.revision
    require_status(revision, (Revision.Status.IN_REVIEW,), verb)
    newer = standing.open_submission(revision)
    if newer and newer != submission:
        raise Conflict(
            f"{revision} was returned after you opened this page, and {newer.submitted_by} has submitted it again. "
            "Review it as it is now.",
            code="stale_page",
        )
