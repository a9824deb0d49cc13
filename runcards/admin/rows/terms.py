"""The pages for the names that calls and rules share: site tags, modes, conditions and occupancies."""

from django.contrib import admin

from runcards.admin.base import NOTES, PolicyRowAdmin
from runcards.models import Condition, Mode, Occupancy, SiteTag


class TermAdmin(PolicyRowAdmin):
    """The pages for a row that is a name with its aliases."""

    list_display = ["name", "aliases", "note"]
    search_fields = ["name", "aliases"]
    fieldsets = [(None, {"fields": ["name", "aliases"]}), NOTES]


@admin.register(SiteTag)
class SiteTagAdmin(TermAdmin):
    nav_order = 65
    introduction = "Lists that hazard sites can be on, such as target hazards or high-rises."


@admin.register(Mode)
class ModeAdmin(TermAdmin):
    nav_order = 70
    introduction = "States of the whole department, such as storm or red flag. Rules say what each changes."
    list_display = ["name", "aliases", "group", "approved_by", "note"]
    fieldsets = [(None, {"fields": ["name", "aliases", "group", "approved_by"]}), NOTES]


@admin.register(Condition)
class ConditionAdmin(TermAdmin):
    nav_order, nav_title = 75, "Conditions"
    introduction = "What a caller may report, such as exposures or entrapment."


@admin.register(Occupancy)
class OccupancyAdmin(TermAdmin):
    nav_order = 80
    introduction = "Kinds of building that CAD or a hazard site may name."
