"""The admin page for stations."""

from django.contrib import admin

from departments.admin.base import DepartmentAdmin
from departments.admin.base.display import ASSUMED_FIELDSET, position, position_fieldset
from departments.admin.base.filters import PositionFilter
from departments.models import Station


@admin.register(Station)
class StationAdmin(DepartmentAdmin):
    nav_section = "Fleet"
    nav_order = 20
    introduction = "Where units are quartered. Zones list stations by number, first due first."
    fieldsets = [
        (None, {"fields": ["number", "name", "address"]}),
        position_fieldset("Travel is estimated from here for any unit without a fresh GPS fix."),
        ASSUMED_FIELDSET,
    ]
    list_display = ["station", "name", "address", position]
    list_filter = [PositionFilter]
    search_fields = ["number", "name", "address"]

    @admin.display(ordering="number")
    def station(self, station: Station) -> str:
        return str(station)
