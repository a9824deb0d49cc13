"""The steps from draft to in review to approved. Each function checks the actor's role, and is all or nothing."""

from runcards.lifecycle.consent import accept, decline
from runcards.lifecycle.drafts import comment, start_draft, withdraw
from runcards.lifecycle.sharing import advance_reviews
from runcards.lifecycle.signing import cancel, sign
from runcards.lifecycle.submitting import return_to_draft, submit

__all__ = [
    "accept",
    "advance_reviews",
    "cancel",
    "comment",
    "decline",
    "return_to_draft",
    "sign",
    "start_draft",
    "submit",
    "withdraw",
]
