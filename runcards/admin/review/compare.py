"""Any two revisions of one department, side by side. It is all in the query, so a comparison can be linked."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone
from django.views.decorators.http import require_safe

from departments.admin.base import site
from runcards.admin.review.changes import NO_REVISION, changes_context, compare_url
from runcards.admin.review.impact import impact_context
from runcards.admin.revision.header import chosen_revision, revisions_of
from runcards.admin.revision.states import STATES
from runcards.models import Revision

TITLE = "Compare revisions"


@require_safe
def compare(request: HttpRequest) -> HttpResponse:
    context: dict[str, Any] = {"title": TITLE}
    if after := _named(request, "after") or chosen_revision(request):
        timezone.activate(after.department.tzinfo)
        context |= _compared(request, _named(request, "before") if request.GET.get("before") else after.base, after)
    return site.render(request, "admin/runcards/compare.html", context)


def _compared(request: HttpRequest, before: Revision | None, after: Revision) -> dict[str, Any]:
    revisions = revisions_of(request)
    context: dict[str, Any] = {
        "before": before,
        "after": after,
        "no_revision": NO_REVISION,
        "choices": [(each, STATES[each.state][0]) for each in revisions if each.department_id == after.department_id],
        "departments": sorted({each.department for each in revisions}, key=lambda each: each.name),
        "swap_url": compare_url(after, before) if before else "",
    }
    if before and before.department_id != after.department_id:
        return context | {"problem": "Those revisions belong to different departments. Choose two of one department."}
    if before == after:
        return context | {"problem": "Choose two different revisions."}
    context |= changes_context(request, before, after)
    return context if context["changes"]["all_url"] else impact_context(request, before, after) | context


def _named(request: HttpRequest, parameter: str) -> Revision | None:
    if (named := request.GET.get(parameter, "")) in ("", NO_REVISION):
        return None
    if found := next((each for each in revisions_of(request) if str(each.pk) == named), None):
        return found
    raise Http404("There is no such revision.")


site.add_page("compare/", compare, name="runcards_compare", title=TITLE, nav_section="Policy", nav_order=17)
