from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from runcards.admin.base import NOTES, PolicyRowAdmin
from runcards.admin.contents import contents_of
from runcards.models import PolicySettings


@admin.register(PolicySettings)
class PolicySettingsAdmin(PolicyRowAdmin):
    nav_order, nav_title = 200, "Dispatch settings"
    introduction = "How units are ranked and addresses are read."
    list_display = ["__str__", "ranking", "station_order", "city", "state"]
    list_filter = ["ranking"]
    search_fields = ["city", "state"]
    fieldsets = [
        ("Ranking units", {"fields": ["ranking", "station_order"]}),
        ("Estimating arrival", {"fields": ["turnout_seconds", "detour_factor", "gps_fresh_seconds"]}),
        ("Addresses", {"fields": ["city", "state"]}),
        NOTES,
    ]

    def has_add_permission(self, request: HttpRequest) -> bool:
        revision = getattr(request, "revision", None)
        return super().has_add_permission(request) and not (revision and contents_of(revision).ids("settings"))

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
