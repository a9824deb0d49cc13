"""Asking for, approving and ending a mode, and the banner while one is on."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import timedelta
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils import timezone
from django.utils.html import escape
from django.utils.text import capfirst
from django.views.decorators.http import require_POST

from common.actors import Actor
from common.errors import Conflict
from departments.admin.base import DepartmentAdmin, badge, departments_of, site, within
from departments.admin.base.display import Tone
from departments.changes import DepartmentCache
from departments.roles import has_role
from incidents.dispatch.steps import DISPATCHERS, RequestDetails
from incidents.models import ModePeriod
from incidents.models.mode import FURTHER_NOTICE
from incidents.modes import (
    MAX_DURATION,
    approve_mode,
    end_in_words,
    end_mode,
    may_approve,
    replacements_in_words,
    request_mode,
)
from runcards.engine.document import Mode
from runcards.engine.names import listed, name_key
from runcards.policies import compiled_in_force

State = ModePeriod.State
TONES: dict[str, Tone] = {State.REQUESTED: "warning", State.SCHEDULED: "info", State.IN_FORCE: "error"}


class ModeForm(forms.ModelForm[ModePeriod]):
    mode = forms.ChoiceField()
    hours = forms.IntegerField(
        label="For how many hours", min_value=1, max_value=MAX_DURATION.days * 24, initial=12, required=False
    )
    until_further_notice = forms.BooleanField(
        label="Until further notice instead", required=False, help_text="It runs until it is ended or replaced."
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field: Any = self.fields["mode"]
        modes: tuple[Mode, ...] = ()
        with suppress(Conflict):
            policy = compiled_in_force(DepartmentCache.of(self.instance.department), timezone.now()).policy
            modes = policy.document.modes
        field.choices = [(mode.name, mode.name) for mode in modes]
        field.help_text = escape(_groups_in_words(modes)) if modes else "The policy in force has no modes."

    def clean(self) -> Any:
        hours, is_open_ended = self.cleaned_data.get("hours"), self.cleaned_data.get("until_further_notice")
        if is_open_ended and hours not in (None, self.fields["hours"].initial):
            self.add_error("hours", f"This could mean {hours} hours, or until further notice. Clear one of them.")
        elif not is_open_ended and hours is None and "hours" not in self.errors:
            self.add_error("hours", "Give the hours, or tick “Until further notice instead”.")
        self.instance.starts_at = now = timezone.now()
        self.instance.ends_at = FURTHER_NOTICE if is_open_ended else now + timedelta(hours=hours or 1)
        return super().clean()


def _groups_in_words(modes: Iterable[Mode]) -> str:
    """Return a sentence for each group of modes that exclude each other."""
    groups: dict[str, list[Mode]] = {}
    for mode in modes:
        if mode.group:
            groups.setdefault(name_key(mode.group), []).append(mode)
    return " ".join(
        f"{capfirst(group[0].group)}: when {listed([mode.name for mode in group], 'or')} takes effect, it ends any "
        "other of them."
        for group in groups.values()
        if len(group) > 1
    )


@admin.register(ModePeriod)
class ModePeriodAdmin(DepartmentAdmin):
    nav_section, nav_order, nav_title = "Dispatch", 30, "Modes in force"
    introduction = "A mode changes cards for a period. It is asked for here or by CAD, and approved as the policy says."
    edit_roles = DISPATCHERS
    change_form_template = "admin/incidents/mode.html"
    list_display = ["mode", "state", "starts_at", "until", "reason", "approved_by"]
    list_select_related = ["department"]
    list_filter = ["mode", "starts_at"]
    search_fields = ["mode", "reason"]

    def state(self, period: ModePeriod) -> str:
        state = period.state_at(timezone.now())
        return badge(state.label, TONES.get(state, "muted"))

    @admin.display(ordering="ends_at")
    def until(self, period: ModePeriod) -> Any:
        return capfirst(end_in_words(period))

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        shown = [*self.list_display[:-1], "requested_by", "requested_at", "approved_by", "approved_at", "ended_by"]
        return shown if obj else ["mode", "hours", "until_further_notice", "reason"]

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
            ends_at=obj.until,
            request_details=RequestDetails(reason=obj.reason),
            actor=Actor.of(request.user),
            now=timezone.now(),
        )
        obj.pk = period.pk
        obj.refresh_from_db()
        for sentence in replacements_in_words(period, timezone.now()):
            self.message_user(request, f"{period}: {sentence}", "warning")

    def render_change_form(self, request: HttpRequest, context: Any, *args: Any, **kwargs: Any) -> Any:
        if period := context["original"]:
            now = timezone.now()
            state = period.state_at(now)
            approves = may_approve(Actor.of(request.user), period, now)
            context["replacements"] = replacements_in_words(period, now)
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
        outcome = [f"{period}: {period.state_at(now).label.lower()}.", *replacements_in_words(period, now)]
        self.message_user(request, " ".join(outcome), "success")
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
            rows.append((period, end_in_words(period), state == State.IN_FORCE))
    return ("admin/incidents/mode_banner.html", {"rows": rows, "several": len(departments) > 1}) if rows else None


site.add_banner(mode_banner, order=10)
