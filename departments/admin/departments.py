"""The admin page for departments themselves."""

from contextlib import AbstractContextManager
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest

from common.actors import Actor, acting
from departments.accounts.people import create_department
from departments.admin.base import DepartmentAdmin
from departments.admin.base.forms import reason_given
from departments.models import Department, Membership
from departments.models.department import time_zone_names
from departments.trail.differences import HistoryChange, Narrator


def _time_zones() -> list[tuple[str, str]]:
    return [("", "Choose a time zone"), *((name, name.replace("_", " ")) for name in time_zone_names())]


class DepartmentForm(forms.ModelForm[Department]):
    time_zone = forms.ChoiceField(choices=_time_zones, help_text="The hours on cards are read on this clock.")


@admin.register(Department)
class DepartmentRecordAdmin(DepartmentAdmin):
    nav_section = "Department"
    nav_order = 10
    introduction = "Each department has its own policy, fleet, people and keys, and sees nothing of another's."
    form = DepartmentForm
    fields = ["name", "slug", "time_zone", "notice", "requires_totp"]
    prepopulated_fields = {"slug": ["name"]}
    list_display = ["name", "slug", "time_zone", "notice"]
    list_filter = ["time_zone"]
    search_fields = ["name", "slug"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return request.user.is_superuser or super().has_add_permission(request)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def changing(self, request: HttpRequest, department: Any) -> AbstractContextManager[None]:
        # A new department has no lock to take yet.
        if department is None:
            return acting(Actor.of(request.user), reason_given(request))
        return super().changing(request, department)

    def save_model(self, request: HttpRequest, obj: Department, form: Any, change: bool) -> None:
        if change:
            obj.save()
        else:
            create_department(department=obj, actor=Actor.of(request.user))

    def changes(self, request: HttpRequest, row: Any, since: list[int] | None = None) -> list[HistoryChange]:
        """Return the department's changes. The whole history includes its roles, since a removed role has no page."""
        changes = super().changes(request, row, since)
        if since is None:
            changes += Narrator(row).changes(Membership.history.filter(department=row))
        return sorted(changes, key=lambda change: change.record.history_date)
