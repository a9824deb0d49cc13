"""The part of the review page that says which neighbours will be asked, and what they have answered."""

from collections.abc import Collection
from typing import Any

from runcards.admin.revision.offers import AvailableSteps
from runcards.lifecycle import lenders, standing
from runcards.lifecycle.lenders import State
from runcards.models import ConsentRequest

TONES = {State.WAITING: "warning", State.ACCEPTED: "ok", State.DECLINED: "error"}


def request_context(request: ConsentRequest) -> dict[str, Any]:
    """Return what both departments' pages say of a request and its answer."""
    state = lenders.state_of(request)
    answer = request.outcome
    return {
        "consent": request,
        "state": state,
        "tone": TONES.get(state, "muted"),
        "answer": answer,
        "roles": standing.role_words(answer.roles, "and") if answer else "",
        # Called by the template, so that a list never reads the lines.
        "seal": lambda: lenders.seal_of(answer) if answer else None,
    }


def neighbours_context(offers: AvailableSteps, authors: Collection[int]) -> dict[str, Any]:
    """Return the context for review/neighbours.html."""
    revision = offers.revision
    requests = lenders.requests_of(offers.submission)
    neighbours: list[dict[str, Any]] = []
    for request in requests:
        item = request_context(request) | {"lender": request.lender, "lines": request.lines}
        if item["state"] is State.WAITING:
            item["shortage"] = lenders.answer_shortage(request.lender, authors)
        neighbours.append(item)
    if offers.is_open and not offers.is_stale:
        for lender, lines in lenders.unasked(lenders.questions_for(revision), requests).items():
            earlier = lenders.standing_acceptance(revision, lender, lines)
            shortage = "" if earlier else lenders.answer_shortage(lender, authors)
            neighbours.append({"lender": lender, "lines": lines, "earlier": earlier, "shortage": shortage})
    return {"neighbours": [item | {"about": lenders.cards_in_words(item["lines"])} for item in neighbours]}
