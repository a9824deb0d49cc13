"""The home page's line on each department's staffing."""

from contextlib import suppress
from typing import Any

from django.http import HttpRequest
from django.utils import timezone

from common.errors import Conflict
from departments.site.scope import departments_of
from staffing.access import stations_of
from staffing.status import staffing_status_at


def staffing_panel(request: HttpRequest) -> tuple[str, dict[str, Any]] | None:
    """Return the panel's template and context, or None if no department of the user's has a revision in force."""
    days, now = [], timezone.now()
    for department in departments_of(request):
        # The policy panel already says when nothing is in force.
        with suppress(Conflict):
            days.append((department, staffing_status_at(department, now).readiness))
    if not days:
        return None
    return "admin/staffing/home_panel.html", {"days": days, "reports": stations_of(request.user).exists()}
