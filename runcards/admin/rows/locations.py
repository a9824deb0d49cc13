"""The pages for zones and hazard sites."""

from django.contrib import admin

from runcards.admin.base import NOTES, PolicyRowAdmin
from runcards.admin.base.filters import names_filter
from runcards.models import Site, Zone


@admin.register(Zone)
class ZoneAdmin(PolicyRowAdmin):
    nav_section, nav_order = "Policy", 50
    introduction = "First-due areas, highway segments and jurisdictions."
    list_display = ["name", "layer", "precedence", "station_order", "boundary"]
    list_filter = ["layer", "requires_optional"]
    search_fields = ["name", "aliases", "layer"]
    fieldsets = [
        (None, {"fields": ["name", "aliases", "station_order", "agency_order", "requires_optional"]}),
        ("Where it is", {"fields": ["boundary", "outside_layer", "layer", "precedence"]}),
        NOTES,
    ]


@admin.register(Site)
class SiteAdmin(PolicyRowAdmin):
    nav_section, nav_order = "Policy", 60
    introduction = "Addresses that rules single out, by their tags or occupancy."
    list_display = ["name", "address", "tags", "occupancy", "zones"]
    list_filter = [
        names_filter("tags", "tag"),
        names_filter("occupancy", "kind of occupancy"),
        names_filter("zones", "zone"),
    ]
    search_fields = ["name", "address", "tags", "occupancy"]
    fieldsets = [
        (None, {"fields": ["name", "address", "tags", "occupancy"]}),
        ("Where it is", {"fields": ["zones", "latitude", "longitude"]}),
        NOTES,
    ]
