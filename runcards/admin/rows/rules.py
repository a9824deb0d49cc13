"""The list of rules and their form, made from the declared conditions and effects."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from runcards.admin.base import NOTES, PolicyRowAdmin
from runcards.admin.base.filters import names_filter
from runcards.admin.revision.contents import Contents, contents_of
from runcards.engine.document import rules
from runcards.models import Rule
from runcards.rows import entry_of
from runcards.rows.numbering import next_rule_number

CONDITIONS = [condition.field for condition in rules.CONDITIONS]
EFFECTS = [effect.field for effect in rules.EFFECTS]


@admin.register(Rule)
class RuleAdmin(PolicyRowAdmin):
    nav_section, nav_order = "Policy", 40
    introduction = "Exceptions to the call types' own assignments, by place, time, condition or mode."
    list_display = ["number", "sentence", "priority"]
    list_display_links = ["number", "sentence"]
    list_filter = [names_filter(condition.field, condition.noun) for condition in rules.NAME_CONDITIONS]
    search_fields = ["=number", *CONDITIONS, *EFFECTS]
    fieldsets = [
        (
            "When",
            {
                "description": "Every part that is filled in must hold. Within a part, any one choice is enough.",
                "fields": [*CONDITIONS],
            },
        ),
        ("Then", {"fields": [*EFFECTS, "priority"]}),
        NOTES,
    ]

    def in_words(self, row: Any, contents: Contents) -> str:
        return contents.sentence(entry_of(row))

    @admin.display(description="rule")
    def sentence(self, row: Rule) -> str:
        return self.in_words(row, contents_of(row.revision))

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        if not change:
            obj.number = next_rule_number(obj.department)
        super().save_model(request, obj, form, change)
