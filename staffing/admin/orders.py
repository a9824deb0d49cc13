"""Unit orders, raised minimums and crew exceptions."""

from datetime import datetime
from typing import Any

from django.contrib import admin
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.utils import timezone

from apparatus.models import Unit
from common.actors import Actor
from departments.admin.base import department_of, departments_of
from departments.admin.base.filters import choice_filter
from departments.roles import Role, has_role
from staffing.access import COMMAND_ROLES
from staffing.admin.timed import TimedAdmin
from staffing.models import CrewException, RaisedMinimum, Timed, UnitOrder
from staffing.orders import approve_exception, approvers_of, order_unit, raise_minimum, request_exception

PERIOD = ("starts_at", "ends_at")


class CrewedUnitAdmin(TimedAdmin):
    """The base for records about a unit. It offers only the units that have a crew of their own."""

    search_fields = ["unit__code", "reason"]

    def limit_choices(self, row: Any, choices: QuerySet[Any]) -> QuerySet[Any]:
        choices = super().limit_choices(row, choices)
        return choices.filter(retired=False, agency=None, companion=None) if choices.model is Unit else choices


@admin.register(UnitOrder)
class UnitOrderAdmin(CrewedUnitAdmin):
    nav_order = 40
    introduction = "Close a unit, set its crew, or put a peak-volume unit in service. Of two orders, the later holds."
    list_display = ["unit", "kind", "people", "state", *PERIOD, "reason"]
    list_filter = ["kind", "unit"]
    fields = ["unit", "kind", "people", "reason", *PERIOD]

    def start(self, values: dict[str, Any], *, department: Any, actor: Actor, now: datetime) -> Timed:
        return order_unit(**values, actor=actor, now=now)


@admin.register(RaisedMinimum)
class RaisedMinimumAdmin(TimedAdmin):
    nav_order = 41
    introduction = "A higher minimum on duty, for an event or the weather. Of two at once, the higher holds."
    list_display = ["reason", "people", "state", *PERIOD, "entered_by"]
    search_fields = ["reason"]
    fields = ["people", "reason", *PERIOD]

    def start(self, values: dict[str, Any], *, department: Any, actor: Actor, now: datetime) -> Timed:
        return raise_minimum(department=department, **values, actor=actor, now=now)


@admin.register(CrewException)
class CrewExceptionAdmin(CrewedUnitAdmin):
    nav_order = 42
    introduction = "Permission for a unit to run below its minimum crew. It has no effect until it is approved."
    edit_roles = (*COMMAND_ROLES, Role.OFFICER)
    actions = ["approve_chosen", "end_chosen"]
    list_display = ["unit", "minimum", "state", *PERIOD, "reason", "approved_by"]
    list_filter = [choice_filter("approval", {"Approved": ~Q(approved_at=None), "Not approved": Q(approved_at=None)})]
    fields = ["unit", "minimum", "reason", *PERIOD]

    def start(self, values: dict[str, Any], *, department: Any, actor: Actor, now: datetime) -> Timed:
        return request_exception(**values, actor=actor, now=now)

    def has_approve_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        departments = [department_of(obj)] if obj else departments_of(request)
        now = timezone.now()
        return any(has_role(request.user, department.pk, approvers_of(department, now)) for department in departments)

    def has_end_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return super().has_end_permission(request, obj) or self.has_approve_permission(request, obj)

    @admin.action(description="Approve", permissions=["approve"])
    def approve_chosen(self, request: HttpRequest, rows: QuerySet[Any]) -> None:
        self.apply(request, rows, lambda row, **who: approve_exception(exception=row, **who), "Approved")
