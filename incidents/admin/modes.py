"""Asking for, approving and ending a mode, and the banner while one is on."""

from contextlib import suppress
from datetime import timedelta
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils import timezone
from django.views.decorators.http import require_POST

from common.actors import Actor
from common.errors import Conflict
from departments.admin.base import DepartmentAdmin, badge, departments_of, local_time, site, within
from departments.admin.base.display import Tone
from departments.changes import DepartmentCache
from departments.roles import has_role
from incidents.dispatch.steps import DISPATCHERS, RequestDetails
from incidents.models import ModePeriod
from incidents.modes import MAX_DURATION, approve_mode, end_mode, may_approve, request_mode
from runcards.policies import compiled_in_force

State = ModePeriod.State
TONES: dict[str, Tone] = {State.REQUESTED: "warning", State.SCHEDULED: "info", State.IN_FORCE: "error"}


class ModeForm(forms.ModelForm[ModePeriod]):
    mode = forms.ChoiceField()
    hours = forms.IntegerField(label="For how many hours", min_value=1, max_value=MAX_DURATION.days * 24, initial=12)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field: Any = self.fields["mode"]
        with suppress(Conflict):
            policy = compiled_in_force(DepartmentCache.of(self.instance.department), timezone.now()).policy
            field.choices = [(mode.name, mode.name) for mode in policy.document.modes]
        field.help_text = "" if field.choices else "The policy in force has no modes."

    def clean(self) -> Any:
        self.instance.starts_at = now = timezone.now()
        self.instance.ends_at = now + timedelta(hours=self.cleaned_data.get("hours", 1))
        return super().clean()


@admin.register(ModePeriod)
class ModePeriodAdmin(DepartmentAdmin):
    nav_section, nav_order, nav_title = "Dispatch", 30, "Modes in force"
    introduction = "A mode changes cards for a period. It is asked for here or by CAD, and approved as the policy says."
    edit_roles = DISPATCHERS
    change_form_template = "admin/incidents/mode.html"
    list_display = ["mode", "state", "starts_at", "ends_at", "reason", "approved_by"]
    list_filter = ["mode", "starts_at"]
    search_fields = ["mode", "reason"]

    def state(self, period: ModePeriod) -> str:
        state = period.state_at(timezone.now())
        return badge(state.label, TONES.get(state, "muted"))

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        shown = [*self.list_display[:-1], "requested_by", "requested_at", "approved_by", "approved_at", "ended_by"]
        return shown if obj else ["mode", "hours", "reason"]

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        return super().get_form(request, obj, change, **kwargs, **({} if obj else {"form": ModeForm}))

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return self.get_fields(request, obj) if obj else []

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def save_model(self, request: HttpRequest, obj: ModePeriod, form: Any, change: bool) -> None:
        period, _ = request_mode(
            department=obj.department,
            mode=obj.mode,
            starts_at=None,
            ends_at=obj.ends_at,
            request_details=RequestDetails(reason=obj.reason),
            actor=Actor.of(request.user),
            now=timezone.now(),
        )
        obj.pk = period.pk
        obj.refresh_from_db()

    def render_change_form(self, request: HttpRequest, context: Any, *args: Any, **kwargs: Any) -> Any:
        if period := context["original"]:
            now = timezone.now()
            state = period.state_at(now)
            approves = may_approve(Actor.of(request.user), period, now)
            context["may_approve"] = approves and state == State.REQUESTED
            context["may_end"] = state not in (State.ENDED, State.UNUSED) and (
                approves or has_role(request.user, period.department_id, DISPATCHERS)
            )
        return super().render_change_form(request, context, *args, **kwargs)

    def step_view(self, request: HttpRequest, object_id: str) -> HttpResponse:
        """Approve or end a mode, as the button that was pressed says."""
        period = self.get_row(request, object_id)
        actor = Actor.of(request.user)
        now = timezone.now()
        if "approve" in request.POST:
            approve_mode(period=period, actor=actor, now=now)
        else:
            end_mode(period=period, request_details=RequestDetails(), actor=actor, now=now)
        self.message_user(request, f"{period}: {period.state_at(now).label.lower()}.", "success")
        return redirect("admin:incidents_modeperiod_changelist")

    def get_urls(self) -> list[Any]:
        view = self.admin_site.admin_view(require_POST(self.step_view))
        return [path("<object_id>/step/", view, name="incidents_modeperiod_step"), *super().get_urls()]


def mode_banner(request: HttpRequest) -> tuple[str, dict[str, Any]] | None:
    """Return the banner's template and context while a mode is in force or waits for approval."""
    now = timezone.now()
    departments = departments_of(request)
    periods = within(ModePeriod.objects.filter(ends_at__gt=now).select_related("department"), departments)
    rows = []
    for period in periods:
        state = period.state_at(now)
        if state in (State.IN_FORCE, State.REQUESTED):
            rows.append((period, local_time(period.ends_at, period.department), state == State.IN_FORCE))
    return ("admin/incidents/mode_banner.html", {"rows": rows, "several": len(departments) > 1}) if rows else None


site.add_banner(mode_banner, order=10)
