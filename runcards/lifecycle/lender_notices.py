"""The emails that a lender gets. They name no person of the borrower's, and quote nothing that one wrote."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.template.loader import render_to_string
from django.urls import reverse

from common.links import absolute_url
from departments.mail.messages import people_with, queue_mail
from departments.models import Department
from departments.roles import ADMINISTRATORS
from departments.site.scope import local_time
from runcards.engine.names import listed
from runcards.lifecycle import lenders
from runcards.lifecycle.lenders import CardLine
from runcards.models import ConsentRequest, RevisionEvent

Kind = RevisionEvent.Kind
# The steps that settle a round of review, one way or the other.
ENDINGS = (Kind.RETURNED, Kind.DECLINED, Kind.WITHDRAWN, Kind.APPROVED, Kind.CANCELLED)
MAX_LINES_MAILED = 20


def request_url(request: ConsentRequest) -> str:
    return reverse("admin:runcards_consent", args=[request.pk])


def send_request(request: ConsentRequest) -> None:
    """Queue the email that asks a lender."""
    submission = request.submission
    starts_at = submission.starts_at
    _send(
        request.lender,
        submission.author_ids,
        f"{request.borrower} asks to put {listed(request.units)} on its run cards",
        request.lines,
        is_question=True,
        starts=local_time(starts_at, request.lender) if starts_at else "",
        shortage=lenders.answer_shortage(request.lender, submission.author_ids),
        link=absolute_url(request_url(request)),
    )


def send_ending(event: RevisionEvent) -> None:
    """Queue an email for each lender that accepted or was still to answer, saying how the round of review ended."""
    revision = event.revision
    # A draft that is withdrawn has no round to end.
    if event.kind == Kind.WITHDRAWN and not revision.sha256:
        return
    for request in lenders.requests_of(revision.submissions.last()):
        answer = request.outcome
        units = listed(request.units)
        if answer and not answer.accepted:
            continue
        if event.kind != Kind.APPROVED:
            news = f"{request.borrower} has taken back its request for {units}"
        elif answer and revision.effective_at:
            since = local_time(revision.effective_at, request.lender)
            news = f"The cards of {request.borrower} call on {units} from {since}"
        else:
            continue
        _send(request.lender, request.submission.author_ids, news, [], link=absolute_url(request_url(request)))


def send_existing_cards(lender: Department, borrower: Department, lines: Sequence[CardLine]) -> None:
    """Queue the email that tells a lender of approved cards that a new link or share has put its units on."""
    news = f"Approved cards of {borrower} now call on {listed(lenders.units_on(lines))}"
    link = absolute_url(reverse("admin:apparatus_sharedunit_changelist"))
    _send(lender, (), news, lines, is_existing=True, link=link)


def _send(lender: Department, authors: Iterable[int], news: str, lines: Sequence[CardLine], **context: Any) -> None:
    """Mail those who can answer for the lender, or its administrators if none of them has an address."""
    people = lenders.who_can_answer(lender, authors).exclude(email="").order_by("username")
    context |= {"news": news, "lines": lines[:MAX_LINES_MAILED], "more": len(lines[MAX_LINES_MAILED:])}
    body = render_to_string("mail/lender_notice.txt", context)
    queue_mail(lender, people or people_with(lender, ADMINISTRATORS), f"{lender}: {news}", body)
