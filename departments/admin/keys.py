"""The admin pages for issuing, rotating and revoking API keys."""

from datetime import timedelta
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import Q, QuerySet
from django.db.models.functions import Now
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils import timezone

from common.actors import Actor
from departments.admin.base import DepartmentAdmin, badge, departments_of, local_time, site, within
from departments.admin.base.filters import choice_filter
from departments.keys.issuing import issue_key, revoke_key, rotate_key
from departments.models import ApiKey
from departments.roles import ADMINISTRATORS

EXPIRED = Q(expires_at__lte=Now())
EXPIRY_WARNING = timedelta(days=14)


class KeyForm(forms.ModelForm[ApiKey]):
    def clean_name(self) -> str:
        # This also keeps a reload of the page that shows the secret from issuing a second key.
        name = self.cleaned_data["name"]
        in_use = self.instance.department.api_keys.filter(revoked_at=None).exclude(expires_at__lte=timezone.now())
        if in_use.filter(name__iexact=name).exists():
            raise forms.ValidationError("A key in use already has this name. Revoke it, or choose another name.")
        return name


class RotationForm(forms.Form):
    hours = forms.IntegerField(
        label="The old key works for this many more hours", initial=24, min_value=1, max_value=720
    )


@admin.register(ApiKey)
class ApiKeyAdmin(DepartmentAdmin):
    nav_section = "Department"
    nav_order = 50
    introduction = "A key lets one system, such as CAD, ask what to send. No key can change policy."
    view_roles = ADMINISTRATORS
    form = KeyForm
    actions = ["revoke"]
    list_display = ["name", "prefix", "access", "created_at", "state"]
    list_filter = [
        choice_filter(
            "state", {"In use": Q(revoked_at=None) & ~EXPIRED, "Expired": EXPIRED, "Revoked": ~Q(revoked_at=None)}
        ),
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
        if key.expires_at:
            when = local_time(key.expires_at, key.department)
            return badge(f"Expired {when}") if key.has_expired(timezone.now()) else badge(f"In use until {when}", "ok")
        return badge("In use", "ok")

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return self.list_display if obj else ["name", "read_only", "expires_at"]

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
            department=obj.department,
            name=obj.name,
            read_only=obj.read_only,
            expires_at=obj.expires_at,
            actor=Actor.of(request.user),
        )
        obj.pk = key.pk
        obj.refresh_from_db()

    def response_add(self, request: Any, obj: ApiKey, post_url_continue: str | None = None) -> HttpResponse:
        # No redirect: carrying the secret to another request would mean storing it.
        context = {"title": "Key issued", "opts": self.opts, "key": obj, "secret": request.secret}
        return self.admin_site.render(request, "admin/departments/apikey/issued.html", context)

    def get_urls(self) -> list[Any]:
        admin_view = self.admin_site.admin_view
        return [
            path("<object_id>/revoke/", admin_view(self.revoke_view), name="departments_apikey_revoke"),
            path("<object_id>/rotate/", admin_view(self.rotate_view), name="departments_apikey_rotate"),
            *super().get_urls(),
        ]

    def rotate_view(self, request: Any, object_id: str) -> HttpResponse:
        key = self.get_row(request, object_id)
        form = RotationForm(request.POST or None)
        if form.is_valid():
            overlap = timedelta(hours=form.cleaned_data["hours"])
            new, request.secret = rotate_key(key=key, overlap=overlap, actor=Actor.of(request.user), now=timezone.now())
            return self.response_add(request, new)
        context = {"title": "Rotate this key", "opts": self.opts, "key": key, "form": form}
        return self.admin_site.render(request, "admin/departments/apikey/rotate.html", context)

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


def expiry_banner(request: HttpRequest) -> tuple[str, dict[str, Any]] | None:
    """Return a banner for administrators about keys that expire soon, or None if none do."""
    now = timezone.now()
    keys = within(ApiKey.objects.filter(revoked_at=None), departments_of(request, ADMINISTRATORS))
    expiring = list(keys.filter(expires_at__range=(now, now + EXPIRY_WARNING)).select_related("department"))
    return ("admin/departments/apikey/expiry_banner.html", {"keys": expiring}) if expiring else None


site.add_banner(expiry_banner)
