"""Who may see and change a row: roles, held in the row's own department. Django's permission rows play no part."""

from collections.abc import Collection
from contextlib import AbstractContextManager
from typing import TYPE_CHECKING, Any

from django.contrib import admin
from django.contrib.admin.utils import unquote
from django.db.models import QuerySet
from django.http import Http404, HttpRequest
from django.utils import timezone

from common.actors import Actor
from departments.admin.base.forms import reason_given
from departments.changes import changing
from departments.roles import ANY_ROLE, Role, has_role
from departments.site.scope import department_of, departments_of, within

if TYPE_CHECKING:
    from departments.site.site import RuncardsSite


class ScopedAdmin(admin.ModelAdmin[Any]):
    """An admin that shows only the rows of the user's departments, and checks their roles in each row's own."""

    admin_site: "RuncardsSite"

    view_roles: Collection[str] = ANY_ROLE
    edit_roles: Collection[str] = (Role.ADMINISTRATOR,)

    # One of `navigation.SECTIONS`. None keeps the list out of the menu.
    nav_section: str | None = None
    nav_order = 100
    nav_title = ""

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        rows = within(super().get_queryset(request), departments_of(request, self.view_roles))
        path = self.model.department_path
        return rows if path == "pk" else rows.select_related(path)

    def get_row(self, request: HttpRequest, object_id: object) -> Any:
        """Return the row, and activate its department's time zone. Another department's row is a 404."""
        key = unquote(str(object_id))
        row = None if "\0" in key else self.get_object(request, key)
        if row is None:
            raise Http404(f"There is no such {self.opts.verbose_name}.")
        timezone.activate(department_of(row).tzinfo)
        return row

    def can_edit(self, request: HttpRequest, row: Any) -> bool:
        """Return whether the user may change or delete this row."""
        return has_role(request.user, department_of(row).pk, self.edit_roles)

    def changing(self, request: HttpRequest, department: Any) -> AbstractContextManager[None]:
        """Return the context in which every change is made: one audited transaction under the department's lock."""
        return changing(department, Actor.of(request.user), reason_given(request))

    def has_module_permission(self, request: HttpRequest) -> bool:
        return self.has_view_permission(request)

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        if obj is None:
            return request.user.is_superuser or bool(departments_of(request, self.view_roles))
        return has_role(request.user, department_of(obj).pk, self.view_roles)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return self._may_edit(request, None)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self._may_edit(request, obj)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self._may_edit(request, obj)

    def _may_edit(self, request: HttpRequest, row: Any) -> bool:
        return bool(departments_of(request, self.edit_roles)) if row is None else self.can_edit(request, row)
