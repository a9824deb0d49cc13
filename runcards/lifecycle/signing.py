"""Signing a submitted revision, and cancelling a scheduled one."""

from datetime import datetime

from django.contrib.auth.models import User
from django.views.decorators.debug import sensitive_variables

from common.actors import SYSTEM, Actor
from common.errors import Conflict, NotAllowed, Refused
from common.seals import seal
from departments.roles import require_role
from departments.sign_in.reauthentication import Reauthentication
from departments.sign_in.totp import require_code
from departments.site.scope import local_time
from runcards.engine.names import listed
from runcards.lifecycle import lenders, standing
from runcards.lifecycle.asking import ask_lenders
from runcards.lifecycle.lenders import Questions
from runcards.lifecycle.steps import record, require_status, required_text, taking_step
from runcards.lifecycle.submitting import require_in_review
from runcards.models import Revision, RevisionEvent, Signature, Submission


@sensitive_variables("password", "code")
def sign(
    *,
    submission: Submission,
    password: str = "",
    actor: Actor,
    now: datetime,
    code: str = "",
    reauthentication: Reauthentication | None = None,
) -> Signature:
    """Sign with the password, or else with a reauthentication made for this submission's `signing_purpose`.

    Signing twice gives the first signature. The last one needed approves the revision, unless a neighbour has yet to
    accept it.
    """
    revision = submission.revision
    user = actor.user
    if user is None:
        raise NotAllowed("Only a person can sign.")
    if reason := standing.why_not_sign(user, submission):
        raise NotAllowed(reason)
    method = _authenticate(user, password, reauthentication, submission, now)
    # A double click sends one code twice, and a code works once.
    if submission.requires_totp and not submission.signatures.filter(user=user).exists():
        require_code(user, code)
    questions = lenders.questions_for(revision)
    with taking_step(revision, actor, "Signed"):
        earlier = submission.signatures.filter(user=user).first()
        if earlier and standing.open_submission(revision) == submission:
            return earlier
        require_in_review(submission, "signed")
        standing.require_current_base(revision)
        stored = User.objects.get(pk=user.pk)
        if (stored.password, stored.email) != (user.password, user.email):
            raise Conflict("Your account has just been changed. Nothing was signed.")
        if reason := standing.why_not_sign(stored, submission):
            raise NotAllowed(reason)
        signature = Signature(
            submission=submission,
            user=user,
            name=full_name(user),
            roles=standing.signing_roles(user, submission),
            sha256=revision.sha256,
            signed_at=now,
            method=method,
            warnings=standing.warnings_for(user, submission),
        )
        signature.seal = seal(signature.sealed_facts())
        signature.save()
        record(
            revision, RevisionEvent.Kind.SIGNED, actor, now, f"SHA-256 {revision.sha256}\n{signature.caution}".strip()
        )
        advance(submission, questions, actor, now)
    return signature


def advance(submission: Submission, known: Questions | None, actor: Actor, now: datetime) -> None:
    """Ask any lender whose unit was linked since the submission, then approve it if nothing more is needed.

    The caller holds the lock, and has seen that the submission is open and up to date.
    """
    ask_lenders(submission, lenders.questions_for(submission.revision, known), SYSTEM, now)
    if not lenders.still_needed(submission):
        _approve(submission, actor, now)


def full_name(user: User) -> str:
    """Return the name that a signature or an answer is kept under."""
    return f"{user.get_full_name()} ({user.get_username()})" if user.get_full_name() else user.get_username()


def signing_purpose(submission: Submission) -> str:
    """Return what a reauthentication must have been made for. A person signs a submission once, so it serves once."""
    return f"sign:{submission.pk}:{submission.snapshot_id}"


def cancel(*, revision: Revision, reason: str, actor: Actor, now: datetime) -> None:
    """Stop a scheduled revision before it takes effect."""
    department = revision.department
    require_role(actor, department, standing.cancelling_roles(department), "cancel a scheduled revision")
    reason = required_text(reason, "reason")
    with taking_step(revision, actor, reason):
        require_status(revision, (Revision.Status.APPROVED,), "cancelled")
        if revision.effective_at is None or revision.effective_at <= now:
            raise Conflict(f"{revision} has taken effect. To undo it, start a draft from an older revision.")
        if (latest := standing.latest_approved(department)) != revision:
            raise Conflict(f"{latest} is scheduled after it and includes its changes. Cancel that one first.")
        revision.status = Revision.Status.CANCELLED
        revision.cancelled_at = now
        revision.save()
        record(revision, RevisionEvent.Kind.CANCELLED, actor, now, reason)


@sensitive_variables("password")
def _authenticate(
    user: User, password: str, reauthentication: Reauthentication | None, submission: Submission, now: datetime
) -> str:
    """Check the password or the reauthentication, and return the signature's method. Raises Refused if it fails."""
    if reauthentication and not password:
        if not reauthentication.holds_for(user, signing_purpose(submission), now):
            raise Refused("Nothing was signed. Authenticate again, then sign within five minutes.")
        return Signature.Method.SINGLE_SIGN_ON
    if not user.check_password(password):
        raise Refused("That is not your password. Nothing was signed.", code="wrong_password", field="password")
    return Signature.Method.PASSWORD


def _approve(submission: Submission, actor: Actor, now: datetime) -> None:
    """Approve the revision from its start time, or from now if that has passed. Only a first revision is backdated."""
    revision = submission.revision
    starts_at = submission.starts_at
    # Calls already answered must stay answered by the revision of their day.
    if starts_at is None or (starts_at < now and revision.base_id):
        starts_at = now
    standing.check_start(revision, starts_at, now)
    revision.status = Revision.Status.APPROVED
    revision.effective_at = starts_at
    revision.save()
    lines = [f"In force from {local_time(starts_at, revision.department)}."]
    lines += (
        f"{request.lender} no longer shares {listed(request.units)}, so its answer was not needed."
        for request in lenders.requests_of(submission)
        if not request.outcome
    )
    record(revision, RevisionEvent.Kind.APPROVED, actor, now, "\n".join(lines))
