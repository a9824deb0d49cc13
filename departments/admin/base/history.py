"""Read-only history pages. django-simple-history's own ignore a scoped queryset, and let a viewer POST a revert."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import Max, QuerySet
from django.forms.models import _get_foreign_key
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils.decorators import method_decorator
from django.views.decorators.http import require_safe

from departments.admin.base.access import ScopedAdmin
from departments.site.scope import department_of
from departments.trail.differences import HistoryChange, Narrator


class HistoryAdmin(ScopedAdmin):
    """The history pages of a row and its inline rows."""

    def get_urls(self) -> list[Any]:
        name = f"{self.opts.app_label}_{self.opts.model_name}_simple_history"
        version = path("<object_id>/history/<int:version>/", self.admin_site.admin_view(self.version_view), name=name)
        return [version, *super().get_urls()]

    @method_decorator(require_safe)
    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        row = self._row_with_history(request, object_id)
        return history_page(self, request, row, self.changes(request, row)[::-1], **(extra_context or {}))

    @method_decorator(require_safe)
    def version_view(self, request: HttpRequest, object_id: str, version: int) -> HttpResponse:
        """Show the row as it was at one version."""
        row = self._row_with_history(request, object_id)
        change = Narrator(department_of(row)).change(get_object_or_404(row.history, history_id=version), None)
        return history_page(self, request, row, [], title=f"As it stood on {change.when}", version=change)

    def version_of(self, request: HttpRequest, row: Any) -> list[int]:
        """Return the row's version: its latest history id, then that of each kind of inline row."""
        return [
            records.aggregate(latest=Max("history_id"))["latest"] or 0 for records, _ in self._histories(request, row)
        ]

    def changes(self, request: HttpRequest, row: Any, since: list[int] | None = None) -> list[HistoryChange]:
        """Return the changes to the row and its inline rows, oldest first.

        With `since`, only those after that version.
        """
        narrator = Narrator(department_of(row))
        seen_ids = iter(since or ())
        changes: list[HistoryChange] = []
        for records, hidden in self._histories(request, row):
            last_seen = next(seen_ids, 0)
            changes += [change for change in narrator.changes(records, hidden) if change.record.history_id > last_seen]
        return sorted(changes, key=lambda change: change.record.history_date)

    def _histories(self, request: HttpRequest, row: Any) -> list[tuple[QuerySet[Any], list[str]]]:
        """Return the history records of the row and of each kind of inline row, each with the fields to hide."""
        owner = self.model.department_path.split("__")[0]
        found = [(row.history.all(), [owner])] if hasattr(self.model, "history") else []
        for inline in self.get_inline_instances(request, row):
            if history := getattr(inline.model, "history", None):
                parent = _get_foreign_key(self.model, inline.model, inline.fk_name)
                found.append((history.filter(**{parent.attname: row.pk}), [owner, parent.name]))
        return found

    def _row_with_history(self, request: HttpRequest, object_id: str) -> Any:
        if not hasattr(self.model, "history"):
            raise Http404(f"A {self.opts.verbose_name} has no history.")
        return self.get_row(request, object_id)


def history_page(
    model_admin: Any, request: HttpRequest, row: Any, changes: list[HistoryChange], **extra: Any
) -> HttpResponse:
    """Render a page of a row's changes, in the order given."""
    page = Paginator(changes, 100).get_page(request.GET.get("p"))
    context = {"title": "History", "subtitle": str(row), "original": row, "opts": model_admin.opts, "page": page}
    context["list_title"] = model_admin.nav_title
    return model_admin.admin_site.render(request, "admin/history.html", {**context, **extra})
