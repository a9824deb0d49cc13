"""The list of revisions, and each one's main page."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from django.contrib import admin
from django.core.exceptions import BadRequest
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils import timezone
from django.utils.decorators import method_decorator
from django.utils.html import format_html
from django.utils.text import Truncator
from django.views.decorators.http import require_safe

from common.actors import Actor, acting
from common.database.turns import one_turn
from departments.admin.base import DepartmentAdmin, departments_of, site
from departments.admin.base.forms import reason_given
from departments.roles import EDITORS
from runcards.admin.matrix import MatrixPage
from runcards.admin.revision.contents import CELL, TEXT_KINDS, contents_of
from runcards.admin.revision.frozen import explain_if_frozen
from runcards.admin.revision.header import chosen_revision, may_edit, review_url, revision_context, revision_or_404
from runcards.admin.revision.links import add_url, revision_url, with_return_url
from runcards.admin.revision.states import STATES, state_badge, with_state
from runcards.engine.names import listed
from runcards.models import CallType, Revision
from runcards.rows.saving import holding_drafts


class StateFilter(admin.SimpleListFilter):
    title = parameter_name = "state"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(state, words) for state, (words, _) in STATES.items()]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(state=self.value()) if self.value() else queryset


@admin.register(Revision)
class RevisionAdmin(DepartmentAdmin):
    """The list of revisions. Its form edits only the summary: every change of status goes through `lifecycle`."""

    edit_roles = EDITORS
    nav_section, nav_order = "Policy", 15
    change_form_template = "admin/runcards/row_form.html"
    change_list_template = "admin/runcards/review/revision_list.html"
    list_display = ["title", "standing", "short_summary", "effective_at", "review"]
    list_display_links = None
    list_filter = [StateFilter]
    search_fields = ["=number", "summary", "^snapshot__sha256"]
    fields = ["summary"]
    actions = None

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return with_state(super().get_queryset(request), timezone.now())

    def can_edit(self, request: HttpRequest, row: Any) -> bool:
        return may_edit(request, row)

    @contextmanager
    def changing(self, request: HttpRequest, department: Any) -> Iterator[None]:
        with holding_drafts(department), acting(Actor.of(request.user), reason_given(request)), one_turn():
            yield

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        context = {"may_start": bool(departments_of(request, EDITORS)), **(extra_context or {})}
        return super().changelist_view(request, context)

    def changeform_view(
        self, request: Any, object_id: str | None = None, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        view = partial(super().changeform_view, request, object_id, form_url, extra_context)
        return explain_if_frozen(request, Revision, object_id, view)

    def render_change_form(self, request: HttpRequest, context: Any, *args: Any, **kwargs: Any) -> HttpResponse:
        context |= revision_context(request, context["original"]) | {"subtitle": "Summary"}
        return super().render_change_form(request, context, *args, **kwargs)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        obj.save(update_fields=["summary"])

    def response_post_save_change(self, request: HttpRequest, obj: Any) -> Any:
        return redirect(revision_url(obj))

    def get_urls(self) -> list[Any]:
        view = self.admin_site.admin_view
        return [
            path("<object_id>/preview/", view(self.preview_view), name="runcards_revision_preview"),
            *super().get_urls(),
        ]

    @method_decorator(require_safe)
    def preview_view(self, request: HttpRequest, object_id: str) -> HttpResponse:
        """Return as JSON what a field's text means in this revision, to show as it is typed."""
        revision = self.get_row(request, object_id)
        kind = request.GET.get("kind", CELL)
        if kind not in TEXT_KINDS:
            raise BadRequest(f"The kind must be {listed(TEXT_KINDS, 'or')}.")
        understood, words = contents_of(revision).read(kind, request.GET.get("text", ""))
        return JsonResponse({"understood": understood, "words": words})

    @admin.display(description="revision", ordering="number")
    def title(self, revision: Revision) -> str:
        link = '<a href="{}"><b>{}</b></a><br><code class="quiet" title="{}">{}</code>'
        return format_html(link, revision_url(revision), revision, revision.sha256, revision.sha256[:12])

    @admin.display(description="state", ordering="state")
    def standing(self, revision: Revision) -> str:
        return state_badge(revision)

    @admin.display(description="summary")
    def short_summary(self, revision: Revision) -> str:
        return Truncator(revision.summary).chars(160)

    @admin.display(description="review")
    def review(self, revision: Revision) -> str:
        return format_html('<a href="{}" aria-label="Review {}">Review</a>', review_url(revision), revision)


@require_safe
def cards(request: HttpRequest, revision_id: int) -> HttpResponse:
    """Show a revision's run card matrix."""
    revision = revision_or_404(request, revision_id)
    context = {
        "title": "Run cards",
        "subtitle": str(revision),
        "add_url": with_return_url(add_url(revision, CallType), request),
        **revision_context(request, revision, Revision),
        **MatrixPage(request, revision).context(),
    }
    return site.render(request, "admin/runcards/matrix.html", context)


@require_safe
def run_cards(request: HttpRequest) -> HttpResponse:
    """Redirect the menu's Run cards entry to the revision that the user most likely wants."""
    revision = chosen_revision(request)
    return redirect(revision_url(revision) if revision else "admin:runcards_revision_changelist")


site.add_page("run-cards/", run_cards, name="run_cards", title="Run cards", nav_section="Policy", nav_order=10)
site.add_page("run-cards/<int:revision_id>/", cards, name="runcards_revision_cards")
