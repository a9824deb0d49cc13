"""The base for the pages of records that start and end."""

from collections.abc import Callable, Collection
from datetime import datetime
from typing import Any

from django.contrib import admin
from django.contrib.admin.options import IncorrectLookupParameters
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone

from common.actors import Actor
from departments.admin.base import DepartmentAdmin, badge
from departments.admin.base.forms import REASON
from staffing.access import COMMAND_ROLES
from staffing.models import Approved, Timed
from staffing.models.timed import Phase
from staffing.orders import end_record


class PhaseFilter(admin.SimpleListFilter):
    title = parameter_name = "when"

    def lookups(self, request: HttpRequest, model_admin: Any) -> Any:
        return Phase.choices

    def queryset(self, request: HttpRequest, queryset: Any) -> QuerySet[Any]:
        if self.value() and self.value() not in Phase.values:
            raise IncorrectLookupParameters(self.value())
        return queryset.in_phase(self.value(), timezone.now()) if self.value() else queryset


class TimedAdmin(DepartmentAdmin):
    """Rows are added through a service and ended by an action, never edited or deleted.

    Set `fields` to those of the add form, and write `start`. Override `end` if ending takes another service.
    "state" is a column for `list_display`.
    """

    nav_section = "Staffing"
    edit_roles: Collection[str] = COMMAND_ROLES
    actions: Any = ["end_chosen"]
    # What an empty end means.
    end_help = "Leave empty for the next shift change."

    def start(self, values: dict[str, Any], *, department: Any, actor: Actor, now: datetime) -> Timed:
        """Call the service with the form's values. An empty `starts_at` is None."""
        raise NotImplementedError

    def cautions(self, row: Any, *, now: datetime) -> list[str]:
        """Return the warnings for whoever has just added the row."""
        return []

    def end(self, row: Any, *, actor: Actor, now: datetime) -> None:
        end_record(row=row, actor=actor, now=now)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_end_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self._may_edit(request, obj)

    def get_list_filter(self, request: HttpRequest) -> Any:
        department, *rest = super().get_list_filter(request)
        return [department, PhaseFilter, *rest]

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        fields = list(super().get_fields(request, obj))
        if obj is None:
            return fields
        approval = ["approved_by", "approved_at"] if isinstance(obj, Approved) else []
        ending = ["ended_because"] if obj.ended_because else []
        return list(dict.fromkeys(["state", *fields, "starts_at", "ends_at", "entered_by", *approval, *ending]))

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return self.get_fields(request, obj) if obj else super().get_readonly_fields(request, obj)

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name == "starts_at":
            kwargs |= {"required": False, "help_text": "Leave empty for now."}
        elif db_field.name == "ends_at":
            kwargs["help_text"] = self.end_help
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        values = {name: value for name, value in form.cleaned_data.items() if name != REASON}
        now = timezone.now()
        row = self.start(values, department=obj.department, actor=Actor.of(request.user), now=now)
        for warning in self.cautions(row, now=now):
            self.message_user(request, warning, "warning")
        # The admin goes on to use the form's own instance.
        obj.pk, obj._state.adding = row.pk, False
        obj.refresh_from_db()

    @admin.display(description="state")
    def state(self, row: Timed) -> str:
        phase = row.phase(timezone.now())
        if phase == Phase.ENDED:
            return badge("Called off" if row.ends_at == row.starts_at else "Ended")
        if isinstance(row, Approved) and not row.approved_at:
            return badge("Awaiting approval", "warning")
        return badge("In force", "ok") if phase == Phase.NOW else badge("Coming", "info")

    @admin.action(description="End now", permissions=["end"])
    def end_chosen(self, request: HttpRequest, rows: QuerySet[Any]) -> None:
        self.apply(request, rows, self.end, "Ended")

    def apply(self, request: HttpRequest, rows: Any, service: Callable[..., object], done: str) -> None:
        """Call `service(row, actor=, now=)` for each row that has not ended. One refusal undoes them all."""
        now = timezone.now()
        chosen = list(rows)
        running = [row for row in chosen if row.phase(now) != Phase.ENDED]
        for row in running:
            service(row, actor=Actor.of(request.user), now=now)
        if running:
            self.message_user(request, f"{done}: {'; '.join(map(str, running))}.", "success")
        if ended := len(chosen) - len(running):
            self.message_user(request, f"{ended} of those chosen had already ended.", "warning")
