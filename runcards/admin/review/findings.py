"""A revision's findings: a page of their own, and a part of the review page."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.views.decorators.http import require_safe

from departments.admin.base import site
from runcards.admin.revision.header import may_edit, revision_context, revision_or_404
from runcards.admin.revision.links import row_url, with_return_url
from runcards.checks import check_revision
from runcards.engine.checks.titles import title_of
from runcards.engine.findings import Finding, Severity
from runcards.models import Revision

# The most findings shown of one kind. An import can bring one for every box, and `check_policy` lists them all.
MAX_SHOWN = 25
# A longer group of warnings starts folded.
MAX_UNFOLDED = 6


def findings_context(request: HttpRequest, revision: Revision) -> dict[str, Any]:
    """Return the context for includes/findings.html, under the one key `findings`."""
    findings = check_revision(revision)
    kinds: dict[tuple[Severity, str], list[Finding]] = {}
    for finding in findings:
        kinds.setdefault((finding.severity, finding.code), []).append(finding)
    errors = sum(finding.severity == Severity.ERROR for finding in findings)
    summary = {
        "errors": errors,
        "warnings": len(findings) - errors,
        "groups": [_group(request, revision, same_kind) for same_kind in kinds.values()],
        "blocks": bool(errors) and revision.is_draft,
        "editable": may_edit(request, revision),
        "url": reverse("admin:runcards_checks", kwargs={"revision_id": revision.pk}),
    }
    return {"findings": summary}


def _group(request: HttpRequest, revision: Revision, findings: list[Finding]) -> dict[str, Any]:
    first = findings[0]
    return {
        "severity": first.severity,
        "code": first.code,
        "title": title_of(first.code),
        "count": len(findings),
        "open": first.severity == Severity.ERROR or len(findings) <= MAX_UNFOLDED,
        "rows": [
            {
                "message": finding.message,
                "url": with_return_url(row_url(revision, finding.section, finding.key), request),
            }
            for finding in findings[:MAX_SHOWN]
        ],
        "more": max(len(findings) - MAX_SHOWN, 0),
    }


@require_safe
def checks(request: HttpRequest, revision_id: int) -> HttpResponse:
    """Show a revision's errors and warnings."""
    revision = revision_or_404(request, revision_id)
    context = {
        "title": "Checks",
        "subtitle": str(revision),
        **revision_context(request, revision),
        **findings_context(request, revision),
    }
    return site.render(request, "admin/runcards/checks.html", context)


site.add_page("revisions/<int:revision_id>/checks/", checks, name="runcards_checks")
