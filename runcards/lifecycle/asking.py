"""Asking the neighbours whose units a submission newly names."""

from datetime import datetime

from common.actors import Actor
from runcards.lifecycle import lenders
from runcards.lifecycle.lender_notices import send_request
from runcards.lifecycle.lenders import Questions
from runcards.lifecycle.steps import record
from runcards.models import RevisionEvent, Submission


def ask_lenders(submission: Submission, questions: Questions, actor: Actor, now: datetime) -> None:
    """Ask each lender whatever it has not been asked about this submission. The caller holds the department's lock.

    An acceptance from an earlier round stands, unless the cards would now start sooner than the lender was told.
    """
    revision = submission.revision
    for lender, lines in lenders.unasked(questions, lenders.requests_of(submission)).items():
        earlier = lenders.standing_acceptance(revision, lender, lines)
        promised = earlier.request.submission.starts_at if earlier else None
        if promised and max(submission.starts_at or now, now) < promised:
            earlier = None
        request = submission.consent_requests.create(
            lender=lender, asked_at=now, units=lenders.units_on(lines), lines=lines, accepted_before=earlier
        )
        if not earlier:
            record(
                revision, RevisionEvent.Kind.ASKED, actor, now, f"{lender}, about its {lenders.cards_in_words(lines)}."
            )
            send_request(request)
