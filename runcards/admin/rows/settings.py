"""The page for a revision's dispatch settings."""

from django.contrib import admin

from runcards.admin.base import NOTES, SingleRowAdmin
from runcards.models import PolicySettings


@admin.register(PolicySettings)
class PolicySettingsAdmin(SingleRowAdmin):
    nav_order, nav_title = 200, "Dispatch settings"
    introduction = "How units are ranked and addresses are read, and which days are holidays."
    list_display = ["__str__", "ranking", "station_order", "city", "state"]
    list_filter = ["ranking"]
    search_fields = ["city", "state"]
    fieldsets = [
        ("Ranking units", {"fields": ["ranking", "station_order"]}),
        (
            "Estimating arrival",
            {
                "fields": [
                    "turnout_seconds",
                    "travel_start_seconds",
                    "seconds_per_mile",
                    "detour_factor",
                    "gps_fresh_seconds",
                ]
            },
        ),
        ("Addresses", {"fields": ["city", "state"]}),
        ("Holidays", {"fields": ["holidays"], "description": "The days that a rule means by “holidays”."}),
        NOTES,
    ]
