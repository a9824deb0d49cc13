"""The page that proposes a first draft from CAD history."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone

from common.actors import Actor
from departments.admin.base import site
from departments.site.guards import get_or_post
from departments.site.scope import department_or_404
from incidents.admin.history.studies import study_page, study_to_adopt
from incidents.history.first_draft import adopt_proposal
from incidents.models import Study
from runcards.admin.revision.links import revision_url


@get_or_post
def first_draft(request: HttpRequest, slug: str) -> HttpResponse:
    """Show the latest proposal. A POST adopts it, or starts another."""
    department = department_or_404(request, slug)
    if "adopt" in request.POST:
        study = study_to_adopt(request, department, Study.Kind.FIRST_DRAFT)
        draft = adopt_proposal(study=study, actor=Actor.of(request.user), now=timezone.now())
        messages.success(request, f"The proposal is in {str(draft).lower()}. Check each card before it is signed.")
        return redirect(revision_url(draft))
    new = Study(department=department, kind=Study.Kind.FIRST_DRAFT)
    return study_page(request, new, ("since", "until"), lambda done: {"title": "A first draft from history"})


site.add_page("history/<str:slug>/first-draft/", first_draft, name="first_draft")
