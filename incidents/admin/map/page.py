"""The Map page, for the revision in force or any other."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.text import capfirst
from django.views.decorators.http import require_safe

from departments.admin.base import departments_of, site
from departments.roles import ADMINISTRATORS, has_role
from departments.site.scope import chosen_department
from incidents.admin.forms import CallForm
from incidents.dispatch.steps import DISPATCHERS
from runcards.admin.map.places import station_choices
from runcards.admin.map.widget import PALETTE, map_widget, usual_revision
from runcards.admin.revision.header import may_edit, revision_context, revision_or_404, revisions_of, start_url
from runcards.models import CallType, Revision

TITLE = "Map"
# The parts of a call that the map's form asks for. A link from Try a call may bring others.
ASKED = ("call_type", "address", "latitude", "longitude", "alarm")


@require_safe
def maps(request: HttpRequest) -> HttpResponse:
    """Go to the map of a department's revision in force, with the same query, or else ask which department."""
    department = chosen_department(request, request.GET.get("department", ""))
    if revision := department and usual_revision(department):
        query = request.GET.copy()
        query.pop("department", None)
        return redirect(reverse("admin:map", args=[revision.pk], query=query))
    context = {"title": TITLE, "departments": departments_of(request), "department": department}
    if department:
        context["start_url"] = start_url(department)
    return site.render(request, "admin/incidents/map/choose.html", context)


@require_safe
def map_page(request: HttpRequest, revision_id: int) -> HttpResponse:
    revision = revision_or_404(request, revision_id)
    drafts = [
        other for other in revisions_of(request) if other.department == revision.department and may_edit(request, other)
    ]
    context: dict[str, Any] = {
        "title": TITLE,
        "map": map_widget(revision, title=f"Map of {revision.department}"),
        "page": {
            "routes": reverse("admin:map_zones", args=[revision.pk]).removesuffix("zones/"),
            "palette": PALETTE,
            "stations": station_choices(revision),
        },
        "drafts": drafts,
        "may_place_stations": has_role(request.user, revision.department_id, ADMINISTRATORS),
        "may_close": has_role(request.user, revision.department_id, DISPATCHERS),
        **_call_context(request, revision),
        **revision_context(request, revision),
    }
    for choice in context["header"]["switch"]:
        choice["url"] = reverse("admin:map", args=[choice["revision"].pk])
    return site.render(request, "admin/incidents/map/page.html", context)


def _call_context(request: HttpRequest, revision: Revision) -> dict[str, Any]:
    """Return the call types to offer, and any call that the query holds."""
    names = list(CallType.objects.filter(revision=revision).values_list("name", flat=True))
    call = {name: request.GET.get(name, "") for name in ASKED}
    if call["call_type"] and call["call_type"] not in names:
        names.append(call["call_type"])
    others = [
        (name, field.label or capfirst(name), value)
        for name, field in CallForm.base_fields.items()
        for value in request.GET.getlist(name)
        if value and name not in ASKED
    ]
    return {"call_types": names, "call": call, "other_facts": others}


site.add_page("map/", maps, name="maps", title=TITLE, nav_section="Dispatch", nav_order=7)
site.add_page("map/<int:revision_id>/", map_page, name="map")
