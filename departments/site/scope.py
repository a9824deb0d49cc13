"""Which department a row belongs to, and which departments a request may touch."""

from collections.abc import Collection, Iterable
from datetime import datetime, tzinfo
from functools import reduce
from typing import Any

from django.db.models import QuerySet
from django.http import Http404
from django.utils import timezone
from django.utils.dateformat import format as format_date

from departments.models import Department
from departments.roles import ANY_ROLE, has_role


def departments_of(request: Any, roles: Collection[str] = ANY_ROLE) -> list[Department]:
    """The departments in which the user holds any of these roles, read once for each request."""
    if not hasattr(request, "_departments"):
        request._departments = list(Department.objects.of(request.user))
    return [department for department in request._departments if has_role(request.user, department.pk, roles)]


def department_or_404(request: Any, slug: str, roles: Collection[str] = ANY_ROLE) -> Department:
    """With times now on its clock."""
    for department in departments_of(request, roles):
        if department.slug == slug:
            timezone.activate(department.tzinfo)
            return department
    raise Http404("You have no role in that department.")


def chosen_department(request: Any, slug: str, roles: Collection[str] = ANY_ROLE) -> Department | None:
    """The one named, or the user's only one. With None, the page asks."""
    departments = departments_of(request, roles)
    if slug or len(departments) == 1:
        return department_or_404(request, slug or departments[0].slug, roles)
    return None


def department_of(row: Any) -> Department:
    path = row.department_path
    return row if path == "pk" else reduce(getattr, path.split("__"), row)


def within(rows: QuerySet[Any], departments: Iterable[Department]) -> QuerySet[Any]:
    """The rows that belong to these departments. An account belongs wherever it holds a role."""
    ids = [department.pk for department in departments]
    if path := getattr(rows.model, "department_path", None):
        return rows.filter(**{f"{path}__in": ids})
    if hasattr(rows.model, "memberships"):
        return rows.filter(pk__in=rows.model._default_manager.filter(memberships__department__in=ids))
    return rows


def local_time(moment: datetime, department: Department) -> str:
    """On the department's clock, with the zone named."""
    return on_clock(moment, department.tzinfo)


def on_clock(moment: datetime, zone: tzinfo) -> str:
    return format_date(moment.astimezone(zone), "M j, Y, H:i T")
