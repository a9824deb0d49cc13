"""Starting a draft: of the latest approved revision, of an older one, or a department's first."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone

from common.actors import Actor
from departments.admin.base import departments_of, site
from departments.models import Department
from departments.roles import EDITORS
from runcards.admin.revision.header import revision_or_404, revisions_of, start_url
from runcards.admin.revision.links import revision_url
from runcards.admin.revision.states import state_badge
from runcards.lifecycle import standing, start_draft
from runcards.models import Revision


def start(request: HttpRequest) -> HttpResponse:
    """Show the page that starts a draft, and start it on POST.

    It takes `?source=<revision id>` or `?department=<slug>`. With neither, an editor of several departments is asked to
    choose one. With `&then=map`, the new draft opens on its map.
    """
    source = revision_or_404(request, request.GET["source"]) if "source" in request.GET else None
    choices = _departments(request, source.department.slug if source else request.GET.get("department", ""))
    context: dict[str, object] = {"title": "Start a draft"}
    if len(choices) > 1:
        links = [(department, start_url(department)) for department in choices]
        return site.render(request, "admin/runcards/review/start.html", {**context, "links": links})
    department = choices[0]
    if request.method == "POST":
        draft = start_draft(department=department, source=source, actor=Actor.of(request.user), now=timezone.now())
        messages.success(request, f"{draft} is your draft. When it is ready, choose Review and submit.")
        if request.GET.get("then") == "map":
            return redirect(reverse("admin:map", args=[draft.pk], query={"tool": "zones"}))
        return redirect(revision_url(draft))
    latest = standing.latest_approved(department)
    open_statuses = (Revision.Status.DRAFT, Revision.Status.IN_REVIEW)
    others = [
        other for other in revisions_of(request) if other.department == department and other.status in open_statuses
    ]
    context |= {
        "department": department,
        "latest": latest,
        "source": source or latest,
        "others": [(other, revision_url(other), state_badge(other)) for other in others],
    }
    return site.render(request, "admin/runcards/review/start.html", context)


def _departments(request: HttpRequest, slug: str) -> list[Department]:
    """Return the departments that the user edits, or only the one with this slug. Raises Http404 if there is none."""
    if found := [department for department in departments_of(request, EDITORS) if slug in ("", department.slug)]:
        return found
    raise Http404("You cannot start a draft in that department.")
