"""The page that fits travel and turnout times to CAD history."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone

from common.actors import Actor
from departments.admin.base import site
from departments.site.guards import get_or_post
from departments.site.scope import department_or_404
from incidents.admin.history.studies import study_page, study_to_adopt
from incidents.admin.history.trip_plot import trip_plot
from incidents.history.adopting_times import adopt_times, offers_something
from incidents.models import Study
from runcards.admin.revision.links import revision_url
from runcards.engine.history.cross_validation import MIN_RUNS_TO_FIT


@get_or_post
def travel(request: HttpRequest, slug: str) -> HttpResponse:
    """Show the latest fit. A POST puts it in a draft, or starts another."""
    department = department_or_404(request, slug)
    if "adopt" in request.POST:
        study = study_to_adopt(request, department, Study.Kind.TRAVEL)
        draft = adopt_times(study=study, actor=Actor.of(request.user), now=timezone.now())
        messages.success(request, f"The fitted times are in {str(draft).lower()}. They take effect once it is signed.")
        return redirect(revision_url(draft))
    new = Study(department=department, kind=Study.Kind.TRAVEL)
    return study_page(request, new, ("revision", "since", "until"), _results)


def _results(study: Study | None) -> dict[str, Any]:
    context: dict[str, Any] = {"title": "Travel and turnout times", "min_runs": MIN_RUNS_TO_FIT}
    if study:
        fit = study.summary["travel"]
        context["is_offered"] = offers_something(study.summary)
        context["plot"] = trip_plot(fit) if "points" in fit else None
    return context


site.add_page("history/<str:slug>/travel/", travel, name="travel_study")
