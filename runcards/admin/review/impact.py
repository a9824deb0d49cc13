"""The impact of a revision on calls, as the review and compare pages show it."""

from typing import Any

from django.http import HttpRequest

from runcards.engine.document import Document
from runcards.engine.findings import PolicyError
from runcards.engine.impact import impact
from runcards.engine.policy import Policy
from runcards.models import Revision
from runcards.policies import compiled_revision

# Any more remarks than this are folded away.
MAX_REMARKS = 12


def impact_context(request: HttpRequest, before: Revision | None, after: Revision) -> dict[str, Any]:
    """Return the context for includes/impact.html. With no revision `before`, everything is new."""
    policies = []
    for revision in filter(None, (before, after)):
        try:
            policies.append(compiled_revision(revision).policy)
        except PolicyError:
            return {"impact": {"unreadable": revision}}
    new = policies[-1]
    found = impact(policies[0] if before else Policy(Document(), new.catalog, new.time_zone.key), new)
    losses = [remark for remark in found.remarks if remark.reduces]
    remarks = [remark for remark in found.remarks if not remark.reduces]
    reductions = [line for line in found.lines if line.reduces]
    return {
        "impact": {
            "before": before,
            "changes_anything": bool(found),
            "call_types": len({name for line in found.lines for name in line.calls.call_types}),
            "reduction_count": len(reductions) + len(losses),
            "reductions": reductions,
            "losses": losses,
            "lines": [line for line in found.lines if not line.reduces],
            "remark_count": len(remarks),
            "remarks": remarks[:MAX_REMARKS],
            "more_remarks": remarks[MAX_REMARKS:],
            "unfinished": found.unfinished,
        }
    }
