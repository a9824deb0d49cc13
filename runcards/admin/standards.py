"""Staffing standards: the matrix on one page, and the rows behind it."""

from typing import Any

from django.contrib import admin, messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_http_methods

from departments.actors import Actor
from departments.admin.base import site
from departments.admin.forms import reason_given
from departments.errors import Conflict, Refused
from departments.roles import EDITORS, require_role
from runcards.admin.base import NOTES, PolicyInline, PolicyRowAdmin
from runcards.admin.contents import Contents, contents_of
from runcards.admin.header import chosen_revision, may_edit, revision_context, revisions_of
from runcards.admin.links import add_url, list_url, returning, row_url
from runcards.admin.staffing_grid import GridForm, seen_in, stations_of
from runcards.fleet import read_fleet
from runcards.models import CrewStandard, Revision, StaffingSettings, Tier, TierCrew
from runcards.staffing_matrix import Matrix, differences, read_matrix, save_matrix


@admin.register(StaffingSettings)
class StaffingSettingsAdmin(PolicyRowAdmin):
    nav_order, nav_title = 182, "On duty"
    introduction = "How many people a shift must have, and usually has."
    list_display = ["__str__", "minimum_on_duty", "usual_on_duty"]
    search_fields = ["minimum_on_duty", "usual_on_duty"]
    fieldsets = [(None, {"fields": ["minimum_on_duty", "usual_on_duty"]}), NOTES]

    def has_add_permission(self, request: HttpRequest) -> bool:
        revision = getattr(request, "revision", None)
        return super().has_add_permission(request) and not (revision and contents_of(revision).ids("staffing"))

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(CrewStandard)
class CrewStandardAdmin(PolicyRowAdmin):
    nav_order, nav_title = 181, "Crews"
    introduction = "The fewest people that each type of apparatus, or one unit, may run with."
    list_display = ["applies_to", "minimum"]
    search_fields = ["resource"]
    fieldsets = [(None, {"fields": ["resource", "minimum"]}), NOTES]

    def in_words(self, row: Any, contents: Contents) -> str:
        return f"{_name(row.resource, contents)} runs with at least {row.minimum}"

    @admin.display(description="type or unit", ordering="resource")
    def applies_to(self, row: CrewStandard) -> str:
        return _name(row.resource, contents_of(row.revision))


class CrewInline(PolicyInline):
    model = TierCrew
    fields = ["unit", "people"]


@admin.register(Tier)
class TierAdmin(PolicyRowAdmin):
    """Its list is the matrix. A tier's own page has its notes and its history."""

    nav_order, nav_title = 180, "Staffing"
    search_fields = ["on_duty"]
    fieldsets = [(None, {"fields": ["on_duty"]}), NOTES]
    inlines = [CrewInline]

    def changelist_view(self, request: Any, extra_context: Any = None) -> Any:
        if revision := chosen_revision(request):
            return redirect(_matrix_url(revision))
        return super().changelist_view(request, extra_context)


@require_http_methods(["GET", "HEAD", "POST"])
def staffing(request: HttpRequest, revision_id: int) -> HttpResponse:
    revision = next((each for each in revisions_of(request) if each.pk == revision_id), None)
    if revision is None:
        raise Http404("There is no such revision.")
    fleet, catalog = read_fleet(revision.department), contents_of(revision).catalog

    def grid(matrix: Matrix, data: Any = None) -> GridForm:
        only_listed = data is None and not may_edit(request, revision)
        return GridForm(matrix, stations_of(fleet, matrix, only_listed=only_listed), data)

    if request.method != "POST":
        return _page(request, revision, grid(read_matrix(revision, catalog)))
    actor = Actor.of(request.user)
    require_role(actor, revision.department, EDITORS, "change the staffing matrix")
    form = grid(seen_in(request.POST), request.POST)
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
    messages.success(request, " ".join(differences(form.shown, form.matrix())) or "Nothing was changed.")
    return redirect(_matrix_url(revision))


def _page(request: HttpRequest, revision: Revision, form: GridForm, faults: list[str] | None = None) -> HttpResponse:
    contents = contents_of(revision)
    settings = next(iter(contents.entries("staffing")), None)
    settings_url = row_url(revision, "staffing", "") if settings else add_url(revision, StaffingSettings)
    crews = [
        (_name(each.resource, contents), each.minimum, returning(row_url(revision, "crews", each.key), request))
        for each in contents.entries("crews")
    ]
    columns = [each | {"url": row_url(revision, "tiers", str(each["on_duty"]))} for each in form.columns()]
    context = {
        "title": "Staffing",
        "form": form,
        "faults": faults,
        "columns": columns,
        "settings": settings,
        "settings_url": returning(settings_url, request),
        "crews": crews,
        "crews_url": list_url(revision, CrewStandard),
        "add_crew_url": returning(add_url(revision, CrewStandard), request),
        **revision_context(request, revision, Tier),
    }
    return site.render(request, "admin/runcards/staffing.html", context)


def _matrix_url(revision: Revision) -> str:
    return reverse("admin:runcards_staffing", kwargs={"revision_id": revision.pk})


def _name(spelling: str, contents: Contents) -> str:
    catalog = contents.catalog
    found = [catalog[spelling]] if spelling in catalog else catalog.spelled(spelling)
    return found[0].name if len(found) == 1 else f"{spelling} (unknown)"


site.add_page("revisions/<int:revision_id>/staffing/", staffing, name="runcards_staffing")
