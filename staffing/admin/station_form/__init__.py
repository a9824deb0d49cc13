"""The station form, made for an officer's phone."""

from departments.admin.base import site
from departments.roles import Role
from staffing.access import COMMAND_ROLES
from staffing.admin.station_form.views import TITLE, choose, station_form, station_now

ROLES = (Role.OFFICER, *COMMAND_ROLES)

site.add_page("station/", choose, name="station_forms", title=TITLE, nav_section="Staffing", nav_order=2, roles=ROLES)
site.add_page("station/<int:station_id>/", station_form, name="station_form", roles=ROLES)
site.add_page("station/<int:station_id>/now/", station_now, name="station_form_now", roles=ROLES)
