"""The page that compares two revisions of one department. Both are in the query, so a comparison can be linked."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone
from django.views.decorators.http import require_safe

from departments.admin.base import site
from runcards.admin.review.changes import NO_REVISION, changes_context, compare_url
from runcards.admin.review.impact import impact_context
from runcards.admin.review.moves import moves_context
from runcards.admin.revision.header import chosen_revision, revisions_of
from runcards.admin.revision.states import STATES
from runcards.models import Revision

TITLE = "Compare revisions"


@require_safe
def compare(request: HttpRequest) -> HttpResponse:
    """Show the changes and the impact from `?before=` to `?after=`. The default is a revision against its base."""
    context: dict[str, Any] = {"title": TITLE}
    if after := _revision_in_query(request, "after") or chosen_revision(request):
        timezone.activate(after.department.tzinfo)
        before = _revision_in_query(request, "before") if request.GET.get("before") else after.base
        context |= _comparison_context(request, before, after)
    return site.render(request, "admin/runcards/compare.html", context)


def _comparison_context(request: HttpRequest, before: Revision | None, after: Revision) -> dict[str, Any]:
    """Return the context for two revisions, with a `problem` if they cannot be compared."""
    revisions = revisions_of(request)
    context: dict[str, Any] = {
        "before": before,
        "after": after,
        "no_revision": NO_REVISION,
        "choices": [
            (other, STATES[other.state][0]) for other in revisions if other.department_id == after.department_id
        ],
        "departments": sorted({other.department for other in revisions}, key=lambda department: department.name),
        "swap_url": compare_url(after, before) if before else "",
    }
    if before and before.department_id != after.department_id:
        return context | {"problem": "Those revisions belong to different departments. Choose two of one department."}
    if before == after:
        return context | {"problem": "Choose two different revisions."}
    context |= changes_context(request, before, after)
    shows_one_section = bool(context["changes"]["all_url"])
    return (
        context
        if shows_one_section
        else impact_context(request, before, after) | moves_context(before, after) | context
    )


def _revision_in_query(request: HttpRequest, parameter: str) -> Revision | None:
    """Return the revision that a query parameter names, or None if it names none. An unknown one is a 404."""
    if (named := request.GET.get(parameter, "")) in ("", NO_REVISION):
        return None
    if found := next((revision for revision in revisions_of(request) if str(revision.pk) == named), None):
        return found
    raise Http404("There is no such revision.")


site.add_page("compare/", compare, name="runcards_compare", title=TITLE, nav_section="Policy", nav_order=17)
