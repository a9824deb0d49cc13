"""The Staffing tab: a revision's standards in sentences, and its matrix as one grid."""

from functools import partial
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_http_methods

from common.actors import Actor
from common.errors import Conflict, Refused
from departments.admin.base import site
from departments.admin.base.forms import reason_given
from departments.roles import EDITORS, require_role
from runcards.admin.base.wording import role_labels
from runcards.admin.revision.contents import Contents, contents_of
from runcards.admin.revision.header import may_edit, revision_context, revision_or_404
from runcards.admin.revision.links import row_url, settings_url, standards_context, with_return_url
from runcards.admin.revision.turnouts import turnout_sentence
from runcards.admin.staffing.grid import GridForm, posted_matrix, stations_of
from runcards.admin.staffing.sentences import (
    agency_sentence,
    crew_sentences,
    resource_name,
    seat_sentences,
    station_sentence,
)
from runcards.engine.document import CrewStyle, Staffing
from runcards.models import Revision, Tier
from runcards.models.standards import CREW_STYLES
from runcards.staffing_matrix import Matrix, matrix_changes, read_matrix, save_matrix


def staffing_url(revision: Revision) -> str:
    return reverse("admin:runcards_staffing", kwargs={"revision_id": revision.pk})


def staffing_of(contents: Contents) -> Staffing:
    """Return the revision's staffing settings, or the defaults if it has none."""
    return next(iter(contents.entries("staffing")), Staffing())


def shares_people(contents: Contents) -> bool:
    """Return whether any station shares its people among its units."""
    return CrewStyle.PEOPLE in _styles(contents)


@require_http_methods(["GET", "HEAD", "POST"])
def staffing(request: HttpRequest, revision_id: int) -> HttpResponse:
    """Show the Staffing tab, and save its matrix on POST."""
    revision = revision_or_404(request, revision_id)
    fleet = contents_of(revision).fleet
    catalog = contents_of(revision).catalog

    def grid(matrix: Matrix, data: Any = None) -> GridForm:
        only_listed = data is None and not may_edit(request, revision)
        return GridForm(matrix, stations_of(fleet, matrix, only_listed=only_listed), data)

    if request.method != "POST":
        return _page(request, revision, grid(read_matrix(revision, catalog)))
    actor = Actor.of(request.user)
    require_role(actor, revision.department, EDITORS, "change the staffing matrix")
    form = grid(posted_matrix(request.POST), request.POST)
    if not form.is_valid():
        return _page(request, revision, form, ["Nothing was saved.", *form.faults()])
    try:
        save_matrix(draft=revision, seen=form.shown, matrix=form.matrix(), actor=actor, reason=reason_given(request))
    except Refused as refusal:
        if not revision.is_draft:
            raise
        faults = [refusal.message]
        if isinstance(refusal, Conflict):
            newer = grid(read_matrix(revision, catalog))
            form = form.over(newer.shown, newer.stations)
            faults.append("Your edits are below, on top of the newer matrix. Check them, then save again.")
        return _page(request, revision, form, faults)
    messages.success(request, " ".join(matrix_changes(form.shown, form.matrix())) or "Nothing was changed.")
    return redirect(staffing_url(revision))


def _page(request: HttpRequest, revision: Revision, form: GridForm, faults: list[str] | None = None) -> HttpResponse:
    contents = contents_of(revision)
    columns = [column | {"url": row_url(revision, "tiers", str(column["on_duty"]))} for column in form.columns()]
    may_start_matrix = may_edit(request, revision) and CrewStyle.DEDICATED in _styles(contents)
    context = {
        "title": "Staffing",
        "form": form,
        "faults": faults,
        "columns": columns,
        "shows_matrix": bool(columns or faults or may_start_matrix),
        "settings": staffing_of(contents),
        "style": dict(CREW_STYLES)[staffing_of(contents).style],
        "facts": _settings_summary(contents),
        "settings_url": with_return_url(settings_url(revision, "staffing"), request),
        **_standards(request, contents),
        **revision_context(request, revision, Tier),
    }
    return site.render(request, "admin/runcards/staffing.html", context)


def _settings_summary(contents: Contents) -> dict[str, Any]:
    """Return the staffing settings as values by label."""
    settings = staffing_of(contents)
    return {
        "Minimum on duty": settings.minimum_on_duty,
        "Usual on duty": settings.usual_on_duty,
        "Shift change": f"{settings.shift_change:%H:%M}",
        "Declared crews reset": f"{settings.reset_time:%H:%M}",
        "Long detail": f"Over {settings.detail_warning_hours} h",
        "Volunteers to cover one": str(settings.volunteers_per_career),
        "EMS ONLY without": settings.firefighter,
        "Leave and exceptions approved by": ", ".join(role_labels(settings.approver_roles)),
        "Told of exceptions": ", ".join(role_labels(settings.exception_notifies)),
        "Told when below minimum": ", ".join(role_labels(settings.alert_roles)),
    }


def _standards(request: HttpRequest, contents: Contents) -> dict[str, Any]:
    """Return the crew, station and turnout standards and the qualifications, each for includes/standards.html."""
    catalog = contents.catalog
    style = staffing_of(contents).style

    def describe(section: str, entry: Any) -> tuple[str, list[str]]:
        if section == "stations":
            return f"Station {entry.station}", list(
                filter(None, [station_sentence(entry, style), turnout_sentence(entry)])
            )
        if section == "agencies":
            return resource_name(entry.agency, catalog), [agency_sentence(entry)]
        if section == "qualifications":
            return entry.name, [f"Also {', '.join(entry.aliases)}."] if entry.aliases else []
        crew = " ".join(crew_sentences(entry, catalog, shares_people=shares_people(contents)))
        return resource_name(entry.resource, catalog), [crew, *seat_sentences(entry.seats)]

    return {
        section: standards_context(request, contents.revision, section, partial(describe, section))
        for section in ("crews", "stations", "agencies", "qualifications")
    }


def _styles(contents: Contents) -> set[CrewStyle | None]:
    """Return the crew styles in use: the department's, and each station's own."""
    return {staffing_of(contents).style, *(entry.style for entry in contents.entries("stations"))}


site.add_page("revisions/<int:revision_id>/staffing/", staffing, name="runcards_staffing")
