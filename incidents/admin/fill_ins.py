"""The list of fill-ins, where a dispatcher reports on one or ends it."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone

from common.actors import Actor
from departments.admin.base import DepartmentAdmin
from incidents.dispatch.steps import DISPATCHERS
from incidents.fill_ins import report_fill_in
from incidents.models import FillIn


@admin.register(FillIn)
class FillInAdmin(DepartmentAdmin):
    nav_section, nav_order = "Dispatch", 40
    introduction = "Requests that neighbours fill the stations, raised by command or when the units are all out."
    edit_roles = DISPATCHERS
    list_display = ["asks_for", "incident", "requested_at", "reason", "status", "ended_at"]
    readonly_fields = ["asks_for", "incident", "requested_at", "requested_by", "reason", "ended_at"]
    fields = [*readonly_fields, "status"]
    search_fields = ["reason", "status", "incident__cad_id"]
    actions = ["end"]

    def can_edit(self, request: HttpRequest, row: Any) -> bool:
        return not row.ended_at and super().can_edit(request, row)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def save_model(self, request: HttpRequest, obj: FillIn, form: Any, change: bool) -> None:
        report_fill_in(fill_in=obj, status=obj.status, ended=False, actor=Actor.of(request.user), now=timezone.now())

    @admin.action(description="End the fill-in")
    def end(self, request: HttpRequest, rows: QuerySet[FillIn]) -> None:
        for row in rows:
            report_fill_in(fill_in=row, status="", ended=True, actor=Actor.of(request.user), now=timezone.now())
            self.message_user(request, f"Ended: {row}.", "success")
