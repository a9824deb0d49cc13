"""Contacts, notifications, and the home page's list of those that wait."""

from typing import Any

from django.contrib import admin
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils import timezone
from django.views.decorators.http import require_POST

from common.actors import Actor
from departments.admin.base import DepartmentAdmin, ReadOnlyAdmin, badge, departments_of, local_time, site, within
from departments.admin.base.filters import choice_filter
from departments.roles import Role, has_role
from incidents.models import Contact, Notification
from incidents.notifications import ACKNOWLEDGERS, acknowledge
from runcards.engine.names import listed

STATES = {"Waiting": Q(acknowledged_at=None), "Acknowledged": Q(acknowledged_at__isnull=False)}
MAX_ON_HOME_PAGE = 5


@admin.register(Contact)
class ContactAdmin(DepartmentAdmin):
    nav_section, nav_order = "Department", 70
    introduction = "When the policy says to notify one of these names, Runcards mails the addresses given here."
    edit_roles = (Role.ADMINISTRATOR, Role.FIRE_CHIEF, Role.SUPERVISOR)
    fields = ["name", "addresses", "roles"]
    list_display = ["name", "reached_at"]
    search_fields = ["name"]

    def reached_at(self, contact: Contact) -> str:
        holders = [f"every {role.label.lower()}" for role in Role if role in contact.roles]
        return listed([*contact.addresses, *holders])


@admin.register(Notification)
class NotificationAdmin(ReadOnlyAdmin):
    nav_section, nav_order = "Dispatch", 70
    introduction = "Whom the policy required to be told. Acknowledge each once that person or agency knows."
    change_form_template = "admin/incidents/notification.html"
    list_display = ["who", "about", "incident", "at", "mail", "state"]
    list_filter = [choice_filter("state", STATES)]
    search_fields = ["who", "about", "incident__cad_id"]
    fields = ["who", "about", "incident", "at", "mail", "state"]
    readonly_fields = ["mail", "state"]
    actions = ["acknowledge_chosen"]

    @admin.display(description="mailed to")
    def mail(self, notification: Notification) -> str:
        return listed(notification.mailed_to) or badge("No address known")

    def state(self, notification: Notification) -> str:
        if not notification.acknowledged_at:
            return badge("Waiting", "warning")
        who = " through ".join(filter(None, [notification.officer, notification.acknowledged_by]))
        return f"Acknowledged by {who}, {local_time(notification.acknowledged_at, notification.department)}"

    def has_acknowledge_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        if obj:
            return has_role(request.user, obj.department_id, ACKNOWLEDGERS)
        return bool(departments_of(request, ACKNOWLEDGERS))

    @admin.action(description="Acknowledge", permissions=["acknowledge"])
    def acknowledge_chosen(self, request: HttpRequest, rows: QuerySet[Any] | list[Notification]) -> None:
        actor = Actor.of(request.user)
        now = timezone.now()
        done = {row: acknowledge(notification=row, actor=actor, now=now) for row in rows}
        if new := [row.who for row in done if done[row]]:
            self.message_user(request, f"Acknowledged: {'; '.join(new)}.", "success")
        if old := [row.who for row in done if not done[row]]:
            self.message_user(request, f"Acknowledged already: {'; '.join(old)}.", "warning")

    def acknowledge_view(self, request: HttpRequest, object_id: str) -> HttpResponse:
        self.acknowledge_chosen(request, [self.get_row(request, object_id)])
        return redirect("admin:index" if "home" in request.POST else "admin:incidents_notification_changelist")

    def get_urls(self) -> list[Any]:
        view = self.admin_site.admin_view(require_POST(self.acknowledge_view))
        return [path("<object_id>/acknowledge/", view, name="incidents_notification_acknowledge"), *super().get_urls()]

    def render_change_form(self, request: HttpRequest, context: Any, *args: Any, **kwargs: Any) -> Any:
        context["may_acknowledge"] = self.has_acknowledge_permission(request, context["original"])
        return super().render_change_form(request, context, *args, **kwargs)


def waiting_panel(request: HttpRequest) -> tuple[str, dict[str, Any]] | None:
    """Return the template and context of the home page's panel, while any notification is unacknowledged."""
    departments = departments_of(request)
    waiting = within(Notification.objects.filter(STATES["Waiting"]), departments)
    rows = [
        (row, local_time(row.at, row.department), has_role(request.user, row.department_id, ACKNOWLEDGERS))
        for row in waiting.select_related("department", "incident")[:MAX_ON_HOME_PAGE]
    ]
    if not rows:
        return None
    context = {"rows": rows, "count": waiting.count(), "several": len(departments) > 1}
    return "admin/incidents/notifications_panel.html", context


site.add_panel(waiting_panel, order=15)
