"""The emails that tell authors and approvers of each step."""

import logging

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q
from django.template.loader import render_to_string
from django.urls import reverse

from common.links import absolute_url
from departments.mail.messages import people_with, queue_mail
from departments.roles import ANY_ROLE
from departments.site.scope import local_time
from runcards.lifecycle import lenders, standing
from runcards.lifecycle.lender_notices import ENDINGS, send_ending
from runcards.models import RevisionEvent, Submission

logger = logging.getLogger(__name__)

Kind = RevisionEvent.Kind
AUTHORS, APPROVERS = "authors", "approvers"
# What the subject says of the revision, and who hears it.
NOTICES: dict[str, tuple[str, set[str]]] = {
    Kind.SUBMITTED: ("is waiting for your signature", {APPROVERS}),
    Kind.RETURNED: ("was returned to draft", {AUTHORS}),
    Kind.SIGNED: ("was signed", {AUTHORS}),
    Kind.ACCEPTED: ("was accepted by a neighbour", {AUTHORS}),
    Kind.DECLINED: ("was declined by a neighbour, and is a draft again", {AUTHORS, APPROVERS}),
    Kind.APPROVED: ("is approved", {AUTHORS}),
    Kind.COMMENTED: ("has a new comment", {AUTHORS, APPROVERS}),
    Kind.WITHDRAWN: ("was withdrawn", {AUTHORS, APPROVERS}),
    Kind.CANCELLED: ("was cancelled", {AUTHORS, APPROVERS}),
}


def announce(event: RevisionEvent) -> None:
    """Queue the email for a step, inside the step's transaction. A failure is logged and does not undo the step."""
    if event.kind not in NOTICES:
        return
    try:
        with transaction.atomic():
            _queue(event, *NOTICES[event.kind])
            if event.kind in ENDINGS:
                send_ending(event)
    except Exception:
        logger.exception("Nobody could be told of revision event %s.", event.pk)


def _queue(event: RevisionEvent, news: str, audience: set[str]) -> None:
    revision = event.revision
    department = revision.department
    submission = revision.submissions.last()
    authors = standing.author_ids(revision)
    # The signer hears too, since it may not have been they who signed.
    has_warning = event.kind == Kind.SIGNED and _has_warnings(submission, event.user_id)
    if has_warning:
        news = "was signed, with a warning"
        audience = {AUTHORS, APPROVERS}
    people: list[User] = []
    if AUTHORS in audience:
        # An author who has left the department hears no more of its policy.
        still_here = Q(pk__in=people_with(department, ANY_ROLE)) | Q(is_superuser=True)
        people += User.objects.filter(still_here, pk__in=authors).order_by("username")
    if APPROVERS in audience:
        terms = submission or standing.signing_rule(department)
        people += people_with(department, terms.signer_roles).exclude(pk__in=authors)
    context = {
        "event": event,
        "revision": revision,
        "news": news,
        "when": local_time(event.at, department),
        "link": absolute_url(reverse("admin:runcards_review", kwargs={"revision_id": revision.pk})),
    }
    if submission and event.kind in (Kind.SUBMITTED, Kind.SIGNED, Kind.ACCEPTED):
        context["needed"] = lenders.still_needed(submission)
        starts_at = submission.starts_at
        context["starts"] = local_time(starts_at, department) if starts_at else "as soon as it is approved"
    recipients = [person for person in people if has_warning or person.pk != event.user_id]
    body = render_to_string("mail/revision_step.txt", context)
    queue_mail(department, recipients, f"{department}: {revision} {news}", body)


def _has_warnings(submission: Submission | None, signer_id: int | None) -> bool:
    signatures = submission.signatures.all() if submission else []
    return any(signature.warnings for signature in signatures if signature.user_id == signer_id)
