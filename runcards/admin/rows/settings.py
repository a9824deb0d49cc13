"""The page for a revision's dispatch settings."""

from typing import Any

from django.contrib import admin
from django.urls import reverse

from runcards.admin.base import NOTES, SingleRowAdmin
from runcards.admin.base.forms import PolicyForm
from runcards.admin.rows.map_field import MapField
from runcards.models import PolicySettings

# For each map's field, the kind of import that sets it, and what it is for.
MAPS = {
    "street_map": ("streets", "Places addresses by their block, and ranks units by road."),
    "address_points": ("addresses", "Place addresses at their buildings."),
}


class SettingsForm(PolicyForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        import_url = reverse("admin:import_to", args=[self.instance.revision.department.slug])
        for name, (kind, purpose) in MAPS.items():
            if name in self.fields:
                sha256, label = getattr(self.instance, name), self.fields[name].label
                self.fields[name] = MapField(sha256, f"{import_url}?kind={kind}", label=label, help_text=purpose)


@admin.register(PolicySettings)
class PolicySettingsAdmin(SingleRowAdmin):
    form = SettingsForm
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
        ("Maps", {"fields": list(MAPS)}),
        ("Addresses", {"fields": ["city", "state"]}),
        ("Holidays", {"fields": ["holidays"], "description": "The days that a rule means by “holidays”."}),
        NOTES,
    ]
