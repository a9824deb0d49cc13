"""The impact of a revision on calls, as the review and compare pages show it."""

from collections.abc import Sequence
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest

from runcards.admin.review.changes import compare_url
from runcards.admin.revision.contents import contents_of
from runcards.engine.document import Document
from runcards.engine.impact import impact
from runcards.engine.policy import Policy
from runcards.engine.streets.stored import MapError
from runcards.fleet import read_units
from runcards.models import Revision

# Any more remarks than this are folded away.
MAX_REMARKS = 12
# A longer list goes on to further pages.
LINES_ON_A_PAGE = 30
REMARKS_ON_A_PAGE = 100
# The most cards of one line, and the most names or details in one list, unless the query has `whole`.
MAX_CASES = 5
MAX_NAMES = 100


def impact_context(request: HttpRequest, before: Revision | None, after: Revision) -> dict[str, Any]:
    """Return the context for includes/impact.html. With no revision `before`, everything is new.

    The query chooses the page of each of its four lists, as in `?reductions=2`.
    """
    policies = []
    for revision in filter(None, (before, after)):
        policy = contents_of(revision).policy
        if policy is None:
            return {"impact": {"unreadable": revision}}
        policies.append(policy)
    new = policies[-1]
    old = policies[0] if before else Policy(Document(), new.catalog, new.time_zone.key)
    has_running_orders = any(zone.running_order for policy in policies for zone in policy.document.zones)
    try:
        found = impact(old, new, read_units(after.department) if has_running_orders else ())
    except MapError as error:
        return {"impact": {"problem": str(error)}}
    lists: dict[str, tuple[Sequence[Any], int]] = {
        "losses": ([remark for remark in found.remarks if remark.reduces], REMARKS_ON_A_PAGE),
        "reductions": ([line for line in found.lines if line.reduces], LINES_ON_A_PAGE),
        "lines": ([line for line in found.lines if not line.reduces], LINES_ON_A_PAGE),
        "remarks": ([remark for remark in found.remarks if not remark.reduces], REMARKS_ON_A_PAGE),
    }
    pages = {name: Paginator(*listing).get_page(request.GET.get(name)) for name, listing in lists.items()}
    shown = {name: str(page.number) for name, page in pages.items() if page.number > 1}
    is_whole = "whole" in request.GET
    unfolded = REMARKS_ON_A_PAGE if "remarks" in request.GET else MAX_REMARKS
    return {
        "impact": {
            **pages,
            "before": before,
            "changes_anything": bool(found),
            "call_types": len({name for line in found.lines for name in line.calls.call_types}),
            "reduction_count": pages["reductions"].paginator.count + pages["losses"].paginator.count,
            "first_remarks": pages["remarks"][:unfolded],
            "more_remarks": pages["remarks"][unfolded:],
            "unfinished": found.unfinished,
            "compare_url": compare_url(before, after),
            "whole_url": compare_url(before, after, **shown, whole="1"),
            # For the `slice` filter.
            "other_cases": "1:" if is_whole else f"1:{MAX_CASES}",
            "names": ":" if is_whole else f":{MAX_NAMES}",
        }
    }
