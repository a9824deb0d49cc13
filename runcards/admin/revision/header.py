"""Which revision a page is about, and the header that says so."""

from collections.abc import Callable
from typing import Any

from django.http import Http404, HttpRequest
from django.urls import reverse
from django.utils import timezone
from django.utils.text import capfirst

from departments.admin.base import departments_of, local_time, site, within
from departments.models import Department
from departments.roles import EDITORS, has_role
from runcards.admin.revision.links import list_url, revision_url
from runcards.admin.revision.offers import AvailableSteps
from runcards.admin.revision.states import IN_FORCE, state_badge, with_state
from runcards.models import PolicyRow, Revision
from runcards.rows.saving import wait_for_save


def review_url(revision: Revision) -> str:
    return reverse("admin:runcards_review", args=[revision.pk])


def start_url(department: Department) -> str:
    """Return the URL of the page that starts a draft in this department."""
    return f"{reverse('admin:runcards_start_draft')}?department={department.slug}"


def may_edit(request: HttpRequest, revision: Revision) -> bool:
    return revision.is_draft and has_role(request.user, revision.department_id, EDITORS)


def revisions_of(request: Any) -> list[Any]:
    """Return every revision that the user may read, newest first, with its `state`. They are read once a request."""
    if not hasattr(request, "_revisions"):
        revisions = within(Revision.objects.select_related("department"), departments_of(request))
        request._revisions = list(with_state(revisions, timezone.now()).order_by("-pk"))
    return request._revisions


def revision_or_404(request: HttpRequest, revision_id: object) -> Revision:
    """Return the revision, and activate its department's time zone.

    Another department's revision is a 404, as a missing one is.
    """
    for revision in revisions_of(request):
        if str(revision.pk) == str(revision_id):
            timezone.activate(revision.department.tzinfo)
            return revision
    raise Http404("There is no such revision.")


def chosen_revision(request: HttpRequest) -> Revision | None:
    """Return the revision that a page should show, or None if the user can read none.

    That is the one in `?revision=`. Failing that, within any `?department=`, it is the newest draft that the user can
    edit, then one in force, then the newest of all.
    """
    revisions = revisions_of(request)
    if named := request.GET.get("revision"):
        return revision_or_404(request, named)
    if slug := request.GET.get("department"):
        revisions = [revision for revision in revisions if revision.department.slug == slug]
    editable = [revision for revision in revisions if may_edit(request, revision)]
    in_force = [revision for revision in revisions if revision.state == IN_FORCE]
    in_force.sort(key=lambda revision: revision.department.name)
    return next(iter([*editable, *in_force, *revisions]), None)


def revision_context(request: HttpRequest, revision: Revision, model: Any = None) -> dict[str, Any]:
    """Return the context for includes/revision_header.html. Raises Busy during a long save of the draft.

    `model` is the open tab: a kind of row, or Revision for the run card matrix.
    """
    wait_for_save(revision)
    revisions = sorted(revisions_of(request), key=lambda other: (other.department.name, -other.number))
    is_section = model is not None and issubclass(model, PolicyRow)
    url_of: Callable[[Revision], str] = (lambda other: list_url(other, model)) if is_section else revision_url
    open_tab = getattr(site._registry.get(model), "under_tab", None) or model
    tabs = [{"title": "Run cards", "url": revision_url(revision), "current": model is Revision}] + [
        {"title": title, "url": list_url(revision, kind), "current": kind is open_tab} for _, title, kind in _row_tabs()
    ]
    offers = AvailableSteps(request.user, revision)
    header = {
        "offers": offers,
        "pages": _page_tabs(request, offers),
        "review_url": review_url(revision),
        "start_url": start_url(revision.department),
        "url": revision_url(revision),
        "badge": next((state_badge(other) for other in revisions if other.pk == revision.pk), ""),
        "effective": local_time(revision.effective_at, revision.department) if revision.effective_at else None,
        "editable": may_edit(request, revision),
        "tabs": tabs,
        "switch": [{"revision": other, "badge": state_badge(other), "url": url_of(other)} for other in revisions],
    }
    return {"revision": revision, "header": header}


def _page_tabs(request: HttpRequest, offers: AvailableSteps) -> list[dict[str, Any]]:
    """Return the tabs that lead to pages about the whole revision, such as Checks and Review."""
    revision = offers.revision
    pages = {"Map": reverse("admin:map", args=[revision.pk])}
    if offers.is_open or offers.is_scheduled:
        pages["Try a call"] = f"{reverse('admin:try_call')}?draft={revision.pk}"
    elif revision == offers.in_force:
        pages["Try a call"] = f"{reverse('admin:try_call')}?department={revision.department.slug}"
    pages |= {
        "Checks": reverse("admin:runcards_checks", args=[revision.pk]),
        "What if": reverse("admin:what_if", args=[revision.pk]),
        "Print": f"{reverse('admin:runcards_exports')}?revision={revision.pk}",
        "Review": review_url(revision),
    }
    return [{"title": title, "url": url, "current": url == request.path} for title, url in pages.items()]


def _row_tabs() -> list[tuple[int, str, Any]]:
    """Return the menu order, title and model of each kind of row that has a tab of its own."""
    pages: list[Any] = [page for model, page in site._registry.items() if issubclass(model, PolicyRow)]
    pages = [page for page in pages if not page.under_tab]
    tabs = [(page.nav_order, page.nav_title or capfirst(page.opts.verbose_name_plural), page.model) for page in pages]
    return sorted(tabs, key=lambda tab: tab[:2])
