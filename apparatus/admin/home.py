"""The home page's count of units by status."""

from typing import Any

from django.db.models import Count
from django.http import HttpRequest
from django.utils.text import slugify

from apparatus.admin.status import status_badge
from apparatus.admin.units import BY_STATUS
from apparatus.models import Status, Unit
from departments.admin.base import departments_of, site, within


def fleet_panel(request: HttpRequest) -> tuple[str, dict[str, Any]] | None:
    """Return the panel's template and context, or None if the user has no department."""
    if not (departments := departments_of(request)):
        return None
    count_by_status = {status.value: Count("pk", filter=BY_STATUS[status.label]) for status in Status}
    rows = within(Unit.objects.order_by(), departments).values("department_id").annotate(**count_by_status)
    fleets = {
        row["department_id"]: [
            (row[status], status_badge(status), slugify(status.label)) for status in Status if row[status]
        ]
        for row in rows
    }
    by_department = [(department, fleets.get(department.pk)) for department in departments]
    return "admin/apparatus/fleet_panel.html", {"fleets": by_department}


site.add_panel(fleet_panel, order=200)
