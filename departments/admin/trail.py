"""The audit trail's page."""

from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone
from django.views.decorators.http import require_safe

from departments.admin.base import departments_of, site, within
from departments.roles import Role, has_role
from departments.trail.reading import TrailFilters

PAGE_SIZE = 50


@require_safe
def trail_view(request: HttpRequest) -> HttpResponse:
    """Show one page of a department's audit trail: that of the one named in the query, or the user's first."""
    departments = departments_of(request)
    slug = request.GET.get("department") or departments[0].slug
    department = next((department for department in departments if department.slug == slug), None)
    if department is None:
        raise Http404("There is no such department.")
    timezone.activate(department.tzinfo)
    roles = [role for role in Role if has_role(request.user, department.pk, [role])]
    form = TrailFilters(request.GET, department=department, roles=roles)
    form.fields["person"].widget.attrs["list"] = "people"
    form.fields["copies"].widget = forms.HiddenInput()
    context: dict[str, Any] = {
        "title": "Audit trail",
        "form": form,
        "department": department,
        "people": within(User.objects.order_by("username"), [department]).values_list("username", flat=True),
    }
    if form.is_valid():
        trail: Any = form.trail()
        context["page"] = Paginator(trail, PAGE_SIZE).get_page(request.GET.get("p"))
    return site.render(request, "admin/departments/trail.html", context)


site.add_page("audit/", trail_view, name="audit_trail", title="Audit trail", nav_section="Department", nav_order=70)
