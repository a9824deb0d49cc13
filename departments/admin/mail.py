"""The admin's log of outgoing mail."""

from typing import Any

from django.contrib import admin
from django.db.models import Q
from django.utils.html import format_html

from departments.admin.base import ReadOnlyAdmin, badge
from departments.admin.base.filters import choice_filter
from departments.models import OutgoingMail
from departments.models.mail import Outgoing
from departments.roles import ADMINISTRATORS

STATES = {
    "Sent": Q(sent_at__isnull=False),
    "Waiting": Q(due_at__isnull=False, last_error=""),
    "Will be retried": Q(due_at__isnull=False) & ~Q(last_error=""),
    "Given up": Q(due_at=None, sent_at=None),
}


class OutgoingAdmin(ReadOnlyAdmin):
    """The base for a read-only log of `Outgoing` rows: mail or webhook deliveries."""

    view_roles = ADMINISTRATORS
    list_filter = [choice_filter("state", STATES)]
    readonly_fields = ["text", "state"]

    def state(self, row: Outgoing) -> str:
        if row.sent_at:
            return badge("Sent", "ok")
        if row.due_at is None:
            return badge("Given up", "error")
        return badge("Will be retried", "warning") if row.last_error else badge("Waiting", "info")

    def text(self, row: Any) -> str:
        return format_html('<div class="as-typed">{}</div>', row.body)


@admin.register(OutgoingMail)
class OutgoingMailAdmin(OutgoingAdmin):
    nav_section = "Department"
    nav_order = 80
    nav_title = "Outgoing mail"
    introduction = "Each message that Runcards has written, and whether the mail server took it."
    list_display = ["subject", "recipient", "queued_at", "state", "attempts", "last_error"]
    search_fields = ["recipient", "subject"]
    fields = ["recipient", "subject", "text", "state", "queued_at", "sent_at", "attempts", "due_at", "last_error"]
