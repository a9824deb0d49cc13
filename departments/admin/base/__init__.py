"""What other apps build their admin pages from."""

from typing import Any, cast

from django.contrib import admin
from django.http import HttpRequest

from departments.admin.base.display import badge
from departments.admin.base.editing import EditingAdmin
from departments.admin.base.history import HistoryAdmin
from departments.admin.base.inlines import DepartmentInline, DepartmentStackedInline, ReadOnlyInline
from departments.admin.base.lists import ListingAdmin
from departments.site.scope import department_of, departments_of, local_time, within
from departments.site.site import RuncardsSite

__all__ = [
    "DepartmentAdmin",
    "DepartmentInline",
    "DepartmentStackedInline",
    "ReadOnlyAdmin",
    "ReadOnlyInline",
    "badge",
    "department_of",
    "departments_of",
    "local_time",
    "site",
    "within",
]

# `admin.site`, with the type that it really has.
site = cast(RuncardsSite, admin.site)


class DepartmentAdmin(EditingAdmin, ListingAdmin, HistoryAdmin):
    """The admin for any model with a `department_path`.

    Set `view_roles`, `edit_roles`, `nav_section`, `nav_order` and `introduction`. The hooks are:

    - `can_edit(request, row)`, to freeze some rows. Inlines and actions follow it.
    - `owner_choices(request)` and `get_owner(request)`, for what a new row belongs to.
    - `limit_choices(row, choices)`, for what a row may point to.
    - `get_row(request, object_id)`, the scoped lookup for views of your own.

    A form given as `form` needs no special base, and finds the owner already set on `self.instance`.
    """


class ReadOnlyAdmin(DepartmentAdmin):
    """For logs, and for rows that only a service writes."""

    edit_roles = ()

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
