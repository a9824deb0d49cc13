"""Admin pages for apparatus types, groups, equipment and outside agencies."""

from typing import Any, ClassVar

from django.contrib import admin
from django.db.models import Q, QuerySet
from django.http import HttpRequest

from apparatus.models import Agency, ApparatusGroup, ApparatusType, Coded, Equipment, GroupMember
from departments.admin.base import DepartmentAdmin, DepartmentInline
from departments.admin.base.display import ASSUMED_FIELDSET, position, position_fieldset
from departments.admin.base.filters import PositionFilter, choice_filter

NAMING_FIELDS = ["code", "name", "aliases"]
AssumedFilter = choice_filter("source", {"Confirmed": Q(assumption=""), "Partly assumed": ~Q(assumption="")})


def codes(rows: Any) -> str:
    """Return the codes of a related manager's rows, separated by commas."""
    return ", ".join(row.code for row in rows.all())


class CodedAdmin(DepartmentAdmin):
    """The base for the page of anything that a card can ask for by code."""

    nav_section = "Fleet"
    fieldsets: ClassVar[Any] = [(None, {"fields": NAMING_FIELDS}), ASSUMED_FIELDSET]
    search_fields = ["code", "name", "aliases"]
    # The related rows that the list shows.
    prefetched: list[str] = []

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).prefetch_related(*self.prefetched)

    def get_list_filter(self, request: HttpRequest) -> Any:
        return [*super().get_list_filter(request), AssumedFilter]

    @admin.display(description="also written")
    def other_words(self, row: Coded) -> str:
        return ", ".join(row.aliases)

    @admin.display(description="units")
    def active_units(self, row: ApparatusType | Equipment | Agency) -> str:
        return ", ".join(unit.code for unit in row.units.all() if not unit.retired)


@admin.register(ApparatusType)
class TypeAdmin(CodedAdmin):
    nav_order = 30
    introduction = "The kinds of apparatus that cards count: the E in 3E."
    fieldsets = [(None, {"fields": [*NAMING_FIELDS, "outside"]}), ASSUMED_FIELDSET]
    list_display = ["code", "name", "other_words", "active_units", "supplied_by"]
    list_filter = ["outside"]
    prefetched = ["units"]

    @admin.display(ordering="outside")
    def supplied_by(self, kind: ApparatusType) -> str:
        return "Outside agencies" if kind.outside else "The department"


class MemberInline(DepartmentInline):
    model = GroupMember


@admin.register(ApparatusGroup)
class GroupAdmin(CodedAdmin):
    nav_order = 40
    introduction = "Types that can stand in for each other: a fire company may be an engine or a ladder."
    inlines = [MemberInline]
    list_display = ["code", "name", "other_words", "filled_by"]
    list_filter = ["types"]
    prefetched = ["types"]

    def filled_by(self, group: ApparatusGroup) -> str:
        return codes(group.types)


@admin.register(Equipment)
class EquipmentAdmin(CodedAdmin):
    nav_order = 50
    introduction = "Gear that a card can ask for, such as a gas monitor. Say who carries it on each unit's page."
    list_display = ["code", "name", "other_words", "active_units"]
    prefetched = ["units"]


@admin.register(Agency)
class AgencyAdmin(CodedAdmin):
    nav_order = 60
    introduction = "Neighbours that give automatic or mutual aid. Add their apparatus under Units."
    fieldsets = [
        (None, {"fields": NAMING_FIELDS}),
        position_fieldset("Travel for this agency's units is estimated from here."),
        ASSUMED_FIELDSET,
    ]
    list_display = ["code", "name", "other_words", "active_units", position]
    list_filter = [PositionFilter]
    prefetched = ["units"]
