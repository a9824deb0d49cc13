"""draft → in review → approved. One function for each step: it checks who asks, and does all of the step or none."""

from runcards.lifecycle.drafts import comment, start_draft, withdraw
from runcards.lifecycle.signing import cancel, sign
from runcards.lifecycle.submitting import return_to_draft, submit

__all__ = ["cancel", "comment", "return_to_draft", "sign", "start_draft", "submit", "withdraw"]
