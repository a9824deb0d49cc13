"""The page that shows what a revision would have done with past calls."""

from typing import Any

from django.http import HttpRequest, HttpResponse

from departments.admin.base import site
from departments.site.guards import get_or_post
from incidents.admin.history.studies import study_page
from incidents.models import Study
from runcards.admin.revision.header import revision_context, revision_or_404

OFFERED = ("since", "until", "first_unit_seconds", "full_card_seconds")


@get_or_post
def what_if(request: HttpRequest, revision_id: int) -> HttpResponse:
    """Show the revision's latest what-if. A POST starts another."""
    revision = revision_or_404(request, revision_id)

    def context(study: Study | None) -> dict[str, Any]:
        arrivals = None
        if study:
            arrivals = [
                ("First unit", study.first_unit_seconds, study.summary["first_unit"]),
                ("Full card", study.full_card_seconds, study.summary["full_card"]),
            ]
        return {"title": "What if", "arrivals": arrivals, **revision_context(request, revision)}

    return study_page(
        request, Study(department=revision.department, kind=Study.Kind.WHAT_IF, revision=revision), OFFERED, context
    )


site.add_page("revisions/<int:revision_id>/what-if/", what_if, name="what_if")
