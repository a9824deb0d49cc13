"""The staffing log, as a page and as part of the audit trail."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet

from departments.admin.base import ReadOnlyAdmin, badge
from departments.admin.base.display import Tone
from departments.models import Department
from departments.trail import Entry, Log, register_log
from departments.trail.logs import page_url
from departments.trail.related import RelatedRows
from staffing.models import StaffingEvent

TONES: dict[str, Tone] = {
    StaffingEvent.Kind.BELOW_MINIMUM: "error",
    StaffingEvent.Kind.BACK_AT_MINIMUM: "ok",
    StaffingEvent.Kind.EXCEPTION: "warning",
    StaffingEvent.Kind.SHIFT_CHANGE: "info",
}


@admin.register(StaffingEvent)
class StaffingEventAdmin(ReadOnlyAdmin):
    nav_section = "Staffing"
    nav_order = 900
    nav_title = "Staffing log"
    introduction = "What ended, each shift change, and each time that staffing fell below minimum or came back."
    list_display = ["at", "event", "text", "station", "by"]
    list_filter = ["kind", "station"]
    search_fields = ["text", "by"]
    fields = ["kind", "text", "station", "at", "recorded_at", "by"]

    @admin.display(ordering="kind")
    def event(self, row: StaffingEvent) -> str:
        return badge(row.get_kind_display(), TONES.get(row.kind, "muted"))


class StaffingLog(Log):
    """The staffing events as entries of the audit trail."""

    kind = "staffing.staffingevent"
    name = "staffing event"
    about = StaffingEvent
    at_field = "at"
    actor_field = "by"

    def rows(self, department: Department) -> QuerySet[Any]:
        return StaffingEvent.objects.filter(department=department)

    def entries(self, rows: QuerySet[Any], related: RelatedRows) -> list[Entry]:
        return [
            Entry(
                log=self,
                number=event.pk,
                at=event.at,
                actor=event.by,
                action="recorded",
                record=event.get_kind_display(),
                part_of=str(event.station or ""),
                reason=event.text,
                url=page_url(event),
            )
            for event in rows.select_related("station")
        ]


register_log(StaffingLog())
