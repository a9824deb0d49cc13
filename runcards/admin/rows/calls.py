"""The pages for call types, their greater alarms, and assignment classes."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.html import format_html_join

from runcards.admin.base import NOTES, PolicyInline, PolicyRowAdmin
from runcards.admin.revision.contents import CELL, Contents, contents_of
from runcards.models import AlarmLevel, AssignmentClass, CallType, CallTypeAlias


def alarm_words(alarm: AlarmLevel, contents: Contents) -> str:
    """Return what a greater alarm does, such as "add 2 Engines" or "upgrade to Structure Fire"."""
    what = alarm.becomes or contents.words(CELL, alarm.assignment)
    response = f", {alarm.response_type}" if alarm.response_type else ""
    return f"{alarm.get_action_display().lower()} {what}{response}"


class AlarmInline(PolicyInline):
    model = AlarmLevel
    fields = ["level", "action", "assignment", "becomes", "response_type", "note", "assumption"]
    template = admin.StackedInline.template


class AliasInline(PolicyInline):
    model = CallTypeAlias
    fields = ["label", "zones", "conditions"]


@admin.register(CallType)
class CallTypeAdmin(PolicyRowAdmin):
    nav_section, nav_order = "Policy", 20
    introduction = "What CAD can ask for, and what each gets unless a rule says otherwise."
    list_display = ["name", "code", "assignment", "response_type", "greater_alarms"]
    list_filter = ["response_type"]
    search_fields = ["name", "code", "assignment", "aliases__label"]
    fieldsets = [
        (None, {"fields": ["name", "code", "assignment", "response_type", "priority"]}),
        ("Its units", {"fields": ["fire_related", "leaves_available", "benchmark"]}),
        ("Reporting", {"fields": ["neris"], "classes": ["collapse"]}),
        NOTES,
    ]
    inlines = [AlarmInline, AliasInline]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).prefetch_related("alarms")

    def in_words(self, row: Any, contents: Contents) -> str:
        alarms = AlarmLevel.objects.filter(call_type=row)
        later = [f"Alarm {alarm.level}: {alarm_words(alarm, contents)}" for alarm in alarms]
        return ". ".join([super().in_words(row, contents), *later])

    def greater_alarms(self, row: CallType) -> str:
        contents = contents_of(row.revision)
        lines = ((alarm.level, alarm_words(alarm, contents)) for alarm in row.alarms.all())
        return format_html_join("", '<div class="line"><b>{}:</b> {}</div>', lines)


@admin.register(AlarmLevel)
class AlarmLevelAdmin(PolicyRowAdmin):
    nav_order = 25
    introduction = "What the second and later alarms send. Each includes the ones before it."
    list_display = ["call_type", "level", "action", "assignment", "becomes"]
    list_filter = ["level", "action"]
    search_fields = ["call_type__name", "assignment", "becomes"]
    fieldsets = [(None, {"fields": ["call_type", "level", "action", "assignment", "becomes", "response_type"]}), NOTES]

    def in_words(self, row: Any, contents: Contents) -> str:
        return f"{row}: {alarm_words(row, contents)}"


@admin.register(AssignmentClass)
class AssignmentClassAdmin(PolicyRowAdmin):
    nav_section, nav_order, nav_title = "Policy", 30, "Classes"
    introduction = "Assignments with a name. Changing one changes every card that uses it."
    list_display = ["code", "assignment", "upgrades_to", "sent"]
    list_filter = ["special"]
    search_fields = ["code", "assignment"]
    fieldsets = [(None, {"fields": ["code", "assignment", "upgrades_to", "special", "requested_by"]}), NOTES]

    @admin.display(ordering="special")
    def sent(self, row: AssignmentClass) -> str:
        return "On request only" if row.special else "By cards"
