"""Which department a row belongs to, and which departments a request may touch."""

from collections.abc import Collection, Iterable
from datetime import datetime
from functools import reduce
from typing import Any

from django.db.models import QuerySet
from django.http import Http404
from django.utils import timezone

from common.text import format_time
from departments.models import Department
from departments.roles import ANY_ROLE, has_role


def departments_of(request: Any, roles: Collection[str] = ANY_ROLE) -> list[Department]:
    """Return the departments in which the user holds any of these roles. They are read once for each request."""
    if not hasattr(request, "_departments"):
        request._departments = list(Department.objects.of(request.user))
    return [department for department in request._departments if has_role(request.user, department.pk, roles)]


def department_or_404(request: Any, slug: str, roles: Collection[str] = ANY_ROLE) -> Department:
    """Return the department with this slug, and activate its time zone. Without one of the roles it is a 404."""
    for department in departments_of(request, roles):
        if department.slug == slug:
            timezone.activate(department.tzinfo)
            return department
    raise Http404("You have no role in that department.")


def chosen_department(request: Any, slug: str, roles: Collection[str] = ANY_ROLE) -> Department | None:
    """Return the department with this slug, or with no slug the user's only one. With None, the page must ask."""
    departments = departments_of(request, roles)
    if slug or len(departments) == 1:
        return department_or_404(request, slug or departments[0].slug, roles)
    return None


def department_of(row: Any) -> Department:
    """Return the department that a row belongs to, by following its `department_path`."""
    path = row.department_path
    return row if path == "pk" else reduce(getattr, path.split("__"), row)


def within(rows: QuerySet[Any], departments: Iterable[Department]) -> QuerySet[Any]:
    """Return the rows that belong to these departments.

    An account belongs wherever it holds a role. Rows of any other model with no `department_path` are not filtered.
    """
    ids = [department.pk for department in departments]
    if path := getattr(rows.model, "department_path", None):
        return rows.filter(**{f"{path}__in": ids})
    if hasattr(rows.model, "memberships"):
        return rows.filter(pk__in=rows.model._default_manager.filter(memberships__department__in=ids))
    return rows


def local_time(moment: datetime, department: Department) -> str:
    """Return the moment as text in the department's time zone."""
    return format_time(moment, department.tzinfo)
