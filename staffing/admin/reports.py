"""Head counts and crew declarations."""

from datetime import datetime
from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from common.actors import Actor
from departments.roles import Role
from staffing.access import COMMAND_ROLES, stations_of
from staffing.admin.timed import TimedAdmin
from staffing.counts import report_head_count
from staffing.declarations import TERMS, called_off_by, declare
from staffing.models import Declaration, HeadCount, Timed


class StationReportAdmin(TimedAdmin):
    """The base for what officers report. It offers only the stations that the user may report for."""

    edit_roles = (*COMMAND_ROLES, Role.OFFICER)
    list_filter = ["station"]

    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name == "station":
            kwargs["queryset"] = stations_of(request.user)
            kwargs["empty_label"] = "The whole department" if db_field.null else "Choose a station"
        return super().formfield_for_foreignkey(db_field, request, **kwargs)


@admin.register(HeadCount)
class HeadCountAdmin(StationReportAdmin):
    nav_order = 30
    introduction = "How many are on duty. Each count replaces the one before it, and lasts until the shift changes."
    list_display = ["report", "state", "starts_at", "ends_at", "entered_by"]
    list_select_related = ["station"]
    search_fields = ["station__number", "entered_by"]
    fields = ["station", "people"]

    @admin.display(ordering="people")
    def report(self, row: HeadCount) -> str:
        return str(row)

    def start(self, values: dict[str, Any], *, department: Any, actor: Actor, now: datetime) -> Timed:
        return report_head_count(department=department, **values, actor=actor, now=now)


@admin.register(Declaration)
class DeclarationAdmin(StationReportAdmin):
    nav_order = 31
    introduction = "How many crews a station can send. To change a declaration, add another: it replaces the first."
    end_help = "Leave empty for the policy's next reset time."
    list_display = ["station", "suppression_crews", "ems_crews", "state", "starts_at", "ends_at", "officer"]
    search_fields = ["station__number", "officer_name", "officer_id"]
    fields = ["station", *TERMS, "starts_at", "ends_at"]

    @admin.display(ordering="officer_name")
    def officer(self, row: Declaration) -> str:
        return f"{row.officer_name}, {row.officer_id}"

    def start(self, values: dict[str, Any], *, department: Any, actor: Actor, now: datetime) -> Timed:
        return declare(**values, actor=actor, now=now)

    def cautions(self, row: Any, *, now: datetime) -> list[str]:
        return called_off_by(row, now=now)
