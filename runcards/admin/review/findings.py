"""A revision's findings: a page of their own, and a part of the review page."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.views.decorators.http import require_safe

from departments.admin.base import site
from runcards.admin.revision.header import may_edit, revision_context, revisions_of
from runcards.admin.revision.links import returning, row_url
from runcards.checks import check_revision
from runcards.engine.checks.titles import title_of
from runcards.engine.findings import Finding, Severity
from runcards.models import Revision

# Of one kind. An import can bring thousands, and `check_policy` lists them all.
MAX_SHOWN = 200
# A longer group of warnings starts folded.
MAX_UNFOLDED = 6


def findings_context(request: HttpRequest, revision: Revision) -> dict[str, Any]:
    """For includes/findings.html. Its one key is `findings`."""
    findings = check_revision(revision)
    kinds: dict[tuple[Severity, str], list[Finding]] = {}
    for finding in findings:
        kinds.setdefault((finding.severity, finding.code), []).append(finding)
    errors = sum(finding.severity == Severity.ERROR for finding in findings)
    summary = {
        "errors": errors,
        "warnings": len(findings) - errors,
        "groups": [_group(request, revision, alike) for alike in kinds.values()],
        "blocks": bool(errors) and revision.is_draft,
        "editable": may_edit(request, revision),
        "url": reverse("admin:runcards_checks", kwargs={"revision_id": revision.pk}),
    }
    return {"findings": summary}


def _group(request: HttpRequest, revision: Revision, alike: list[Finding]) -> dict[str, Any]:
    first = alike[0]
    return {
        "severity": first.severity,
        "code": first.code,
        "title": title_of(first.code),
        "count": len(alike),
        "open": first.severity == Severity.ERROR or len(alike) <= MAX_UNFOLDED,
        "rows": [
            {"message": each.message, "url": returning(row_url(revision, each.section, each.key), request)}
            for each in alike[:MAX_SHOWN]
        ],
        "more": max(len(alike) - MAX_SHOWN, 0),
    }


@require_safe
def checks(request: HttpRequest, revision_id: int) -> HttpResponse:
    revision = next((each for each in revisions_of(request) if each.pk == revision_id), None)
    if revision is None:
        raise Http404("There is no such revision.")
    context = {
        "title": "Checks",
        "subtitle": str(revision),
        **revision_context(request, revision),
        **findings_context(request, revision),
    }
    return site.render(request, "admin/runcards/checks.html", context)


site.add_page("revisions/<int:revision_id>/checks/", checks, name="runcards_checks")
