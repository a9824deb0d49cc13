"""What the policy limits to certain ranks. Runcards takes CAD's word for who asks."""

from collections.abc import Sequence
from dataclasses import replace

from common.errors import NotAllowed
from incidents.dispatch.steps import RequestDetails
from runcards.engine.names import listed, name_key
from runcards.engine.policy import Policy
from runcards.engine.warnings import CodedWarning, WarningCode


def require_rank(allowed: Sequence[str], request_details: RequestDetails, verb: str) -> None:
    """Raise NotAllowed unless the request's officer or rank is one of `allowed`. An empty list allows anyone."""
    if allowed and {name_key(request_details.officer), name_key(request_details.rank)}.isdisjoint(
        map(name_key, allowed)
    ):
        message = f"Only {listed(allowed, 'or')} may {verb}. Give one of those as the officer or the rank."
        raise NotAllowed(message, code="rank_required", field="rank")


def check_upgrade(policy: Policy, request_details: RequestDetails) -> RequestDetails:
    """Check that the request's officer may upgrade a call, and return the request with any warning added.

    A CAD that names no officer is warned and not refused: more units must never wait on a missing field.
    """
    allowed = policy.document.command.upgraded_by
    if request_details.officer or request_details.rank or not allowed:
        require_rank(allowed, request_details, "upgrade a call")
        return request_details
    warning = CodedWarning(
        WarningCode.OFFICER_NOT_NAMED,
        f"The policy says that {listed(allowed, 'or')} upgrades a call, and no officer was named.",
    )
    return replace(request_details, warnings=(*request_details.warnings, warning))
