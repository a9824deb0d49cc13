"""The Incidents tab: what a revision requires once units are on their way."""

from collections.abc import Iterator
from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_safe

from departments.admin.base import site
from runcards.admin.base import NOTES, PolicyRowAdmin, SingleRowAdmin
from runcards.admin.revision.contents import contents_of
from runcards.admin.revision.header import chosen_revision, revision_context, revision_or_404
from runcards.admin.revision.links import settings_url, standards_context, with_return_url
from runcards.engine.document import Command, Coverage
from runcards.engine.document.incident_sentences import (
    command_sentences,
    coverage_sentences,
    follow_up_sentence,
    riding_sentence,
)
from runcards.models import CommandSettings, CoverageSettings, FollowUp, RidingRule


@admin.register(CommandSettings)
class CommandSettingsAdmin(SingleRowAdmin):
    """The command settings. Their list page redirects to the Incidents tab."""

    nav_order, nav_title = 185, "Incidents"
    search_fields = ["upgraded_by", "reduced_by"]
    fieldsets = [
        ("Upgrades", {"fields": ["upgraded_by", "upgrade_notifies"]}),
        ("Reductions", {"fields": ["reduced_by", "reduced_priority", "continuing_notifies"]}),
        ("Silent units", {"fields": ["no_response_seconds", "no_response_notifies", "no_response_replaces"]}),
        ("Long commitments", {"fields": ["long_commitment_minutes"]}),
        NOTES,
    ]

    def changelist_view(self, request: Any, extra_context: Any = None) -> Any:
        if revision := chosen_revision(request):
            return redirect(reverse("admin:runcards_incident_rules", args=[revision.pk]))
        return super().changelist_view(request, extra_context)


@admin.register(CoverageSettings)
class CoverageSettingsAdmin(SingleRowAdmin):
    under_tab = CommandSettings
    introduction = "When to ask neighbours to fill the stations, which units should move up, and what stays home."
    list_display = ["__str__", "fill_in", "covered_by"]
    search_fields = ["fill_in", "covered_by"]
    fieldsets = [
        ("Fill-ins", {"fields": ["depleted", "after_minutes", "fill_in", "notify"]}),
        ("Move-ups", {"fields": ["covered_by", "first_due_layer", "must_cover", "fewest_available"]}),
        ("A reserve while giving aid", {"fields": ["reserve", "aid_zones", "aid_call_types"]}),
        NOTES,
    ]


@admin.register(FollowUp)
class FollowUpAdmin(PolicyRowAdmin):
    under_tab = CommandSettings
    introduction = "Units that are added once every unit dispatched is en route."
    list_display = ["name", "at_least", "add"]
    search_fields = ["name"]
    fieldsets = [(None, {"fields": ["name", "at_least", "add", "unless_zones"]}), NOTES]


@admin.register(RidingRule)
class RidingRuleAdmin(PolicyRowAdmin):
    under_tab = CommandSettings
    introduction = "How many people ride a unit, at stations whose units share their people."
    list_display = ["name", "resource", "crew", "leaves", "priority"]
    search_fields = ["name", "resource"]
    fieldsets = [
        (None, {"fields": ["name", "priority"]}),
        ("When", {"fields": ["resource", "call_types", "zones", "first_due_only", "at_most", "unless_with"]}),
        ("Then", {"fields": ["crew", "leaves", "strict", "notify", "notify_below"]}),
        NOTES,
    ]


@require_safe
def incident_rules(request: HttpRequest, revision_id: int) -> HttpResponse:
    """Show the command and coverage settings, riding rules and follow-ups in sentences."""
    revision = revision_or_404(request, revision_id)
    contents = contents_of(revision)

    def listed(section: str, sentence: Any) -> dict[str, Any]:
        return standards_context(request, revision, section, lambda entry: (entry.name, [sentence(entry)]))

    def singles() -> Iterator[dict[str, Any]]:
        for section, default, sentences in (
            ("command", Command(), command_sentences),
            ("coverage", Coverage(), coverage_sentences),
        ):
            entry: Any = next(iter(contents.entries(section)), default)
            url = settings_url(revision, section)
            yield {"name": section, "entry": entry, "sentences": sentences(entry), "url": with_return_url(url, request)}

    context = {
        "title": "Incidents",
        "riding_rules": listed("riding_rules", riding_sentence),
        "follow_ups": listed("follow_ups", follow_up_sentence),
        "singles": list(singles()),
        **revision_context(request, revision, CommandSettings),
    }
    return site.render(request, "admin/runcards/incident_rules.html", context)


site.add_page("revisions/<int:revision_id>/incidents/", incident_rules, name="runcards_incident_rules")
