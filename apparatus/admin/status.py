"""The admin's log of status reports, and the coloured badge for a status."""

from django.contrib import admin

from apparatus.models import Status, StatusReport
from departments.admin.base import ReadOnlyAdmin, badge
from departments.admin.base.display import Tone

TONES: dict[str, Tone] = {
    Status.AVAILABLE: "ok",
    Status.DISPATCHED: "warning",
    Status.EN_ROUTE: "warning",
    Status.ON_SCENE: "info",
    Status.OUT_OF_SERVICE: "error",
}


def status_badge(status: str) -> str:
    return badge(Status(status).label, TONES[status])


@admin.register(StatusReport)
class StatusReportAdmin(ReadOnlyAdmin):
    nav_section = "Fleet"
    nav_order = 70
    introduction = "Every status reported for a unit, newest first. A late report is kept, and changes nothing."
    fields = ["unit", "reported", "at", "received_at", "cad_id", "reported_by", "ignored_because"]
    list_display = ["unit", "reported", "at", "cad_id", "reported_by", "ignored_because"]
    list_filter = ["status", "unit", "at"]
    search_fields = ["unit__code", "unit__name", "cad_id", "reported_by"]

    @admin.display(description="status", ordering="status")
    def reported(self, report: StatusReport) -> str:
        return status_badge(report.status)
