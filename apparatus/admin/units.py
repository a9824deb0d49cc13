"""The admin page for units, with their second roles and equipment."""

from typing import Any

from django.contrib import admin
from django.db.models import Q, QuerySet
from django.db.models.functions import Length
from django.http import HttpRequest
from django.utils.html import format_html

from apparatus.admin.kinds import NAMING_FIELDS, CodedAdmin, codes
from apparatus.admin.status import status_badge
from apparatus.models import Status, Unit, UnitCapability, UnitEquipment
from departments.admin.base import DepartmentInline, badge, local_time
from departments.admin.base.display import ASSUMED_FIELDSET, position
from departments.admin.base.filters import choice_filter

BY_STATUS = {
    **{status.label: Q(state__status=status, retired=False) for status in Status},
    # A unit that has never reported is available.
    Status.AVAILABLE.label: (Q(state__status=Status.AVAILABLE) | Q(state=None)) & Q(retired=False),
    "Retired": Q(retired=True),
}


class CapabilityInline(DepartmentInline):
    model = UnitCapability
    verbose_name_plural = "Second roles: a quint fills an engine's place or a ladder's, never both at once"


class EquipmentInline(DepartmentInline):
    model = UnitEquipment
    verbose_name = "piece of equipment"
    verbose_name_plural = "Equipment carried"


@admin.register(Unit)
class UnitAdmin(CodedAdmin):
    nav_order = 10
    introduction = "Everything that can roll, with the status last reported. Retire a unit to keep its records."
    fieldsets = [
        (None, {"fields": [*NAMING_FIELDS, "type", "retired"]}),
        ("Quarters and crew", {"fields": ["station", "agency", "companion"]}),
        ASSUMED_FIELDSET,
    ]
    readonly_fields = ["status", "since", "last_fix"]
    inlines = [CapabilityInline, EquipmentInline]
    list_display = ["code", "name", "status", "serves_as", "quarters", "carries"]
    list_select_related = ["type", "station", "agency", "state__covering_for"]
    list_filter = [choice_filter("status", BY_STATUS), "type", "station", "agency", "equipment"]
    search_fields = [*CodedAdmin.search_fields, "type__name", "station__name", "agency__name"]
    ordering = ["department_id", "type__code", Length("code").asc(), "code"]
    prefetched = ["also_serves_as", "equipment"]

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        status_fieldset = ("Right now", {"fields": self.readonly_fields})
        return [status_fieldset, *self.fieldsets] if obj else self.fieldsets

    def limit_choices(self, row: Any, choices: QuerySet[Any]) -> QuerySet[Any]:
        choices = super().limit_choices(row, choices)
        return choices.exclude(pk=row.pk) if choices.model is Unit else choices

    @admin.display(ordering="state__status")
    def status(self, unit: Unit) -> str:
        if unit.retired:
            return badge("Retired")
        if not hasattr(unit, "state"):
            return status_badge(Status.AVAILABLE)
        state = unit.state
        if not (state.cover and state.covering_for):
            return status_badge(state.status)
        if state.covering_for_id == unit.department_id:
            return format_html("{} covering Station {}", status_badge(state.status), state.cover["station"])
        return format_html("{} covering a station of {}", status_badge(state.status), state.covering_for.name)

    def since(self, unit: Unit) -> str:
        if hasattr(unit, "state") and unit.state.status_at:
            return local_time(unit.state.status_at, unit.department)
        return "No status has been reported."

    @admin.display(description="last GPS fix")
    def last_fix(self, unit: Unit) -> str:
        if hasattr(unit, "state") and unit.state.fixed_at:
            return f"{position(unit.state)} on {local_time(unit.state.fixed_at, unit.department)}"
        return "None."

    @admin.display(description="type", ordering="type__name")
    def serves_as(self, unit: Unit) -> str:
        return " or ".join(kind.name for kind in (unit.type, *unit.also_serves_as.all()))

    @admin.display(ordering="station")
    def quarters(self, unit: Unit) -> str:
        return unit.agency.name if unit.agency else str(unit.station or "")

    def carries(self, unit: Unit) -> str:
        return codes(unit.equipment)
