"""The pages for the rows behind the Staffing tab."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db import models
from django.http import HttpRequest
from django.shortcuts import redirect

from runcards.admin.base import NOTES, PolicyInline, PolicyRowAdmin, SingleRowAdmin
from runcards.admin.revision.contents import Contents, contents_of
from runcards.admin.revision.header import chosen_revision
from runcards.admin.revision.turnouts import EXAMPLE, turnout_sentence
from runcards.admin.rows.terms import TermAdmin
from runcards.admin.staffing.page import shares_people, staffing_of, staffing_url
from runcards.admin.staffing.sentences import (
    agency_sentence,
    crew_sentences,
    resource_name,
    seat_sentences,
    station_sentence,
)
from runcards.models import (
    AgencyStandard,
    CrewStandard,
    Qualification,
    Seat,
    StaffingSettings,
    StationStandard,
    Tier,
    TierCrew,
)
from runcards.rows import entry_of

TURNOUT: Any = (
    "Turnout",
    {
        "description": "The time from the alert until a unit rolls. It is part of each estimate of arrival.",
        "fields": ["turnout_seconds", "turnout_by_hours"],
    },
)


class ClockInput(forms.TimeInput):
    """A plain box, since a browser's own clock may not be a 24-hour one."""

    def __init__(self) -> None:
        super().__init__({"size": 6, "placeholder": "05:00"}, format="%H:%M")


@admin.register(StaffingSettings)
class StaffingSettingsAdmin(SingleRowAdmin):
    under_tab = Tier
    introduction = "How units get their people, how many a shift must have, and who approves what."
    list_display = ["__str__", "style", "minimum_on_duty", "usual_on_duty", "shift_change", "reset_time"]
    search_fields = ["minimum_on_duty", "usual_on_duty"]
    fieldsets = [
        (None, {"fields": ["style", "minimum_on_duty", "usual_on_duty", "firefighter"]}),
        ("Times", {"fields": ["shift_change", "reset_time", "detail_warning_hours"]}),
        ("Leave and exceptions", {"fields": ["volunteers_per_career", "approver_roles"]}),
        ("Who is told", {"fields": ["alert_roles", "exception_notifies"]}),
        NOTES,
    ]
    formfield_overrides = {
        models.TimeField: {"widget": ClockInput, "error_messages": {"invalid": "Give a 24-hour time, such as 05:00."}}
    }


class TurnoutAdmin(PolicyRowAdmin):
    """The pages for a row that has its own turnout times."""

    under_tab = Tier

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name == "turnout_by_hours":
            kwargs["help_text"] = f"Other times for some hours, one to a line: {EXAMPLE}, or Sat-Sun = 3 min."
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def turnout(self, row: Any) -> str:
        return turnout_sentence(entry_of(row)) or "As the department does."


@admin.register(AgencyStandard)
class AgencyStandardAdmin(TurnoutAdmin):
    introduction = "How long each outside agency takes to turn out. One that is not listed takes as long as you do."
    list_display = ["neighbour", "turnout"]
    search_fields = ["agency"]
    fieldsets = [(None, {"fields": ["agency"]}), TURNOUT, NOTES]

    def in_words(self, row: Any, contents: Contents) -> str:
        return f"{resource_name(row.agency, contents.catalog)}: {agency_sentence(entry_of(row))}".rstrip(".")

    @admin.display(ordering="agency")
    def neighbour(self, row: AgencyStandard) -> str:
        return resource_name(row.agency, contents_of(row.revision).catalog)


@admin.register(StationStandard)
class StationStandardAdmin(TurnoutAdmin):
    introduction = "What a station has until it reports otherwise. One that is not listed has one crew and no count."
    list_display = ["__str__", "style", "people", "crews", "turnout"]
    search_fields = ["station"]
    fieldsets = [(None, {"fields": ["station", "style", "people", "crews"]}), TURNOUT, NOTES]

    def in_words(self, row: Any, contents: Contents) -> str:
        entry = entry_of(row)
        return f"{row}: {station_sentence(entry, staffing_of(contents).style)} {turnout_sentence(entry)}".rstrip(". ")


@admin.register(Qualification)
class QualificationAdmin(TermAdmin):
    under_tab = Tier
    introduction = "What a seat can ask of a person. A rank counts too, if it is among the aliases."

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name == "aliases":
            kwargs["help_text"] = "Ranks, and other names in personnel records, that count as this. One to a line."
        return super().formfield_for_dbfield(db_field, request, **kwargs)


class SeatInline(PolicyInline):
    model = Seat
    fields = ["name", "needs"]


@admin.register(CrewStandard)
class CrewStandardAdmin(PolicyRowAdmin):
    under_tab = Tier
    introduction = "Who must ride each type of apparatus, or one unit."
    list_display = ["applies_to", "minimum", "full", "in_service", "ems"]
    search_fields = ["resource"]
    fieldsets = [
        (None, {"fields": ["resource", "minimum", "full", "in_service", "ems", "peak_only", "on_request"]}),
        ("Where a station's people are shared", {"fields": ["order", "second_to", "minimum_when_first_is_away"]}),
        NOTES,
    ]
    inlines = [SeatInline]

    def in_words(self, row: Any, contents: Contents) -> str:
        entry = _entry("crews", row, contents)
        catalog = contents.catalog
        sentences = [
            *crew_sentences(entry, catalog, shares_people=shares_people(contents)),
            *seat_sentences(entry.seats),
        ]
        return f"{resource_name(row.resource, catalog)}: {' '.join(sentences)}".rstrip(".")

    @admin.display(description="type or unit", ordering="resource")
    def applies_to(self, row: CrewStandard) -> str:
        return resource_name(row.resource, contents_of(row.revision).catalog)


class CrewInline(PolicyInline):
    model = TierCrew
    fields = ["unit", "people"]


@admin.register(Tier)
class TierAdmin(PolicyRowAdmin):
    """A staffing tier's own page, with its notes and its history. The list page redirects to the Staffing tab."""

    nav_order, nav_title = 180, "Staffing"
    search_fields = ["on_duty"]
    fieldsets = [(None, {"fields": ["on_duty"]}), NOTES]
    inlines = [CrewInline]

    def changelist_view(self, request: Any, extra_context: Any = None) -> Any:
        if revision := chosen_revision(request):
            return redirect(staffing_url(revision))
        return super().changelist_view(request, extra_context)


def _entry(section: str, row: Any, contents: Contents) -> Any:
    """Return the row's entry, with its nested entries."""
    return next(entry for entry in contents.entries(section) if entry.key == row.key)
