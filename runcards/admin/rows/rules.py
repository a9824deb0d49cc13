"""The list of rules and their form, made from the declared conditions and effects."""

from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils.html import format_html

from runcards.admin.base import NOTES, PolicyRowAdmin
from runcards.admin.base.filters import names_filter
from runcards.admin.base.forms import PolicyForm
from runcards.admin.revision.contents import Contents, contents_of
from runcards.engine.document import rules
from runcards.engine.names import listed
from runcards.engine.rules.sentences import exception_words
from runcards.models import Rule
from runcards.rows import entry_of
from runcards.rows.numbering import next_rule_number

CONDITIONS = [condition.field for condition in rules.CONDITIONS if condition.field != "unless"]
EFFECTS = [effect.field for effect in rules.EFFECTS]
# The form's field for each condition that can be an exception.
EXCEPTIONS = {f"unless_{condition.field}": condition.field for condition in rules.EXCEPTIONS}
# The labels and help that must read differently under "Unless".
EXCEPTION_WORDING = {
    "call_types": {"help_text": ""},
    "only_response": {"label": "The response is"},
    "dates": {"help_text": "Such as holidays, or Dec 24 - Jan 2."},
}
MAX_CALL_TYPES_NAMED = 3


class BaseRuleForm(PolicyForm):
    """A rule's form, with the fields of its conditions over again for its exceptions."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # The fields are those of a rule that has this one's exceptions as its conditions.
        stored = {field: value for field, value in self.instance.unless.items() if field in EXCEPTIONS.values()}
        form_class = forms.modelform_factory(Rule, form=PolicyForm, fields=list(EXCEPTIONS.values()))
        mirror = form_class(instance=Rule(revision=self.instance.revision, **stored))
        for name, field in EXCEPTIONS.items():
            self.fields[name] = mirror.fields[field]
            self.initial[name] = mirror.initial[field]
            for attribute, text in EXCEPTION_WORDING.get(field, {}).items():
                setattr(self.fields[name], attribute, text)
        for name in self.fields.keys() & {"alarms", "start_at_alarm"}:
            self.fields[name].help_text = format_html("{} {}", self.fields[name].help_text, self._alarm_names())

    def _alarm_names(self) -> str:
        """Return what the alarms of the rule's call types are called, since a “2nd Alarm” may be number 3."""
        chosen = self.initial.get("call_types")
        sentences = []
        for entry in self.contents.entries("call_types"):
            names = {1: entry.first_alarm_name} | {alarm.level: alarm.name for alarm in entry.alarms}
            named = listed(f"{number} is {name}" for number, name in names.items() if name)
            if named and (not chosen or entry.name in chosen):
                sentences.append(f"For {entry.name}, {named}.")
        return " ".join(sentences[:MAX_CALL_TYPES_NAMED])

    def clean(self) -> Any:
        cleaned = super().clean()
        # One that is left alone keeps its order and spelling.
        changed = {field: cleaned.get(name) for name, field in EXCEPTIONS.items() if name in self.changed_data}
        self.instance.unless = {field: value for field, value in (self.instance.unless | changed).items() if value}
        return cleaned


# The admin accepts a field in a fieldset only if the form's class declares it.
RuleForm: Any = type("RuleForm", (BaseRuleForm,), {name: forms.Field(required=False) for name in EXCEPTIONS})


@admin.register(Rule)
class RuleAdmin(PolicyRowAdmin):
    nav_section, nav_order = "Policy", 40
    introduction = "Exceptions to the call types' own assignments, by place, time, condition or mode."
    form = RuleForm
    list_display = ["number", "sentence", "priority"]
    list_display_links = ["number", "sentence"]
    list_filter = [names_filter(condition.field, condition.noun) for condition in rules.NAME_CONDITIONS]
    search_fields = ["=number", *CONDITIONS, "unless", *EFFECTS]
    fieldsets = [
        (
            "When",
            {
                "description": "Every part that is filled in must hold. Within a part, any one choice is enough.",
                "fields": [*CONDITIONS],
            },
        ),
        ("Unless", {"description": "If any one of these holds, the rule does not.", "fields": [*EXCEPTIONS]}),
        ("Then", {"fields": [*EFFECTS, "priority"]}),
        NOTES,
    ]

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        """Return the fieldsets, with "Unless" folded away if it is empty, and in words if it cannot be edited."""
        fieldsets = dict(super().get_fieldsets(request, obj))
        if obj and not self.has_change_permission(request, obj):
            fieldsets["Unless"] = {"fields": ["exceptions"]}
        elif not (obj and obj.unless):
            fieldsets["Unless"] = fieldsets["Unless"] | {"classes": ["collapse"]}
        return list(fieldsets.items())

    def exceptions(self, row: Rule) -> str:
        return exception_words(entry_of(row)) or "None"

    def in_words(self, row: Any, contents: Contents) -> str:
        return contents.sentence(entry_of(row))

    @admin.display(description="rule")
    def sentence(self, row: Rule) -> str:
        return self.in_words(row, contents_of(row.revision))

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        if not change:
            obj.number = next_rule_number(obj.department)
        super().save_model(request, obj, form, change)
