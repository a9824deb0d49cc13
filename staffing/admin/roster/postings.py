"""Riding assignments, and details and moves."""

from datetime import datetime
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from apparatus.models import Unit
from common.actors import Actor
from departments.roles import Role
from staffing.access import COMMAND_ROLES
from staffing.admin.timed import TimedAdmin
from staffing.models import Detail, RidingAssignment
from staffing.roster.assignments import assign, assignment_warnings, end_assignment
from staffing.roster.details import detail_out, detail_warnings, recall

# The services limit an officer to their own stations.
COMMAND_AND_OFFICERS = (*COMMAND_ROLES, Role.OFFICER)


@admin.register(RidingAssignment)
class RidingAssignmentAdmin(TimedAdmin):
    nav_order = 520
    introduction = "With a shift, an assignment stands on that shift's days. A dated one overrides it."
    edit_roles = COMMAND_AND_OFFICERS
    end_help = "With a shift, it can be left empty."
    fields = ["person", "unit", "seat", "station", "shift", "starts_at", "ends_at"]
    list_display = ["person", "station", "unit", "seat", "shift", "starts_at", "ends_at", "state"]
    list_filter = ["shift", "station"]
    search_fields = ["person__name", "person__number", "unit__code", "seat"]

    def limit_choices(self, row: Any, choices: QuerySet[Any]) -> QuerySet[Any]:
        choices = super().limit_choices(row, choices)
        return choices.filter(agency=None, companion=None, retired=False) if choices.model is Unit else choices

    def start(self, values: dict[str, Any], *, department: Any, actor: Actor, now: datetime) -> RidingAssignment:
        return assign(**values, actor=actor, now=now)[0]

    def cautions(self, row: RidingAssignment, *, now: datetime) -> list[str]:
        return assignment_warnings(row, now=now)

    def end(self, row: RidingAssignment, *, actor: Actor, now: datetime) -> None:
        end_assignment(assignment=row, actor=actor, now=now)


@admin.register(Detail)
class DetailAdmin(TimedAdmin):
    nav_order = 540
    introduction = "People sent to another station, or to a duty outside. They count at home again when it ends."
    edit_roles = COMMAND_AND_OFFICERS
    end_help = "When they are due back."
    actions = ["recall_chosen"]
    fields = ["station", "to_station", "person", "people", "reason", "starts_at", "ends_at"]
    list_display = ["station", "to_station", "person", "people", "reason", "starts_at", "ends_at", "state"]
    list_filter = ["station"]
    search_fields = ["person__name", "person__number", "station__name", "reason"]

    def start(self, values: dict[str, Any], *, department: Any, actor: Actor, now: datetime) -> Detail:
        return detail_out(**values, actor=actor, now=now)[0]

    def cautions(self, row: Detail, *, now: datetime) -> list[str]:
        return detail_warnings(row, now=now)

    def end(self, row: Detail, *, actor: Actor, now: datetime) -> None:
        recall(detail=row, actor=actor, now=now)

    @admin.action(description="Recall now", permissions=["end"])
    def recall_chosen(self, request: HttpRequest, rows: QuerySet[Any]) -> None:
        self.apply(request, rows, self.end, "Recalled")
