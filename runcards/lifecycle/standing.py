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


def latest_approved(department: Department) -> Revision | None:
    """What new work must build on: the revision in force, or the last one scheduled after it."""
    return Revision.objects.approved(department).last()


def is_stale(revision: Revision) -> bool:
    latest = latest_approved(revision.department)
    return revision.base_id != (latest.pk if latest else None)


def why_stale(revision: Revision) -> str:
    latest, base = latest_approved(revision.department), revision.base
    if base and base.status == Revision.Status.CANCELLED:
        news = f"{base}, which it was built on, has been cancelled."
    else:
        news = f"{latest} has been approved since it was started (“{latest and latest.summary}”)."
    return f"{revision} is out of date. {news} Bring the draft up to date; your changes are kept."


def require_current_base(revision: Revision) -> None:
    if is_stale(revision):
        raise Conflict(why_stale(revision), code="stale_base")


def check_start(revision: Revision, starts_at: datetime | None, now: datetime) -> None:
    """None is now."""
    department, latest = revision.department, latest_approved(revision.department)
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
    return SigningRule.objects.filter(department=department).first() or SigningRule(department=department)


def signing_requirements(department: Department) -> dict[str, Any]:
    """Return all that decides what a signature needs, as it is now, in the fields that a submission keeps it in."""
    rule = signing_rule(department)
    terms = {field.name: getattr(rule, field.name) for field in SigningTerms._meta.fields}
    return {**terms, "requires_totp": Department.objects.get(pk=department.pk).requires_totp}


def edit_mark(revision: Revision) -> str:
    """Changes whenever any row of the revision does. A page that sends back an older one is a stale tab."""
    return ".".join(str(rows.aggregate(last=Max("history_id"))["last"] or 0) for rows in _histories(revision))


def author_ids(revision: Revision) -> set[int]:
    writing = (RevisionEvent.Kind.STARTED, RevisionEvent.Kind.UPDATED, RevisionEvent.Kind.SUBMITTED)
    found: set[Any] = set(revision.events.filter(kind__in=writing).values_list("user_id", flat=True))
    for rows in _histories(revision):
        found.update(rows.order_by().values_list("history_user_id", flat=True).distinct())
    summaries = revision.history.order_by("history_id").values_list("summary", "history_user_id")
    found.update(user_id for (before, _), (after, user_id) in pairwise(summaries) if before != after)
    return found - {None}


def open_submission(revision: Revision) -> Submission | None:
    """The round of review that the revision is in, or that approved it."""
    return revision.submissions.last() if revision.sha256 else None


def signing_roles(user: Any, submission: Submission) -> list[str]:
    """Only roles really held count: being a superuser is no authority to sign."""
    return sorted(roles_of(user).get(submission.revision.department_id, set()) & set(submission.signer_roles))


def returning_roles(submission: Submission) -> set[str]:
    return {*EDITORS, *submission.signer_roles}


def cancelling_roles(department: Department) -> set[str]:
    return {Role.ADMINISTRATOR, *signing_rule(department).signer_roles}


def why_not_sign(user: Any, submission: Submission) -> str:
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
    signatures, strict = list(submission.signatures.all()), submission.requires_independence
    return signature_warnings(user, submission.revision, submission.author_ids, signatures, strict=strict)


def still_needed(submission: SigningTerms, signatures: Sequence[Signature]) -> str:
    """In words. Empty once the signatures meet the rule."""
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
    """In words. Empty if the people who are free to sign could meet the rule between them."""
    members = Membership.objects.filter(
        department=department, role__in=terms.signer_roles, user__is_active=True, user__is_staff=True
    )
    held: dict[int, list[str]] = {}
    for user_id, role in members.exclude(user__in=authors).values_list("user_id", "role"):
        held.setdefault(user_id, []).append(role)
    refused = []
    if revision and terms.requires_independence:
        for person in User.objects.filter(pk__in=held).exclude(pk__in=[each.user_id for each in signatures]):
            if signature_warnings(person, revision, authors, signatures, strict=True):
                refused.append(person.username)
                del held[person.pk]
    held |= {signature.user_id: signature.roles for signature in signatures}
    unmet = _unmet_roles(terms.required_roles, list(held.values()))
    if len(held) >= terms.signatures_needed and not unmet:
        return ""
    lack = f"nobody is free to sign as {role_words(unmet, 'or')}" if unmet else f"{len(held) or 'nobody'} can sign"
    unconfirmed = f" Or someone who is not involved can confirm {listed(sorted(refused))}, under Confirm accounts."
    return (
        f"Too few people can sign. The rule asks for {still_needed(terms, [])}, and {lack}. "
        "Whoever edits or submits a revision cannot sign it. An administrator can give the role to someone else."
        f"{unconfirmed if refused else ''}"
    )


def role_words(roles: Collection[str], conjunction: str) -> str:
    return listed((Role(role).label.lower() for role in roles), conjunction)


def _unmet_roles(required: Sequence[str], held: Sequence[Sequence[str]]) -> list[str]:
    """A person with two roles still signs for only one of them."""
    met: set[frozenset[str]] = {frozenset()}
    for roles in held:
        met |= {so_far | {role} for so_far in met for role in roles if role in required}
    return sorted(set(required) - max(met, key=lambda roles: (len(roles), sorted(roles))))


def _histories(revision: Revision) -> list[Any]:
    models = [model for model in apps.get_app_config("runcards").get_models() if issubclass(model, PolicyRow)]
    return [model.history.filter(revision_id=revision.pk) for model in models]
