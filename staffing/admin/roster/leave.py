"""The leave pages: requests, their cover, and the approver's review."""

from datetime import datetime
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.urls import path, reverse
from django.utils import timezone
from django.utils.html import format_html

from common.actors import Actor
from common.errors import NotAllowed, Refused
from departments.admin.base import badge
from departments.roles import has_role
from staffing.admin.roster.postings import COMMAND_AND_OFFICERS
from staffing.admin.timed import TimedAdmin
from staffing.models import Leave, Person
from staffing.models.timed import Phase
from staffing.roster import leave

STAND_INS = Person.objects.filter(counts_as_staffing=True)


def cover_field(people: QuerySet[Person]) -> forms.ModelMultipleChoiceField[Person]:
    return forms.ModelMultipleChoiceField(
        people,
        label="Cover",
        required=False,
        help_text="One career member, or the policy's number of volunteers, for the whole period.",
    )


class LeaveForm(forms.ModelForm[Leave]):
    stand_ins = cover_field(STAND_INS)


@admin.register(Leave)
class LeaveAdmin(TimedAdmin):
    nav_order = 530
    introduction = "Leave has no effect until it is approved. Sick leave takes effect at once."
    edit_roles = COMMAND_AND_OFFICERS
    end_help = "Only sick leave can be left open."
    form = LeaveForm
    actions = ["end_chosen", "withdraw_chosen"]
    fields = ["person", "kind", "starts_at", "ends_at", "stand_ins"]
    list_display = ["person", "kind", "starts_at", "ends_at", "covered_by", "state", "approval"]
    list_filter = ["kind"]
    search_fields = ["person__name", "person__number"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).prefetch_related("cover__person")

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        fields = super().get_fields(request, obj)
        if obj is None:
            return fields
        shown = ["covered_by" if name == "stand_ins" else name for name in fields]
        if obj.shortage:
            shown.append("shortage")
        if not obj.approved_at:
            shown.append("approval")
        return shown

    def get_urls(self) -> Any:
        view = self.admin_site.admin_view(self.review_view)
        return [path("<path:object_id>/review/", view, name="staffing_leave_review"), *super().get_urls()]

    def start(self, values: dict[str, Any], *, department: Any, actor: Actor, now: datetime) -> Leave:
        cover = list(values.pop("stand_ins"))
        return leave.request_leave(**values, cover=cover, actor=actor, now=now)[0]

    def cautions(self, row: Leave, *, now: datetime) -> list[str]:
        return [] if row.approved_at else leave.leave_warnings(row, now=now)

    def end(self, row: Leave, *, actor: Actor, now: datetime) -> None:
        leave.end_leave(leave=row, actor=actor, now=now)

    @admin.display(description="cover")
    def covered_by(self, row: Leave) -> str | None:
        return ", ".join(str(cover.person) for cover in row.cover.all()) or None

    @admin.display(description="approval")
    def approval(self, row: Leave) -> str | None:
        if _is_waiting(row, timezone.now()):
            return format_html('<a href="{}">Review</a>', reverse("admin:staffing_leave_review", args=[row.pk]))
        if row.shortage:
            return format_html("{} {}", row.approved_by, badge("Below minimum", "error"))
        return row.approved_by or None

    @admin.action(description="Withdraw cover and recall the member", permissions=["end"])
    def withdraw_chosen(self, request: HttpRequest, rows: QuerySet[Any]) -> None:
        self.apply(request, rows, lambda row, **by: leave.withdraw_cover(leave=row, **by), "Cover withdrawn")

    def review_view(self, request: HttpRequest, object_id: str) -> HttpResponse:
        """Show what approving a request would do, and take a change of cover or the approver's decision."""
        row = self.get_row(request, object_id)
        now = timezone.now()
        form = forms.Form(request.POST if "save_cover" in request.POST else None)
        form.fields["cover"] = cover_field(self.limit_choices(row, STAND_INS))
        form.initial["cover"] = [cover.person for cover in row.cover.all()]
        refusal = ""
        try:
            response = self._decide(request, row, form, now) if request.method == "POST" else None
            if response:
                return response
        except NotAllowed:
            raise
        except Refused as error:
            refusal = error.message
        is_waiting = _is_waiting(row, now)
        roles = leave.approver_roles(row.department, now)
        context = {
            "title": f"Review leave of {row.person}",
            "opts": self.opts,
            "leave": row,
            "cover": self.covered_by(row),
            "form": form,
            "refusal": refusal,
            "is_waiting": is_waiting,
            "warnings": leave.leave_warnings(row, now=now) if is_waiting else [],
            "may_edit": self.can_edit(request, row),
            "may_approve": has_role(request.user, row.department_id, roles),
            "approvers": " or ".join(role.replace("_", " ") for role in roles),
        }
        return self.admin_site.render(request, "admin/staffing/leave_review.html", context, 400 if refusal else 200)

    def _decide(self, request: HttpRequest, row: Leave, form: forms.Form, now: datetime) -> HttpResponse | None:
        """Do what the pressed button asks, and return a redirect. None if the page is to be shown again."""
        actor = Actor.of(request.user)
        if form.is_valid():
            leave.set_cover(leave=row, cover=list(form.cleaned_data["cover"]), actor=actor, now=now)
            self.message_user(request, "The cover is saved.", "success")
            return HttpResponseRedirect(request.path)
        if "approve" in request.POST:
            _, warnings = leave.approve_leave(leave=row, actor=actor, now=now)
            self.message_user(request, f"Approved: {row}.", "success")
            for warning in warnings:
                self.message_user(request, warning, "warning")
        elif "turn_down" in request.POST:
            self.end(row, actor=actor, now=now)
            self.message_user(request, f"Turned down: {row}.", "success")
        else:
            return None
        return HttpResponseRedirect(reverse("admin:staffing_leave_changelist"))


def _is_waiting(row: Leave, now: datetime) -> bool:
    return row.approved_at is None and row.phase(now) != Phase.ENDED
