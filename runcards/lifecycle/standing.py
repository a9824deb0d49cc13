"""Where a revision stands: what it builds on, who wrote it, and whose signature it still needs."""

from collections.abc import Collection, Sequence
from datetime import datetime
from itertools import pairwise
from typing import Any

from django.apps import apps
from django.contrib.auth.models import User
from django.db.models import Max

from common.errors import Conflict, Refused
from departments.models import Department, Membership
from departments.roles import EDITORS, Role, roles_of
from departments.site.scope import local_time
from runcards.engine.names import listed
from runcards.lifecycle.independence import REMEDY, signature_warnings
from runcards.models import PolicyRow, Revision, RevisionEvent, Signature, SigningRule, Submission
from runcards.models.approval import SigningTerms

# The steps that make whoever takes them an author.
AUTHORING_STEPS = (RevisionEvent.Kind.STARTED, RevisionEvent.Kind.UPDATED, RevisionEvent.Kind.SUBMITTED)


def latest_approved(department: Department) -> Revision | None:
    """Return the revision that new work must build on: the one in force, or the last one scheduled after it."""
    return Revision.objects.approved(department).last()


def is_stale(revision: Revision) -> bool:
    """Return whether the revision is built on anything but the latest approved revision."""
    latest = latest_approved(revision.department)
    return revision.base_id != (latest.pk if latest else None)


def why_stale(revision: Revision) -> str:
    """Return a message that says why a stale revision is out of date, and what to do."""
    latest = latest_approved(revision.department)
    base = revision.base
    if base and base.status == Revision.Status.CANCELLED:
        news = f"{base}, which it was built on, has been cancelled."
    else:
        news = f"{latest} has been approved since it was started (“{latest.summary if latest else None}”)."
    return f"{revision} is out of date. {news} Bring the draft up to date; your changes are kept."


def require_current_base(revision: Revision) -> None:
    """Raise Conflict if the revision is stale."""
    if is_stale(revision):
        raise Conflict(why_stale(revision), code="stale_base")


def check_start(revision: Revision, starts_at: datetime | None, now: datetime) -> None:
    """Raise Refused if the start is in the past, or is not after that of the latest approved revision.

    None means now. A department's first revision may start at any time.
    """
    department = revision.department
    latest = latest_approved(department)
    if latest is None or latest.effective_at is None:
        return
    if starts_at and starts_at < now:
        raise Refused(
            f"{local_time(starts_at, department)} has passed. Only a department's first revision can be backdated.",
            field="starts_at",
        )
    if (starts_at or now) <= latest.effective_at:
        raise Refused(
            f"{latest} takes effect on {local_time(latest.effective_at, department)}, and would undo this one. "
            f"Choose a later time, or cancel {latest}.",
            field="starts_at",
        )


def signing_rule(department: Department) -> SigningRule:
    """Return the department's signing rule, or an unsaved one with the defaults."""
    return SigningRule.objects.filter(department=department).first() or SigningRule(department=department)


def signing_requirements(department: Department) -> dict[str, Any]:
    """Return what the department now requires of signatures, as values for a Submission's fields."""
    rule = signing_rule(department)
    terms = {field.name: getattr(rule, field.name) for field in SigningTerms._meta.fields}
    return {**terms, "requires_totp": Department.objects.get(pk=department.pk).requires_totp}


def edit_mark(revision: Revision) -> str:
    """Return a token that changes whenever any row of the revision does, by which a stale page is recognised."""
    return ".".join(str(rows.aggregate(last=Max("history_id"))["last"] or 0) for rows in _histories(revision))


def author_ids(revision: Revision) -> set[int]:
    """Return the ids of the users who started, edited, updated or submitted the revision. None of them may sign it."""
    found: set[Any] = set(revision.events.filter(kind__in=AUTHORING_STEPS).values_list("user_id", flat=True))
    for rows in _histories(revision):
        found.update(rows.order_by().values_list("history_user_id", flat=True).distinct())
    summaries = revision.history.order_by("history_id").values_list("summary", "history_user_id")
    found.update(user_id for (before, _), (after, user_id) in pairwise(summaries) if before != after)
    return found - {None}


def open_submission(revision: Revision) -> Submission | None:
    """Return the submission that froze the revision, or None if it is not frozen."""
    return revision.submissions.last() if revision.sha256 else None


def signing_roles(user: Any, submission: Submission) -> list[str]:
    """Return the user's roles that may sign the submission. Being a superuser gives no authority to sign."""
    return sorted(roles_of(user).get(submission.revision.department_id, set()) & set(submission.signer_roles))


def returning_roles(submission: Submission) -> set[str]:
    """Return the roles that may return the submission to draft."""
    return {*EDITORS, *submission.signer_roles}


def cancelling_roles(department: Department) -> set[str]:
    """Return the roles that may cancel a scheduled revision."""
    return {Role.ADMINISTRATOR, *signing_rule(department).signer_roles}


def why_not_sign(user: Any, submission: Submission) -> str:
    """Return why the user may not sign the submission, or "" if they may."""
    if user.pk in submission.author_ids:
        return "You edited or submitted this revision, so someone else must sign it."
    if not signing_roles(user, submission):
        return f"Signing needs the role {role_words(submission.signer_roles, 'or')}."
    warnings = warnings_for(user, submission) if submission.requires_independence else []
    if warnings:
        return " ".join(["The signing rule refuses a signature that someone else could have made.", *warnings, REMEDY])
    return ""


def warnings_for(user: Any, submission: Submission) -> list[str]:
    """Return what would be said beside the user's signature, if they signed now."""
    signatures = list(submission.signatures.all())
    strict = submission.requires_independence
    return signature_warnings(user, submission.revision, submission.author_ids, signatures, strict=strict)


def still_needed(submission: SigningTerms, signatures: Sequence[Signature]) -> str:
    """Return the signatures still needed, such as "1 more signature, including the fire chief", or "" if none is."""
    unmet = _unmet_roles(submission.required_roles, [signature.roles for signature in signatures])
    count = max(submission.signatures_needed - len(signatures), len(unmet))
    if count <= 0:
        return ""
    words = f"{count}{' more' if signatures else ''} signature{'s' if count > 1 else ''}"
    if unmet:
        return f"{words}, including the {role_words(unmet, 'and')}"
    return f"{words} ({role_words(submission.signer_roles, 'or')})"


def signer_shortage(
    department: Department,
    terms: SigningTerms,
    authors: Collection[int] = (),
    signatures: Sequence[Signature] = (),
    revision: Revision | None = None,
) -> str:
    """Return a warning if the people who are free to sign could not meet the rule between them, or else ""."""
    members = Membership.objects.filter(
        department=department, role__in=terms.signer_roles, user__is_active=True, user__is_staff=True
    )
    roles_by_user: dict[int, list[str]] = {}
    for user_id, role in members.exclude(user__in=authors).values_list("user_id", "role"):
        roles_by_user.setdefault(user_id, []).append(role)
    refused = []
    if revision and terms.requires_independence:
        for person in User.objects.filter(pk__in=roles_by_user).exclude(
            pk__in=[signature.user_id for signature in signatures]
        ):
            if signature_warnings(person, revision, authors, signatures, strict=True):
                refused.append(person.username)
                del roles_by_user[person.pk]
    roles_by_user |= {signature.user_id: signature.roles for signature in signatures}
    unmet = _unmet_roles(terms.required_roles, list(roles_by_user.values()))
    if len(roles_by_user) >= terms.signatures_needed and not unmet:
        return ""
    lack = (
        f"nobody is free to sign as {role_words(unmet, 'or')}"
        if unmet
        else f"{len(roles_by_user) or 'nobody'} can sign"
    )
    unconfirmed = f" Or someone who is not involved can confirm {listed(sorted(refused))}, under Confirm accounts."
    return (
        f"Too few people can sign. The rule asks for {still_needed(terms, [])}, and {lack}. "
        "Whoever edits or submits a revision cannot sign it. An administrator can give the role to someone else."
        f"{unconfirmed if refused else ''}"
    )


def role_words(roles: Collection[str], conjunction: str) -> str:
    """Return the roles as a phrase, such as "approver or fire chief"."""
    return listed((Role(role).label.lower() for role in roles), conjunction)


def _unmet_roles(required: Sequence[str], held: Sequence[Sequence[str]]) -> list[str]:
    """Return the required roles that the signers cannot cover. `held` has each signer's roles.

    A person with two roles signs for only one of them, so every way to choose is tried. If A and B are required,
    signers who hold {A, B} and {A} cover both, but one who holds {A, B} alone leaves a role unmet.
    """
    met: set[frozenset[str]] = {frozenset()}
    for roles in held:
        met |= {so_far | {role} for so_far in met for role in roles if role in required}
    return sorted(set(required) - max(met, key=lambda roles: (len(roles), sorted(roles))))


def policy_row_models() -> list[Any]:
    """Return every model whose rows belong to a revision."""
    return [model for model in apps.get_app_config("runcards").get_models() if issubclass(model, PolicyRow)]


def _histories(revision: Revision) -> list[Any]:
    """Return the revision's history records, as a queryset for each kind of row."""
    return [model.history.filter(revision_id=revision.pk) for model in policy_row_models()]
