"""Which accounts an administrator sees, and how they are listed."""

from typing import Any

from django.contrib import admin
from django.contrib.auth.models import User
from django.db.models import Q, QuerySet
from django.http import HttpRequest

from departments.accounts.people import accounts_managed_by
from departments.admin.base.display import badge
from departments.admin.base.filters import DepartmentFilter, choice_filter
from departments.admin.base.lists import PlainListAdmin
from departments.models import Membership
from departments.roles import ADMINISTRATORS, Role
from departments.site.scope import departments_of

HOLDERS = {role.label: Q(pk__in=Membership.objects.filter(role=role).values("user")) for role in Role}


class AccountListAdmin(PlainListAdmin):
    """The list of accounts. An account belongs to no one department, so its scope is `accounts_managed_by`."""

    nav_section = "Department"
    nav_order = 20
    nav_title = "People"
    introduction = "Everyone who can sign in. An account shared with a department that is not yours is under Roles."
    view_roles = ADMINISTRATORS
    list_display = ["username", "name", "email", "roles", "state"]
    list_filter = [DepartmentFilter, choice_filter("role", HOLDERS), "is_active"]
    search_fields = ["username", "first_name", "last_name", "email"]
    ordering = ["username"]

    @admin.display(ordering="last_name")
    def name(self, person: User) -> str:
        return person.get_full_name()

    def roles(self, person: User) -> str:
        names = ["Superuser"] if person.is_superuser else []
        for membership in person.memberships.all():
            names.append(f"{membership.get_role_display()} ({membership.department.slug})")
        return ", ".join(names)

    @admin.display(description="account", ordering="is_active")
    def state(self, person: User) -> str:
        return badge("Active", "ok") if person.is_active else badge("Switched off")

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        return accounts_managed_by(request.user).order_by(*self.ordering).prefetch_related("memberships__department")

    def lookup_allowed(self, lookup: str, value: Any, request: Any = None) -> bool:
        return lookup in ("department", "role", "is_active__exact")

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        if not (request.user.is_superuser or departments_of(request, ADMINISTRATORS)):
            return False
        return obj is None or accounts_managed_by(request.user).filter(pk=obj.pk).exists()

    def has_module_permission(self, request: HttpRequest) -> bool:
        return self.has_view_permission(request)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return bool(departments_of(request, ADMINISTRATORS))

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.has_view_permission(request, obj)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        """Refuse. Accounts are switched off instead, so that signatures and history keep their names."""
        return False
