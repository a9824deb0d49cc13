"""The CAD exports that make up the history, and what the names in them mean."""

from django.contrib import messages
from django.db.models import Count, Max, Min
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from common.actors import Actor
from departments.admin.base import site
from departments.roles import EDITORS
from departments.site.guards import get_or_post
from departments.site.scope import department_or_404
from incidents.history.mapping import map_names, meanings_offered, names_to_map
from incidents.history.store import exports_of, remove_export


@get_or_post
def exports(request: HttpRequest, slug: str) -> HttpResponse:
    """List the imported files and CAD's unknown names. A POST removes files, or saves what the names mean."""
    department = department_or_404(request, slug, EDITORS)
    actor = Actor.of(request.user)
    if request.method == "POST":
        for export in exports_of(department):
            if str(export.pk) in request.POST.getlist("remove"):
                remove_export(export=export, actor=actor)
                messages.success(request, f"The calls from {export} are removed.")
        if meanings := {key: request.POST.get(key, "") for key in request.POST if ": " in key}:
            map_names(department=department, meanings=meanings, actor=actor)
            messages.success(request, "Saved. Run the audit again to apply it.")
        return redirect(request.path)
    offered = meanings_offered(department)
    context = {
        "title": "History and CAD's names",
        "department": department,
        "exports": exports_of(department).annotate(
            count=Count("incidents"), first=Min("incidents__at"), last=Max("incidents__at")
        ),
        "names": [(name, offered[name.noun]) for name in names_to_map(department)],
    }
    return site.render(request, "admin/incidents/history/exports.html", context)


site.add_page("history/<str:slug>/files/", exports, name="cad_exports", roles=EDITORS)
