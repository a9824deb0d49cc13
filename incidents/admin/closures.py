"""The list of closures, where a dispatcher closes a street by name or opens it again."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.text import capfirst

from common.actors import Actor
from common.errors import Refused
from departments.admin.base import DepartmentAdmin, badge, local_time
from incidents.closures import check_closure, close_street, end_closure
from incidents.dispatch.steps import DISPATCHERS
from incidents.models import StreetClosure
from runcards.engine.streets.closures import Closure

TYPED = ["street", "from_street", "to_street", "reason"]


class ClosureForm(forms.ModelForm[StreetClosure]):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["street"].required = True

    def clean(self) -> Any:
        self.instance.starts_at = now = timezone.now()
        if not self.errors:
            closure = Closure(**{name: self.cleaned_data[name] for name in TYPED})
            try:
                check_closure(self.instance.department, closure, now, self.cleaned_data["ends_at"])
            except Refused as refusal:
                self.add_error(refusal.field if refusal.field in self.fields else None, refusal.message)
        return super().clean()


@admin.register(StreetClosure)
class StreetClosureAdmin(DepartmentAdmin):
    nav_section, nav_order = "Dispatch", 35
    introduction = "Units are routed round a closed street. To close one block or an area, use the map."
    edit_roles = DISPATCHERS
    list_display = ["closed", "state", "starts_at", "until", "reason", "closed_by"]
    list_select_related = ["department"]
    list_filter = ["starts_at"]
    search_fields = ["street", "reason"]
    actions = ["end"]

    def closed(self, row: StreetClosure) -> str:
        return capfirst(str(row.closure)) or ""

    def state(self, row: StreetClosure) -> str:
        now = timezone.now()
        if row.has_ended(now):
            return badge("Open again", "muted")
        return badge("Closed", "error") if row.is_in_force(now) else badge("Scheduled", "info")

    @admin.display(ordering="ends_at")
    def until(self, row: StreetClosure) -> str:
        return local_time(row.ends_at, row.department) if row.ends_at else "Further notice"

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return [*self.list_display, "ended_by"] if obj else [*TYPED, "ends_at"]

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        return super().get_form(request, obj, change, **kwargs, **({} if obj else {"form": ClosureForm}))

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return self.get_fields(request, obj) if obj else []

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_end_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.can_edit(request, obj) if obj else self.has_add_permission(request)

    def save_model(self, request: HttpRequest, obj: StreetClosure, form: Any, change: bool) -> None:
        saved, _ = close_street(
            department=obj.department,
            closure=obj.closure,
            ends_at=obj.ends_at,
            actor=Actor.of(request.user),
            now=timezone.now(),
        )
        obj.pk = saved.pk
        obj.refresh_from_db()

    @admin.action(description="Open again", permissions=["end"])
    def end(self, request: HttpRequest, rows: QuerySet[StreetClosure]) -> None:
        for row in rows:
            if end_closure(closure=row, actor=Actor.of(request.user), now=timezone.now()):
                self.message_user(request, f"Open again: {row.closure}.", "success")
