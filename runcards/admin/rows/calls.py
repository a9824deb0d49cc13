"""The pages for call types, their greater alarms, and assignment classes."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from runcards.admin.base import NOTES, PolicyInline, PolicyRowAdmin
from runcards.admin.base.display import as_lines
from runcards.admin.revision.call_words import alarm_label, alarm_words, pattern_words
from runcards.admin.revision.contents import CELL, Contents, contents_of
from runcards.engine.names import listed
from runcards.models import AlarmLevel, AssignmentClass, CallType, CallTypeAlias
from runcards.rows import entry_of

ALARM_FIELDS = ["level", "name", "action", "assignment", "becomes", "repeats", "response_type", "notify", "aliases"]


def alarm_sentence(row: AlarmLevel, contents: Contents) -> str:
    """Return a greater alarm in words: "Alarm 2 (Box): add 2 engines; tell Fire Chief"."""
    return f"{alarm_label(row.level, row.name, row.aliases)}: {alarm_words(entry_of(row), contents)}"


class AlarmInline(PolicyInline):
    model = AlarmLevel
    fields = [*ALARM_FIELDS, "note", "assumption"]
    template = admin.StackedInline.template


class AliasInline(PolicyInline):
    model = CallTypeAlias
    fields = ["label", "zones", "conditions"]


@admin.register(CallType)
class CallTypeAdmin(PolicyRowAdmin):
    nav_section, nav_order = "Policy", 20
    introduction = "What CAD can ask for, and what each gets unless a rule says otherwise."
    list_display = ["name", "codes", "assignment", "response_type", "greater_alarms"]
    list_filter = ["response_type"]
    search_fields = ["name", "code", "patterns", "assignment", "aliases__label"]
    fieldsets = [
        (None, {"fields": ["name", "code", "patterns", "assignment", "first_alarm_name", "response_type", "priority"]}),
        ("Its units", {"fields": ["fire_related", "leaves_available", "benchmark"]}),
        ("Reporting", {"fields": ["neris"], "classes": ["collapse"]}),
        NOTES,
    ]
    inlines = [AlarmInline, AliasInline]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).prefetch_related("alarms")

    def in_words(self, row: Any, contents: Contents) -> str:
        title = f"{row}, alarm 1 ({row.first_alarm_name})" if row.first_alarm_name else str(row)
        sentences = [f"{title}: {contents.words(CELL, row.assignment)}"] if row.assignment else []
        sentences += [alarm_sentence(alarm, contents) for alarm in AlarmLevel.objects.filter(call_type=row)]
        if row.patterns:
            sentences.append(f"CAD may also send {listed(map(pattern_words, row.patterns), 'or')}")
        return ". ".join(sentences)

    @admin.display(description="CAD code", ordering="code")
    def codes(self, row: CallType) -> str:
        return ", ".join(filter(None, [row.code, *row.patterns]))

    def greater_alarms(self, row: CallType) -> str:
        return as_lines(alarm_sentence(alarm, contents_of(row.revision)) for alarm in row.alarms.all())


@admin.register(AlarmLevel)
class AlarmLevelAdmin(PolicyRowAdmin):
    nav_order = 25
    introduction = "What the second and later alarms send. Each includes the ones before it."
    list_display = ["call_type", "level", "name", "action", "assignment", "becomes", "also"]
    list_filter = ["level", "action"]
    search_fields = ["call_type__name", "name", "aliases", "assignment", "becomes", "notify"]
    fieldsets = [(None, {"fields": ["call_type", *ALARM_FIELDS]}), NOTES]

    def in_words(self, row: Any, contents: Contents) -> str:
        label = alarm_label(row.level, row.name, row.aliases)
        return f"{label} of {row.call_type}: {alarm_words(entry_of(row), contents)}"

    def also(self, row: AlarmLevel) -> str:
        lines = ["And so for each further alarm"] if row.repeats else []
        return as_lines([*lines, f"Tell {listed(row.notify)}"] if row.notify else lines)


@admin.register(AssignmentClass)
class AssignmentClassAdmin(PolicyRowAdmin):
    nav_section, nav_order, nav_title = "Policy", 30, "Classes"
    introduction = "Assignments with a name. Changing one changes every card that uses it."
    list_display = ["code", "assignment", "upgrades_to", "sent"]
    list_filter = ["special"]
    search_fields = ["code", "assignment"]
    fieldsets = [
        (None, {"fields": ["code", "assignment", "upgrades_to"]}),
        ("When an officer asks for it", {"fields": ["special", "requested_by", "raises_alarm"]}),
        NOTES,
    ]

    def in_words(self, row: Any, contents: Contents) -> str:
        words = super().in_words(row, contents)
        return f"{words}. Asking for it also strikes the next alarm" if row.raises_alarm else words

    @admin.display(ordering="special")
    def sent(self, row: AssignmentClass) -> str:
        sent = "On request only" if row.special else "By cards"
        return f"{sent}. Asking for it strikes the next alarm" if row.raises_alarm else sent
