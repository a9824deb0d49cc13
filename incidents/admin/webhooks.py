"""Webhooks, their deliveries, and the banner for one that its receiver switched off."""

from typing import Any

from django.contrib import admin
from django.db.models import OuterRef, QuerySet, Subquery
from django.http import HttpRequest
from django.utils import timezone
from django.utils.html import format_html

from departments.admin.base import DepartmentAdmin, site
from departments.admin.mail import OutgoingAdmin
from departments.roles import ADMINISTRATORS, has_role
from departments.site.scope import department_of, departments_of
from incidents.models import Delivery, Webhook
from incidents.models.webhook import GONE


@admin.register(Webhook)
class WebhookAdmin(DepartmentAdmin):
    nav_section, nav_order = "Department", 55
    introduction = "Where CAD is told that a revision, a mode or a fill-in has taken effect."
    view_roles = ADMINISTRATORS
    list_display = ["url", "active", "created_at"]
    search_fields = ["url"]

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return ["url", "active", *self.get_readonly_fields(request, obj)]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return ["signing_secret"] if obj else []

    def signing_secret(self, webhook: Webhook) -> str:
        return format_html('<details><summary>Show</summary><code class="secret">{}</code></details>', webhook.secret)


@admin.register(Delivery)
class DeliveryAdmin(OutgoingAdmin):
    nav_section, nav_order = "Department", 56
    introduction = "Each message to CAD, and whether it was taken."
    list_display = ["occasion", "webhook", "queued_at", "state", "attempts", "last_error"]
    search_fields = ["occasion"]
    fields = ["occasion", "webhook", "text", "state", "queued_at", "sent_at", "attempts", "due_at", "last_error"]
    actions = ["send_again"]

    def has_resend_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        if obj:
            return has_role(request.user, department_of(obj).pk, ADMINISTRATORS)
        return bool(departments_of(request, ADMINISTRATORS))

    @admin.action(description="Send again", permissions=["resend"])
    def send_again(self, request: HttpRequest, rows: QuerySet[Delivery]) -> None:
        if rows:
            rows.update(attempts=0, due_at=timezone.now(), sent_at=None, last_error="")
            self.message_user(request, "They will be sent at the next sweep.", "success")


def gone_banner(request: HttpRequest) -> tuple[str, dict[str, Any]] | None:
    """Name the webhooks that a 410 switched off, until an administrator next saves them."""
    latest = Webhook.history.filter(id=OuterRef("pk")).order_by("-history_id").values("history_change_reason")[:1]
    off = Webhook.objects.filter(department__in=departments_of(request, ADMINISTRATORS), active=False)
    gone = list(off.alias(reason=Subquery(latest)).filter(reason=GONE))
    return ("admin/incidents/webhook_banner.html", {"webhooks": gone}) if gone else None


site.add_banner(gone_banner)
