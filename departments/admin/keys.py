from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path

from departments.actors import Actor
from departments.admin.base import DepartmentAdmin, badge, local_time
from departments.admin.filters import choice_filter
from departments.keys import issue_key, revoke_key
from departments.models import ApiKey
from departments.people import ADMINISTRATORS


class KeyForm(forms.ModelForm[ApiKey]):
    def clean_name(self) -> str:
        # This also keeps a reload of the page that shows the secret from issuing a second key.
        name = self.cleaned_data["name"]
        if self.instance.department.api_keys.filter(name__iexact=name, revoked_at=None).exists():
            raise forms.ValidationError("A key in use already has this name. Revoke it, or choose another name.")
        return name


@admin.register(ApiKey)
class ApiKeyAdmin(DepartmentAdmin):
    nav_section, nav_order = "Department", 50
    introduction = "A key lets one system, such as CAD, ask what to send. No key can change policy."
    view_roles = ADMINISTRATORS
    form = KeyForm
    actions = ["revoke"]
    list_display = ["name", "prefix", "access", "created_at", "state"]
    list_filter = [
        choice_filter("state", {"In use": Q(revoked_at=None), "Revoked": ~Q(revoked_at=None)}),
        "read_only",
    ]
    search_fields = ["name", "prefix"]

    @admin.display(ordering="read_only")
    def access(self, key: ApiKey) -> str:
        return "Asks only" if key.read_only else "Asks and reports"

    @admin.display(ordering="revoked_at")
    def state(self, key: ApiKey) -> str:
        if key.revoked_at:
            return badge(f"Revoked {local_time(key.revoked_at, key.department)}")
        return badge("In use", "ok")

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return self.list_display if obj else ["name", "read_only"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return self.list_display if obj else []

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return obj is None and super().has_change_permission(request)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_revoke_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self._may_edit(request, obj)

    def save_model(self, request: Any, obj: ApiKey, form: Any, change: bool) -> None:
        key, request.secret = issue_key(
            department=obj.department, name=obj.name, read_only=obj.read_only, actor=Actor.of(request.user)
        )
        obj.pk = key.pk
        obj.refresh_from_db()

    def response_add(self, request: Any, obj: ApiKey, post_url_continue: str | None = None) -> HttpResponse:
        # No redirect: carrying the secret to another request would mean storing it.
        context = {"title": "Key issued", "opts": self.opts, "key": obj, "secret": request.secret}
        return self.admin_site.render(request, "admin/departments/apikey/issued.html", context)

    def get_urls(self) -> list[Any]:
        view = self.admin_site.admin_view(self.revoke_view)
        return [path("<object_id>/revoke/", view, name="departments_apikey_revoke"), *super().get_urls()]

    def revoke_view(self, request: HttpRequest, object_id: str) -> HttpResponse:
        key = self.get_row(request, object_id)
        if request.method == "POST":
            self.revoke(request, [key])
            return redirect("admin:departments_apikey_changelist")
        context = {"title": "Revoke this key?", "opts": self.opts, "key": key}
        return self.admin_site.render(request, "admin/departments/apikey/revoke.html", context)

    @admin.action(description="Revoke selected keys", permissions=["revoke"])
    def revoke(self, request: HttpRequest, keys: QuerySet[ApiKey] | list[ApiKey]) -> None:
        for key in keys:
            revoke_key(key=key, actor=Actor.of(request.user))
            self.message_user(request, f"{key} is revoked.", "success")
