"""A lender's answer to a request.

Every step takes the borrower's lock and never the lender's, so two departments that ask each other cannot deadlock.
"""

from datetime import datetime

from django.contrib.auth.models import User

from common.actors import Actor
from common.errors import Conflict, NotAllowed
from common.seals import seal
from runcards.engine.names import listed
from runcards.lifecycle import lenders
from runcards.lifecycle.lenders import State
from runcards.lifecycle.signing import advance, full_name
from runcards.lifecycle.steps import record, required_text, taking_step
from runcards.lifecycle.submitting import unfreeze
from runcards.models import ConsentAnswer, ConsentRequest, Revision, RevisionEvent

WHY_CLOSED = {
    State.TAKEN_BACK: "{borrower} has taken this request back, so it needs no answer.",
    State.OVERTAKEN: "{borrower} has approved other changes since. If it still wants these, it will ask again.",
    State.UNSHARED: "You stopped sharing {units} with {borrower}, so this request needs no answer.",
}


def accept(*, request: ConsentRequest, actor: Actor, now: datetime) -> ConsentAnswer:
    """Accept for the lender. If the revision has its signatures and waits for nobody else, this approves it."""
    return _answer(request, actor, now, accepted=True, reason="")


def decline(*, request: ConsentRequest, reason: str, actor: Actor, now: datetime) -> ConsentAnswer:
    """Decline for the lender, which returns the revision to its authors with the reason. Its signatures lapse."""
    return _answer(request, actor, now, accepted=False, reason=required_text(reason, "reason"))


def why_closed(request: ConsentRequest, state: State) -> str:
    """Return why the request takes no answer, in words for the lender, or "" if it is waiting for one."""
    if answer := request.outcome:
        return f"{answer.name} has already {state.lower()} this request."
    return WHY_CLOSED.get(state, "").format(borrower=request.borrower, units=listed(request.units))


def _answer(request: ConsentRequest, actor: Actor, now: datetime, *, accepted: bool, reason: str) -> ConsentAnswer:
    """Record an answer and return it. The same answer from the same person again returns the first."""
    if actor.user is None:
        raise NotAllowed("Only a person can answer a neighbour.")
    if refusal := lenders.why_not_answer(actor.user, request):
        raise NotAllowed(refusal)
    submission = request.submission
    revision = submission.revision
    questions = lenders.questions_for(revision) if accepted and revision.status == Revision.Status.IN_REVIEW else None
    # The borrower's records say whose person this is.
    visitor = Actor(f"{actor.name} of {request.lender}"[:200], actor.user)
    with taking_step(revision, visitor, reason or "Accepted"):
        request = lenders.all_requests().get(pk=request.pk)
        earlier = request.outcome
        if earlier and (earlier.user_id, earlier.accepted, earlier.reason) == (actor.user.pk, accepted, reason):
            return earlier
        if closed := why_closed(request, lenders.state_of(request)):
            raise Conflict(closed, code="request_closed")
        user = User.objects.get(pk=actor.user.pk)
        if refusal := lenders.why_not_answer(user, request):
            raise NotAllowed(refusal)
        answer = ConsentAnswer(
            request=request,
            accepted=accepted,
            reason=reason,
            user=user,
            name=full_name(user),
            roles=lenders.roles_to_answer(user, request.lender),
            answered_at=now,
        )
        answer.seal = seal(answer.sealed_facts())
        answer.save()
        if accepted:
            record(revision, RevisionEvent.Kind.ACCEPTED, visitor, now, f"{lenders.cards_in_words(request.lines)}.")
            advance(submission, questions, visitor, now)
        else:
            unfreeze(revision)
            record(revision, RevisionEvent.Kind.DECLINED, visitor, now, reason)
    return answer
